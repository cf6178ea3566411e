from .._core.base.types import Order
from .plant import Plant

def dispatch(plant: Plant, order: Order, wish: Order, group: Order) -> None: ...
