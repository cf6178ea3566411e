from typing import final

from .waiting import WaitingEvaluator

@final
class GeneralEvaluator(WaitingEvaluator): ...
