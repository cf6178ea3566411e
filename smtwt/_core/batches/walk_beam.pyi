from ..base.control import Control
from ..base.shop import Shop
from ..search.memetic import Breeder

class WalkPlanner(Breeder):
    def __init__(self, shop: Shop, control: Control) -> None: ...
