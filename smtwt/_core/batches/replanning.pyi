from ..descents.improver import Improver
from ..evaluators.evaluator import Evaluator
from ..search.memetic import Breeder

class Replanner(Breeder):
    def __init__(self, evaluator: Evaluator) -> None: ...

class Replanning(Improver):
    def __init__(self, descent: Improver, replanner: Replanner) -> None: ...
