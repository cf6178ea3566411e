"""Time and memory as breaks, precedences and machines grow tenfold, from a table to its page."""

import subprocess
import sys
import tempfile
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np
from scores import print_header, print_row

START = datetime(2027, 3, 1)
MEASURED = """
import sys, time
from smtwt._cli import main
started = time.perf_counter()
assert main(sys.argv[1:]) == 0
peak = open("/proc/self/status").read().split("VmHWM:")[1].split()[0]
print(time.perf_counter() - started, int(peak) / 1024)
"""


def measure(
    jobs: int, stops: int = 0, links: int = 0, machines: int = 1, done: int = 0
) -> list[float]:
    """Seconds and MB of the command, with a fixed amount of search."""
    rng = np.random.default_rng(0)
    minutes = 80 * jobs // machines
    rows = ["Job,Duration (min),Due,Machine,Predecessors,Status"]
    for job in range(jobs):
        earlier = rng.choice(min(job, 200), min(job, links // jobs), replace=False)
        due = START + timedelta(minutes=int(minutes * job / jobs * rng.uniform(0.8, 1.2)))
        named = ";".join(f"J{job - 1 - each}" for each in earlier)
        status = "done" if job < done else "open"
        rows.append(f"J{job},{rng.integers(10, 110)},{due},M{job % machines},{named},{status}")
    begins = (START + timedelta(minutes=minutes * k // stops) for k in range(stops))
    closed = [f"{each},{each + timedelta(minutes=2)}" for each in begins]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "orders.csv").write_text("\n".join(rows))
        Path(folder, "closed.csv").write_text("\n".join(["From,To", *closed]))
        flags = f"solve orders.csv --start {START:%FT%R} --method edd --output plan.html"
        flags += " --closed closed.csv" * bool(stops)
        printed = subprocess.run(
            [sys.executable, "-c", MEASURED, *flags.split()],
            cwd=folder, check=True, capture_output=True, text=True,
        )  # fmt: skip
    return [float(each) for each in printed.stdout.split()[-2:]]


def main() -> None:
    print_header("orders", "with", "s", "MB")
    for label, usual in (
        ("{stops:,} stops", {"stops": 40}),
        ("{links:,} precedences", {"links": 1000}),
        ("{links:,} precedences, {done:,} orders done", {"links": 1000, "done": 250}),
        ("{machines:,} machines", {"machines": 10}),
    ):
        for scale in 1, 10, 100:
            counts = {name: count * scale for name, count in usual.items()}
            seconds, memory = measure(500 * scale, **counts)
            print_row(f"{500 * scale:,}", label.format(**counts), f"{seconds:.2f}", f"{memory:.0f}")


if __name__ == "__main__":
    main()
