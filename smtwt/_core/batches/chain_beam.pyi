from .beam import Beam
from .chains import Chains

class ChainBeam(Beam):
    def __init__(self, chains: Chains) -> None: ...
