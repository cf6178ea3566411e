import csv
import os
import shutil
import signal
import subprocess
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

import smtwt

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=HealthCheck
)
settings.load_profile("seeded")

# A shell starts background jobs with Ctrl-C ignored, and the tests send it.
signal.signal(signal.SIGINT, signal.default_int_handler)

ROOT = Path(__file__).resolve().parents[1]


@pytest.fixture(scope="session")
def root():
    return ROOT


def _missing(reason):
    (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)


@pytest.fixture(params=["pandas", "polars"])
def frames(request):
    if not find_spec(request.param):  # polars has no wheel for free-threaded Python
        _missing(f"{request.param} is not installed")
    return import_module(request.param)


@pytest.fixture(scope="module")
def browser():
    found = next(
        filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
    )
    if found is None:
        _missing("there is no Chromium on the PATH")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver:
        unsanitized = {name: text for name, text in os.environ.items() if name != "LD_PRELOAD"}
        yield driver.chromium.launch(executable_path=found, env=unsanitized)


@pytest.fixture(scope="session")
def libreoffice(tmp_path_factory):
    """Saves workbooks again in a format, and returns the folder that has them."""
    if not shutil.which("soffice"):
        _missing("there is no LibreOffice on the PATH")
    profile = "-env:UserInstallation=" + tmp_path_factory.mktemp("profile").as_uri()
    unsanitized = {name: text for name, text in os.environ.items() if name != "LD_PRELOAD"}

    def save(paths, suffix):
        folder = tmp_path_factory.mktemp(suffix)
        command = ["soffice", profile, "--headless", "--convert-to", suffix, "--outdir", folder]
        subprocess.run([*command, *paths], check=True, capture_output=True, env=unsanitized)
        return folder

    return save


@pytest.fixture(scope="session")
def data():
    folder = Path(os.environ.get("SMTWT_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir():
        _missing(f"the benchmark data is not in {folder}")
    return folder


@pytest.fixture(scope="session")
def reference(data):
    texts = (data.joinpath(name).read_text() for name in ("reference.csv", "reference-shop.csv"))
    rows = (row for text in texts for row in csv.DictReader(text.splitlines()))
    return {row["instance"]: float(row["reference"]) for row in rows}


@pytest.fixture
def read(tmp_path):
    """Reads text or bytes as a file. Warnings are errors, so a file that is read has no doubts."""

    def read(content, **options):
        (tmp_path / "orders").write_bytes(
            content if isinstance(content, bytes) else content.encode()
        )
        return smtwt.read(tmp_path / "orders", **options)

    return read
