from typing import final

from .beam import Beam
from .chains import Chains

@final
class ChainBeam(Beam):
    def __init__(self, chains: Chains) -> None: ...
