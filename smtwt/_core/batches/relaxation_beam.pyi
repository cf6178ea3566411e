from typing import final

from ..bounds.pricing import Pricing
from ..search.memetic import Breeder
from .beam import Beam
from .prospects import Prospects

@final
class RelaxationBeam(Beam):
    def __init__(self, prospects: Prospects) -> None: ...

@final
class RelaxationPlanner(Breeder):
    def __init__(self, pricing: Pricing) -> None: ...
