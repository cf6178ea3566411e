"""Files."""

from .reading import read, read_all

__all__ = ["read", "read_all"]
