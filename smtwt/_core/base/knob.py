import os


def knob(name, value):
    return float(os.environ.get(name, value))
