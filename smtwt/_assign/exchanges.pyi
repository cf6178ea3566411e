from .plant import Plant

class Exchanges:
    def __init__(self, plant: Plant) -> None: ...
