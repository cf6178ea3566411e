from typing import final

from ..base.types import Order
from .decoder import Decoder
from .neighbourhood import Neighbourhood

@final
class Bits(Neighbourhood):
    def __init__(self, decoder: Decoder, initial: Order | None, tabu_length: int = ...) -> None: ...
