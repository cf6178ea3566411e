from ..bounds.walks import Walks

class Prospects:
    def __init__(self, walks: Walks) -> None: ...
