from typing import final

from .timeline import Timeline

@final
class Rebuilding:
    def __init__(self, timeline: Timeline) -> None: ...
