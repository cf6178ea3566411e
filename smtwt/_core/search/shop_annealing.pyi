from ..models.model import Model
from .iterated import Rounds

class ShopAnnealing(Rounds):
    def __init__(self, model: Model) -> None: ...
