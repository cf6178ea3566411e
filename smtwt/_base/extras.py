"""Optional libraries."""

from importlib import import_module
from typing import Any


def require(module: str, extra: str, purpose: str) -> Any:
    try:
        return import_module(module)
    except ImportError as error:
        raise ImportError(
            f"{purpose} needs {module.partition('.')[0]}. "
            f"Install it with: pip install 'smtwt[{extra}]'"
        ) from error


def mpi_world() -> Any:
    require("mpi4py", "mpi", "--mpi")
    try:
        return import_module("mpi4py.MPI").COMM_WORLD
    except (ImportError, RuntimeError) as error:  # the one if it was built here, the other if not
        raise ImportError(
            "--mpi needs an MPI runtime, and none could be loaded. Install MPICH (pip install "
            "mpich), Open MPI or Microsoft MPI, or use --threads"
        ) from error
