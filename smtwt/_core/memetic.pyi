from .evolution import Evolution
from .improver import Improver

class Memetic(Evolution):
    def __init__(self, improver: Improver, rounds: int) -> None: ...
