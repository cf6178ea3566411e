"""Exact methods, which prove the incumbent optimal or find a better sequence. See stages.py."""
