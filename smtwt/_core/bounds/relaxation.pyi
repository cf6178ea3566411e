class Relaxation:
    n: int
    unit: float
    rough: bool
