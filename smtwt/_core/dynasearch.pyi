from .improver import Improver
from .model import Model
from .scan import Scan

class Dynasearch(Improver):
    def __init__(self, model: Model, scan: Scan) -> None: ...
