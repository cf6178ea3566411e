from typing import final

from .improver import Improver

@final
class BlockDescent(Improver): ...
