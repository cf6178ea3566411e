from ..base.types import Order
from .decoder import Decoder
from .neighbourhood import Neighbourhood

class Bits(Neighbourhood):
    def __init__(self, decoder: Decoder, initial: Order | None, tabu_length: int = ...) -> None: ...
