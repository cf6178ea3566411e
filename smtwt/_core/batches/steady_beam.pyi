from typing import final

from ..base.types import Order
from .chain_beam import ChainBeam
from .chains import Chains

@final
class SteadyBeam(ChainBeam):
    def __init__(self, chains: Chains, rank: Order) -> None: ...
