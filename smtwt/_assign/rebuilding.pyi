from .timeline import Timeline

class Rebuilding:
    def __init__(self, timeline: Timeline) -> None: ...
