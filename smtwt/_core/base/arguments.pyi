from typing import Any

from .instance import Instance

def arguments_of(jobs: Instance) -> dict[str, Any]: ...
