"""The compiled core. It trusts its arguments, and is not public."""

from importlib.util import find_spec

if find_spec(f"{__name__}.base.control") is None:
    raise ImportError(
        f"smtwt was imported from a checkout that is not built ({__path__[0]}). Run "
        "`pip install .` and start Python in another folder, or `pip install -e .` to work here."
    )
