from ..models.model import Model
from .dynasearch_scan import Scan
from .improver import Improver

class Dynasearch(Improver):
    def __init__(self, model: Model, scan: Scan) -> None: ...
