from ..bounds.time_indexed import TimeIndexed

class Prospects:
    def __init__(self, walks: TimeIndexed) -> None: ...
