from typing import final

from .chains import Chains

@final
class TimePrices:
    def __init__(self, chains: Chains) -> None: ...
