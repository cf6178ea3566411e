from ..base.instance import Instance

class Reduction:
    count: int
    length: float
    constant: float
    def __init__(self, jobs: Instance) -> None: ...
