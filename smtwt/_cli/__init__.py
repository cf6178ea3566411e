"""The `smtwt` command."""

import io
import os
import sys
from collections.abc import Sequence

from .._base.text import printable
from .._data.infeasible import Infeasible
from .._report.screen import SPELT_OUT
from . import commands
from .arguments import parse
from .settings_file import take_settings
from .steps import INTERRUPTED


def main(argv: Sequence[str] | None = None) -> int:
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=SPELT_OUT)
    argv = sys.argv[1:] if argv is None else argv
    arguments = parse(argv)
    try:
        if arguments.settings is not None:
            take_settings(arguments, arguments.parsers, argv)
        try:
            status: int = getattr(commands, arguments.command)(arguments)
        except Infeasible as error:
            status = commands.infeasible(error, arguments)
        sys.stdout.flush()
        return status
    except BrokenPipeError:  # whoever read the output has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except KeyboardInterrupt:
        return INTERRUPTED
    except OSError as error:
        message = f"{error.filename or 'output'}: {error.strerror or error}"
    except (ValueError, TypeError, MemoryError, ImportError, RuntimeError) as error:
        message = str(error) or "out of memory"
    if arguments.speaks:
        print(f"smtwt: {printable(message)}", file=sys.stderr)
    return 1
