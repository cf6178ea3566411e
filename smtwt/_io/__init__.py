"""Files."""

from .reading import read, read_all, read_result
from .writing import write

__all__ = ["read", "read_all", "read_result", "write"]
