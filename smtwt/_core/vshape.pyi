from .improver import Improver
from .model import Model

class VShapeDescent(Improver):
    def __init__(self, model: Model, finish: Improver | None) -> None: ...
