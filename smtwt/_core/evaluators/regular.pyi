from typing import final

from .evaluator import Evaluator

@final
class RegularEvaluator(Evaluator): ...
