"""The descents, each tuned to an evaluator."""
