from ..base.control import Control

class Transport:
    def __init__(self, control: Control, count: int, buckets: int) -> None: ...
