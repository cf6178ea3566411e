"""Tables 6 to 9 of Liu, Abdelrahman and Ramaswamy, on instances drawn by their recipe.

The figures are percentages of improvement on the better of EDD and WSPT. As in the paper, an
instance that a rule solves at no cost counts as 0, and a class with only such is left out.
"""

import argparse
from itertools import product
from statistics import fmean

import numpy as np
from run import parse_method
from scores import print_header, print_row

import smtwt

LEVELS = (0.2, 0.4, 0.6, 0.8, 1.0)
PAPER = {  # DES, DESO and GA, and the GA's longest time in seconds
    50: (20.78, 21.02, 33.68, 20),
    100: (19.70, 19.47, 33.71, 45),
    200: (17.46, 17.70, 33.72, 150),
    500: (14.89, 14.81, 31.76, 720),
}


def draw(n: int, spread: float, factor: float, number: int) -> smtwt.Problem:
    """Unlike `smtwt.generate`, the recipe raises the lower end of the range and not the draws."""
    rng = np.random.default_rng([n, round(10 * spread), round(10 * factor), number])
    p, w = rng.integers(1, 101, n), rng.integers(1, 11, n)
    low, high = (p.sum() * (1 - factor + side * spread / 2) for side in (-1, 1))
    return smtwt.Problem(p, w, rng.integers(max(1, int(low)), int(high) + 1, n))


def improvement(classes: list[list[smtwt.Problem]], text: str) -> tuple[float, float]:
    """The mean over the classes, and the longest time."""
    method, options = parse_method(text)
    means, longest = [], 0.0
    for problems in classes:
        rules = [
            min(smtwt.solve(each, method=m).cost for m in ("edd", "wspt")) for each in problems
        ]
        results = [smtwt.solve(each, method=method, **options) for each in problems]
        longest = max(longest, *(result.runtime for result in results))
        if any(rules):
            pairs = zip(rules, results, strict=True)
            means.append(fmean(100 * (rule - ours.cost) / max(rule, 1) for rule, ours in pairs))
    return fmean(means), longest


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", nargs="*", type=int, default=list(PAPER))
    parser.add_argument("--methods", nargs="+", default=["des", "deso", "ga", "auto"])
    parser.add_argument("--each", type=int, default=5, help="instances in each class")
    arguments = parser.parse_args()
    print_header("n", "method", "improvement %", "paper", "longest s", "paper")
    for n in arguments.sizes:
        classes = [
            [draw(n, *kind, number) for number in range(arguments.each)]
            for kind in product(LEVELS, LEVELS)
        ]
        paper = dict(zip(("des", "deso", "ga"), PAPER[n], strict=False))
        for text in arguments.methods:
            gain, longest = improvement(classes, text)
            seconds = PAPER[n][3] if text == "ga" else ""
            print_row(n, text, f"{gain:.2f}", paper.get(text, ""), f"{longest:.3f}", seconds)
