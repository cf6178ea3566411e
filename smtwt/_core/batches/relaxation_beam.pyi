from ..bounds.pricing import Pricing
from ..search.memetic import Breeder

class RelaxationPlanner(Breeder):
    def __init__(self, pricing: Pricing) -> None: ...
