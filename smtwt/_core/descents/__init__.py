"""The descents, each tuned to a model."""
