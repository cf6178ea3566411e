from ..base.instance import Instance
from ..models.model import Model
from .reduction import Reduction

class Prices:
    bound: float
    jobs: Instance
    def __init__(self, model: Model, reduction: Reduction) -> None: ...
    def solve(self, most_work: float) -> None: ...
    def sharpen(self, most_work: float) -> None: ...
