"""Tables I to III of Crauwels, Potts and Van Wassenhove, at the paper's budgets.

Counts are of optimal results, and for 100 jobs of those at or below the best known in 1998.
"""

import argparse
import re
from fractions import Fraction

from instances import load
from scores import measure, print_header, print_row, score

import smtwt

# The method, its length l, and the paper's ARPD, MRPD, NO and ACT for each size.
SMALL = """
AU        -      12.77 169.18  24 0.01   11.00 125.12  22 0.01
D(P,1)    -       1.06  41.65  74 0.02    0.59  10.99  57 0.04
D(P,2n)   -       0.04   4.21 120 1.73    0.00   0.26 119 4.42
DN(P,1)   4n      0.57  19.27  80 1.20    0.66  13.30  56 2.79
DN(P,5)   4n/5    0.02   0.81 105 1.20    0.03   0.84  91 2.80
DN(P,10)  4n/5    0.01   0.41 115 2.40    0.02   0.84 102 5.60
SA(P,1)   3n      0.23   8.72 114 1.30    0.17  11.20 101 3.03
SA(P,5)   3n/5    0.09   6.08 117 1.34    0.10  11.20 108 3.11
SA(P,1)   6n      0.11   8.72 120 2.58    0.11  11.20 104 6.03
SA(P,5)   6n/5    0.01   0.81 121 2.61    0.09  11.20 115 6.11
TA(P,1)   4n      0.23   8.72 109 1.32    0.24  11.20 100 3.14
TA(P,5)   4n/5    0.00   0.17 121 1.36    0.09  11.20 115 3.23
TA(P,1)   8n      0.15   6.70 113 2.62    0.23  11.20 101 6.27
TA(P,5)   8n/5    0.06   6.70 121 2.70    0.01   0.28 111 6.42
TS(P,1)   2n²     0.06   6.70 115 1.35    0.01   0.42 111 2.99
TS(P,5)   2n²/5   0.00   0.33 118 1.32    0.01   0.28 113 2.95
TS(P,1)   4n²     0.00   0.25 121 2.65    0.01   0.36 115 5.99
TS(P,5)   4n²/5   0.00   0.17 123 2.64    0.00   0.16 118 5.92
D(B,1)    -       2.56  66.38  55 0.04    1.96  15.64  40 0.06
D(B,2n)   -       0.00   0.05 121 2.36    0.01   0.18 112 5.51
DN(B,1)   2n      0.33  20.04 108 1.27    0.12   6.08  96 2.77
DN(B,5)   2n/5    0.00   0.45 121 1.28    0.01   0.21 109 2.73
DN(B,10)  2n/5    0.00   0.05 123 2.52    0.01   0.19 114 5.50
SA(B,1)   2n      0.18  20.04 107 1.34    0.05   3.42  94 2.98
SA(B,5)   2n/5    0.01   0.16 110 1.35    0.02   0.30  98 3.00
SA(B,1)   4n      0.17  20.04 111 2.68    0.06   6.51  99 5.93
SA(B,5)   4n/5    0.00   0.07 116 2.66    0.01   0.45 101 6.00
TA(B,1)   2n      0.41  20.04 106 1.33    0.04   2.44 100 2.92
TA(B,5)   2n/5    0.00   0.32 116 1.31    0.01   0.19 107 2.82
TA(B,1)   4n      0.36  20.04 106 2.64    0.03   2.44  99 5.84
TA(B,5)   4n/5    0.00   0.05 119 2.60    0.01   0.18 108 5.69
TS(B,1)   4n      0.20  18.63 109 1.23    0.04   2.17 104 2.63
TS(B,5)   4n/5    0.00   0.21 119 1.33    0.01   0.36 107 2.79
TS(B,1)   8n      0.20  18.63 111 2.44    0.04   2.17 108 5.20
TS(B,5)   8n/5    0.00   0.21 122 2.55    0.01   0.36 115 5.37
GA(B,1)   n       0.01   0.45 111 0.32    0.02   0.75 107 0.78
GA(B,5)   n       0.00   0.08 119 1.40    0.01   0.19 113 3.12
"""
LARGE = """
AU        -      16.24 208.77  22  0.1
D(P,1)    -       0.45  15.04  38  0.3
D(P,100)  -       0.06   4.78  86 39.2
DN(P,10)  2n/5    0.07   4.78  72 40.1
SA(P,5)   n/2     0.12   4.78  59 40.5
TA(P,5)   3n/5    0.10   4.78  70 40.1
TS(P,1)   2n²     0.06   4.78  96 38.3
TS(P,5)   2n²/5   0.04   4.39 103 37.6
D(B,1)    -       1.93  18.76  27  0.5
D(B,100)  -       0.06   1.85  57 40.1
DN(B,10)  n/4     0.04   1.85  69 40.7
SA(B,5)   9n/20   0.16   1.05  59 40.8
TA(B,5)   9n/20   0.06   1.86  64 39.6
TS(B,1)   6n      0.03   0.45  66 41.4
TS(B,5)   6n/5    0.04   0.34  66 45.1
GA(B,1)   n       0.07   2.17  69 10.3
GA(B,5)   n       0.03   0.76  77 37.3
"""
TABLES = {40: (SMALL, 2), 50: (SMALL, 6), 100: (LARGE, 2)}


def amount(text: str, n: int) -> int:
    """The value of "2n²/5"."""
    factor, power, divisor = re.fullmatch(r"(\d*)(n²|n|)/?(\d*)", text).groups()
    return int(Fraction(int(factor or 1), int(divisor or 1)) * n ** len(power))


def settings(label: str, length: str, n: int) -> dict[str, object]:
    if label == "AU":
        return {"method": "au"}
    kind, code, starts = re.split(r"[(,]", label.rstrip(")"))
    options: dict[str, object] = {"starts": amount(starts, n)}
    if kind == "GA":
        return {"method": "ga-binary", "generations": amount(length, n), **options}
    options["encoding"] = "binary" if code == "B" else "permutation"
    if kind == "D":
        return {"method": "descent", **options}
    if kind == "TS":
        return {"method": "ts", "iterations": amount(length, n), "intensify": "adjacent", **options}
    if kind == "DN":
        return {"method": "descent", "neutral": True, "levels": amount(length, n), **options}
    return {"method": kind.lower(), "levels": amount(length, n), **options}


def table(n: int, rows: str, seeds: int) -> None:
    cases = [case._replace(reference=case.paper or case.reference) for case in load(f"wt{n}")]
    text, column = TABLES[n]
    print_header(
        f"n = {n}", "l", "count", "paper", "mean %", "paper", "worst %", "paper", "ms", "speed-up"
    )
    for line in filter(re.compile(rows).search, text.strip().splitlines()):
        label, length, *_ = cells = line.split()
        mean, worst, count, seconds = cells[column : column + 4]
        options = settings(label, length, n)

        def solve(case, seed, options=options):
            return smtwt.solve(case.problem, seed=seed, **options)

        ours = score([measure(solve, cases, seed) for seed in range(seeds)])
        print_row(
            *(label, length, f"{ours.reached:.1f}", count, f"{ours.mean_excess:.2f}", mean),
            *(f"{ours.worst_excess:.2f}", worst, f"{1000 * ours.seconds:.3g}"),
            f"{float(seconds) / ours.seconds:.0f}",
        )
    print()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sizes", nargs="*", type=int, default=list(TABLES))
    parser.add_argument("--rows", default="", help="a regular expression for the methods")
    parser.add_argument("--seeds", type=int, default=3)
    arguments = parser.parse_args()
    for size in arguments.sizes:
        table(size, arguments.rows, arguments.seeds)
