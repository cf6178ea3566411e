"""Reads a file within a limit, and writes one whole or not at all."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from .._base.extras import require

FilePath = str | os.PathLike[str]
LARGEST_FILE = 500_000_000  # bytes, also once unpacked


def load(path: FilePath) -> bytes:
    with open(Path(path), "rb") as file:
        too_large = Path(path).stat().st_size > LARGEST_FILE
        data = b"" if too_large else file.read(LARGEST_FILE + 1)
    if too_large or len(data) > LARGEST_FILE:
        raise ValueError(f"the file is larger than the limit of {LARGEST_FILE // 10**6} MB")
    return data


def check_output(path: FilePath, suffixes: Sequence[str]) -> str:
    """The suffix, if a file can be written there."""
    target = Path(path)
    if target.is_dir():
        raise ValueError(f"{path} is a folder, not a file")
    if target.suffix.lower() not in suffixes:
        raise ValueError(f"{path} must end in one of {', '.join(suffixes)}")
    if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
        raise ValueError(f"{path} cannot be overwritten")
    if target.suffix.lower() == ".xlsx":
        require("xlsxwriter", "excel", "Writing a workbook")
    _new_draft(target).unlink()
    return target.suffix.lower()


def _new_draft(target: Path) -> Path:
    draft = target.resolve().with_name(f".smtwt-{os.urandom(6).hex()}{target.suffix}")
    try:
        draft.touch(exist_ok=False)
    except OSError as error:
        raise type(error)(error.errno, error.strerror, str(target)) from None
    return draft


@contextmanager
def replacing(path: FilePath) -> Iterator[Path]:
    """A file to write, which takes the place of `path` only if all goes well."""
    target, draft = Path(path).resolve(), _new_draft(Path(path))
    try:
        yield draft
        if target.exists():
            draft.chmod(target.stat().st_mode & 0o7777)
        os.replace(draft, target)
    except OSError as error:  # which names the draft, or nothing
        raise type(error)(error.errno, error.strerror or str(error), str(path)) from None
    finally:
        draft.unlink(missing_ok=True)
