"""Run a bench on another build and then on this one, and print their tables row beside row.

python bench/beside.py OTHER_PYTHON rules.py planted idle

OTHER_PYTHON is an interpreter that has the other build installed.
"""

import subprocess
import sys
import tempfile
from itertools import zip_longest
from pathlib import Path


def output(python: str, script: str, *arguments: str) -> str:
    """From another folder, so that each interpreter imports the build that it has installed."""
    command = [python, str(Path(__file__).resolve().parent / script), *arguments]
    return subprocess.check_output(command, cwd=tempfile.gettempdir(), text=True)


def main(other: str, *command: str) -> None:
    theirs, ours = (output(python, *command).splitlines() for python in (other, sys.executable))
    for their_line, our_line in zip_longest(theirs, ours, fillvalue=""):
        if their_line == our_line:
            print(f"both   {our_line}")
        else:
            print(f"other  {their_line}\nthis   {our_line}")


if __name__ == "__main__":
    main(*sys.argv[1:])
