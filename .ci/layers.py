"""Runs import-linter's contracts on the package, the Cython modules included.

The linter reads Python alone. So it gets a copy in which each Cython module is its import lines.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
IMPORT = re.compile(r"^ *from (\S+) c?import (\w+)", re.M)

with tempfile.TemporaryDirectory() as folder:
    package = shutil.copytree(ROOT / "smtwt", Path(folder, "smtwt"))
    for source in package.rglob("*"):
        if source.suffix in (".pyx", ".pxd", ".pxi"):
            found = IMPORT.findall(source.read_text("utf-8"))
            with open(source.with_suffix(".py"), "a") as twin:
                twin.writelines(f"from {module} import {name}\n" for module, name in found)
    command = ["lint-imports", "--no-cache", ROOT / "pyproject.toml"]
    sys.exit(
        subprocess.run(command, cwd=folder, env=os.environ | {"PYTHONPATH": folder}).returncode
    )
