"""The page for a long plan: its size, and the time to write it, open it and work with it.

python bench/pages.py 10000
"""

import shutil
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from books import book
from playwright.sync_api import sync_playwright
from scores import print_header, print_row

import smtwt

# Milliseconds for a step, with the frame that shows it.
STEP = """async () => {
  const began = performance.now();
  CODE;
  await new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  return performance.now() - began;
}"""
STEPS = {
    "zoom": "zoom(view.high < whole.high ? 1.2 : 0.9)",
    "search": "filter({text: String(Math.floor(Math.random() * 99)), family: -1, machine: -1})",
    "sort": "sortBy(column.due)",
}


def main(count: int) -> None:
    arguments = book(count, families=8, load=0.7, shifts=True)._arguments()
    arguments |= {"names": [f"WO-{job:06}" for job in range(count)], "unit": "minutes"}
    result = smtwt.solve(smtwt.Problem(**arguments | {"start": "2027-03-01T06:00"}))
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as driver:
        path, began = Path(folder, "plan.html"), time.perf_counter()
        smtwt.write(result, path)
        written = time.perf_counter() - began
        page = driver.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        began = time.perf_counter()
        page.goto(path.as_uri())
        page.evaluate(STEP.replace("CODE", ""))
        opened = time.perf_counter() - began
        steps = (
            median(page.evaluate(STEP.replace("CODE", code)) for _ in range(15))
            for code in STEPS.values()
        )
        print_header("jobs", "MB", "s to write", "s to open", *(f"ms to {x}" for x in STEPS))
        figures = (f"{each:.2f}" for each in (path.stat().st_size / 1e6, written, opened))
        print_row(f"{count:,}", *figures, *(f"{each:.0f}" for each in steps))


if __name__ == "__main__":
    main(int(sys.argv[1]))
