class Neighbourhood:
    size: int
