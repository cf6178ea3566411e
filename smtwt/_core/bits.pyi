from .decoder import Decoder
from .neighbourhood import Neighbourhood
from .types import Order

class Bits(Neighbourhood):
    def __init__(self, decoder: Decoder, initial: Order | None, tabu_length: int = ...) -> None: ...
