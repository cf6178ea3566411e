from ..models.model import Model
from .improver import Improver

class VShapeDescent(Improver):
    def __init__(self, model: Model, finish: Improver | None) -> None: ...
