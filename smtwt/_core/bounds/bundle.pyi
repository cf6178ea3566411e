from typing import final

@final
class Bundle:
    def __init__(self, n: int, room: int) -> None: ...
