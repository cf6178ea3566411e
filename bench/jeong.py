"""Table 2 of Jeong: `ga-et` beside the optimum up to 10 jobs, and beside `ts` up to 50.

The gap is (other - ga-et) / ga-et in percent, over ten instances of the paper's recipe.
"""

from statistics import fmean

from scores import print_header, print_row

import smtwt

PAPER = {15: 0.0, 20: 0.11, 30: 0.89, 40: 1.24, 50: 2.67}


def gaps(costs: list[float], others: list[float]) -> str:
    values = [
        100 * (other - cost) / max(cost, 1) for cost, other in zip(costs, others, strict=True)
    ]
    return f"{min(values):.2f} / {fmean(values):.2f} / {max(values):.2f}"


if __name__ == "__main__":
    print_header("n", "other", "gap: least / mean / most", "with greedy timing", "paper's mean")
    for n in (6, 7, 8, 9, 10, *PAPER):
        problems = [smtwt.generate(n, recipe="jeong", seed=seed) for seed in range(10)]
        other = "ts" if n in PAPER else "exact"
        best, greedy, others = (
            [smtwt.solve(problem, **arguments).cost for problem in problems]
            for arguments in (
                {"method": "ga-et"},
                {"method": "ga-et", "timing": "greedy"},
                {"method": other},
            )
        )
        print_row(n, other, gaps(best, others), gaps(greedy, others), f"{PAPER.get(n, 0):.2f}")
