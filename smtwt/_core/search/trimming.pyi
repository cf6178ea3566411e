from ..base.types import Order
from ..descents.improver import Improver

def trim_setups(improver: Improver, best: Order, patience: float) -> None: ...
