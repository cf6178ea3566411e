from typing import final

from .plant import Plant

@final
class Exchanges:
    def __init__(self, plant: Plant) -> None: ...
