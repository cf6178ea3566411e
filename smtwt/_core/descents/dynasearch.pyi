from ..evaluators.evaluator import Evaluator
from .dynasearch_scan import Scan
from .improver import Improver

class Dynasearch(Improver):
    def __init__(self, evaluator: Evaluator, scan: Scan) -> None: ...
