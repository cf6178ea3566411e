from ..base.control import Control
from ..base.shop import Shop
from ..descents.improver import Improver
from ..search.memetic import Breeder

class Replanner(Breeder):
    def __init__(self, shop: Shop, control: Control) -> None: ...

class Replanning(Improver):
    def __init__(self, descent: Improver, replanner: Replanner) -> None: ...
