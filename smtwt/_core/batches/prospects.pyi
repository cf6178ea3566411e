from ..bounds.time_indexed import TimeIndexed

class Prospects:
    def __init__(self, relaxation: TimeIndexed) -> None: ...
