"""Every example in the docstrings and the manual runs, and prints what it says."""

import doctest
import importlib
import pkgutil
import re
import shlex
import shutil
from pathlib import Path

import pytest

import smtwt
from smtwt._cli import main

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def test_docstrings():
    found = pkgutil.walk_packages(smtwt.__path__, "smtwt.")
    names = [item.name for item in found if not re.search("__main__|_core", item.name)]
    results = [doctest.testmod(importlib.import_module(name)) for name in ["smtwt", *names]]
    assert results[0].attempted > 0
    assert sum(result.failed for result in results) == 0


@pytest.mark.parametrize(
    "page", [page for page in PAGES if "```py" in page.read_text("utf-8")], ids=lambda p: p.name
)
def test_page(page, tmp_path, monkeypatch, capsys):
    """Commands after a $ and `pycon` blocks print what they show, and `python` blocks run."""
    shutil.copytree(ROOT / "docs", tmp_path / "docs")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    commands = re.findall(r"^\$ smtwt (.*)\n((?:(?!\$ |```).*\n)*)", page.read_text("utf-8"), re.M)
    for command, shown in commands:
        assert main(shlex.split(command)) == 0
        printed = capsys.readouterr().out
        assert not shown or doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS)
    names, runner = {"__name__": "__main__"}, doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
    for kind, code in re.findall(r"```(python|pycon)\n(.*?)```", page.read_text("utf-8"), re.S):
        if kind == "python":
            exec(code, names)
        else:
            test = doctest.DocTestParser().get_doctest(code, names, page.name, str(page), 0)
            runner.run(test, clear_globs=False)
            names = test.globs
    assert runner.tries > 0
    assert runner.failures == 0
