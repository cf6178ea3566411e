"""Builds the Cython core. SMTWT_DEBUG=1 turns on bounds checks and the sanitizers."""

import os
import sysconfig
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

CORE = Path("smtwt/_core")
PLATFORM_HEADER = CORE / "base" / "platform.h"
SHARED = "smtwt._core._cyutility"
DEBUG = os.environ.get("SMTWT_DEBUG") == "1"
PLATFORM = sysconfig.get_platform()
MSVC = PLATFORM.startswith("win")
WORKERS = min(os.cpu_count() or 1, 32)

# Fused multiply-adds would make a seed's result depend on the processor.
COMMON = ["/O2", "/fp:precise"] if MSVC else ["-O3", "-ffp-contract=off", "-fno-trapping-math"]
SANITIZE = ["-fsanitize=address,undefined"] if DEBUG and not MSVC else []
if not MSVC:
    COMMON += ["-O1", "-g", "-fno-sanitize-recover=all", *SANITIZE] if DEBUG else ["-g0"]
# Scans hold whole numbers alone, which sum exactly in any order, so they may be reordered.
REORDER = (
    ["/fp:fast"] if MSVC else ["-fassociative-math", "-fno-signed-zeros", "-ffinite-math-only"]
)
# Evaluators are written as small functions, which pay only if constant arguments prune them.
INLINE = (
    "/DCYTHON_INLINE=__forceinline"
    if MSVC
    else "-DCYTHON_INLINE=inline __attribute__((always_inline))"
)
if PLATFORM.startswith("macosx"):  # where one call of the compiler may serve two processors
    AVX2 = ["-Xarch_x86_64", "-mavx2"]
else:
    AVX2 = ["/arch:AVX2" if MSVC else "-mavx2"] * PLATFORM.endswith(("x86_64", "amd64"))


def extension(source: Path) -> Extension:
    """A module named *_portable or *_avx2 is a scan, compiled once for each instruction set."""
    flags = list(COMMON)
    if source.stem.endswith(("_portable", "_avx2")):
        flags += REORDER
    if source.parent.name == "evaluators":
        flags.append(INLINE)
    if source.stem.endswith("_avx2"):
        flags += AVX2
    return Extension(
        ".".join(source.with_suffix("").parts),
        [source.as_posix()],
        include_dirs=[PLATFORM_HEADER.parent.as_posix()],
        depends=[PLATFORM_HEADER.as_posix()],
        extra_compile_args=flags,
        extra_link_args=SANITIZE,
    )


def main() -> None:
    folder = "build/debug" if DEBUG else "build"
    setup(
        ext_modules=cythonize(
            list(map(extension, [CORE / "_cyutility.c", *sorted(CORE.parent.rglob("*.pyx"))])),
            build_dir=f"{folder}/cython",
            nthreads=WORKERS,
            shared_utility_qualified_name=SHARED,
            compiler_directives={
                "language_level": 3,
                "boundscheck": DEBUG,
                "initializedcheck": DEBUG,
                "wraparound": False,
                "cdivision": True,
                "auto_pickle": False,
                "freethreading_compatible": True,
            },
        ),
        options={"build": {"build_base": folder}, "build_ext": {"parallel": WORKERS}},
    )


if __name__ == "__main__":  # Cython's workers may import this file
    main()
