"""Lets `python -m smtwt` run the command."""

import sys

from ._cli import main

sys.exit(main())
