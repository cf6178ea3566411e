from typing import final

from ..bounds.time_indexed import TimeIndexed

@final
class Prospects:
    def __init__(self, relaxation: TimeIndexed) -> None: ...
