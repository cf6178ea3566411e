"""The worked examples of Liu, Abdelrahman and Ramaswamy, and the genetic algorithms' options."""

import pytest

import smtwt

EXAMPLES = {  # optimum: durations / weights / due dates
    454: "12 13 14 16 26 31 32 / 7 9 5 14 10 11 8 / 42 33 51 48 63 88 146",
    4: "6 18 12 10 10 17 16 / 1 5 2 4 1 4 2 / 8 42 44 24 90 85 68",
    27: "4 1 2 4 1 4 2 2 3 2 / 3 1 4 2 3 5 1 5 3 10 / 3 4 7 8 11 15 16 20 20 25",
    218: "8 12 6 10 3 11 9 11 13 7 / 4 1 6 5 1 4 5 9 8 1 / 26 28 32 35 38 48 50 51 53 64",
    14410: """71 8 24 35 25 76 92 63 71 56 69 97 25 85 93 78 60 21 84 94 58 92 97 26 56
        / 7 7 7 10 2 7 6 3 6 6 1 9 10 9 7 2 7 3 2 1 7 4 6 5 4
        / 595 477 768 259 171 321 157 898 201 218 730 484 567 1055 1058 559 197 965 490 334 352
          428 686 493 670""",
}


def example(optimum):
    return smtwt.Problem(*(list(map(int, row.split())) for row in EXAMPLES[optimum].split("/")))


@pytest.mark.parametrize("method", ["ga", "gasa", "auto"])
@pytest.mark.parametrize("optimum", EXAMPLES)
def test_the_five_examples(method, optimum):
    assert smtwt.solve(example(optimum), method=method).cost == optimum


def test_the_rules_on_the_fourth_example():
    problem = example(218)
    costs = [smtwt.solve(problem, method=rule).cost for rule in ("edd", "wspt", "spt")]
    assert costs == [496, 383, 535]
    assert smtwt.solve(problem, method="au", lookahead=2, static=True).cost == 230
    assert smtwt.solve(problem, method="au", lookahead=2).cost == 224


@pytest.mark.parametrize(
    ("method", "option", "value"),
    [
        ("ga", "population", 1),
        ("ga-binary", "mutation_rate", 2),
        ("gasa", "crossover_rate", -0.1),
        ("gasa", "first_temperature", 0),
        ("sa", "encoding", "bits"),
        ("des", "passes", 0),
    ],
)
def test_an_option_out_of_range_is_refused_by_name(method, option, value):
    with pytest.raises(ValueError, match=f"{option}.*{value}"):
        smtwt.methods()[method](**{option: value})


@pytest.mark.parametrize("population", [2, 3, 7])
@pytest.mark.parametrize("share", [0, 0.5, 1])
def test_tiny_and_odd_populations_work(population, share):
    options = {"ga": {}, "ga-binary": {}, "gasa": {"annealing_share": share}}
    for method, own in options.items():
        result = smtwt.solve(example(218), method=method, population=population, **own)
        assert result.cost == smtwt.kernels.cost(result.problem, result.sequence)
