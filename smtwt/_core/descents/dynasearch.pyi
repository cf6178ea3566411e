from typing import final

from ..evaluators.evaluator import Evaluator
from .dynasearch_scan import Scan
from .improver import Improver

@final
class Dynasearch(Improver):
    def __init__(self, evaluator: Evaluator, scan: Scan) -> None: ...
