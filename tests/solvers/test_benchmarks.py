"""The searches reach the published optima."""

import pytest

import smtwt


@pytest.mark.parametrize(
    ("method", "options", "least"),
    [
        ("auto", {}, 125),
        ("ils", {}, 125),
        ("ts", {}, 123),
        ("ts", {"intensify": "adjacent"}, 113),
        ("sa", {}, 113),
        ("ta", {}, 113),
        ("descent", {"starts": 80}, 113),
        ("descent", {"neutral": True}, 98),
        ("descent", {"encoding": "binary", "starts": 80}, 116),
        ("sa", {"encoding": "binary"}, 108),
        ("ta", {"encoding": "binary"}, 111),
        ("ts", {"encoding": "binary"}, 117),
        ("ga-binary", {}, 112),
        ("ga", {}, 90),
        ("gasa", {}, 110),
    ],
)
def test_forty_jobs(data, reference, method, options, least):
    reached = 0
    for number, problem in enumerate(smtwt.read_all(data / "orlib" / "wt40.txt"), 1):
        optimum = reference[f"wt40.txt:{number}"]
        cost = smtwt.solve(problem, method=method, target=optimum, **options).cost
        assert cost >= optimum
        reached += cost == optimum
    assert reached >= least


def test_the_other_forms(data, reference):
    cases = {
        f"sch20.txt:{k}:{h}": smtwt.read(data / "biskup" / "sch20.txt", instance=k, h=h)
        for k in range(1, 11)
        for h in (0.2, 0.8)
    }
    files = [*data.glob("generated/*[a-z]50_1.csv"), *data.glob("cicirello/wt_sds_4[156].instance")]
    cases |= {file.name: smtwt.read(file) for file in files}
    assert len(cases) == 26
    for name, problem in cases.items():
        result = smtwt.solve(problem, target=reference[name], max_iterations=50_000)
        assert result.cost <= reference[name], name
