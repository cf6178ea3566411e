from typing import final

from .evaluator import Evaluator

@final
class PlainEvaluator(Evaluator): ...
