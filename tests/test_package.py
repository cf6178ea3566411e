"""The public surface stays as released, and the package fails well."""

import argparse
import inspect
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import smtwt
from smtwt._cli.arguments import build_parser
from smtwt._core.embed.line import Line
from smtwt._io.settings import Settings

HERE = Path(__file__).parent


def parameters(name, item):
    for place, each in enumerate(inspect.signature(item).parameters.values()):
        if each.kind not in (each.VAR_KEYWORD, each.VAR_POSITIONAL):
            default = "" if each.default is each.empty else f"={each.default!r}"
            where = "*" if each.kind is each.KEYWORD_ONLY else place
            yield f"{name}({where}: {each.name}{default})"


def surface():
    for module in smtwt, smtwt.solvers, smtwt.kernels, smtwt.plot, smtwt.native:
        for name in module.__all__:
            item, path = getattr(module, name), f"{module.__name__}.{name}"
            yield path
            if inspect.isfunction(inspect.unwrap(item)) or (
                inspect.isclass(item) and name not in ("Run", "Solver", "InputWarning")
            ):
                yield from parameters(path, item)
    for kind in (
        smtwt.Problem,
        smtwt.Schedule,
        smtwt.Result,
        smtwt.Run,
        smtwt.Solver,
        smtwt.Calendar,
        smtwt.Evaluator,
    ):
        for name in {*vars(kind), *getattr(kind, "__annotations__", ())}:
            if not name.startswith("_"):
                yield f"smtwt.{kind.__name__}.{name}"
                if inspect.isfunction(getattr(kind, name, None)):
                    yield from parameters(f"smtwt.{kind.__name__}.{name}", getattr(kind, name))
    yield from (f"smtwt.Evaluator.{name}" for name in vars(Line) if not name.startswith("_"))
    declared = Path(smtwt.__file__).with_name("native.pxd").read_text()
    yield from (" ".join(each.split()) for each in re.findall(r"cdef [^)]*\)", declared))
    yield from (f"read option {name}" for name in Settings.__dataclass_fields__)
    yield from (f"method {name}: {kind.__name__}" for name, kind in smtwt.methods().items())
    (commands,) = (a for a in build_parser()._actions if isinstance(a, argparse._SubParsersAction))
    for name, parser in commands.choices.items():
        yield from (f"command {name} {flag}" for a in parser._actions for flag in a.option_strings)


def test_the_public_surface_is_the_pinned_one():
    """A line may be added to surface.txt. A released line may never go."""
    assert set(surface()) == set((HERE / "surface.txt").read_text().splitlines())


def python(folder, script):
    return subprocess.run(
        [sys.executable, "-c", script], cwd=folder, capture_output=True, text=True
    )


def test_an_unbuilt_checkout_says_what_to_do(tmp_path, root):
    shutil.copytree(
        root / "smtwt", tmp_path / "smtwt", ignore=shutil.ignore_patterns("*.so", "*.pyd")
    )
    assert re.search("ImportError.*not built.*pip install", python(tmp_path, "import smtwt").stderr)


@pytest.mark.skipif(
    sys.platform != "linux" or "asan" in os.environ.get("LD_PRELOAD", ""),
    reason="limits the address space, as Linux can and the sanitizer cannot",
)
def test_running_out_of_memory_is_a_memory_error(tmp_path):
    script = """if True:
        import pytest, resource, smtwt
        large = smtwt.generate(500_000, earliness=True)
        plain = smtwt.generate(2000)
        used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
        resource.setrlimit(resource.RLIMIT_AS, (used + 10**8, used + 10**8))
        for problem, arguments in (
            (large, {"method": "sa"}),
            (plain, {"method": "ga", "population": 10**6}),
        ):
            with pytest.raises(MemoryError):
                smtwt.solve(problem, **arguments)
        print(smtwt.solve(plain, method="exact", memory_limit=1e12).stop_reason)
        print(smtwt.solve(smtwt.generate(20, families=3), method="exact").stop_reason)
    """
    ended = python(tmp_path, script)
    assert ended.stdout == "memory_limit\noptimal\n", ended.stderr
