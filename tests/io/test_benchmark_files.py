"""The formats of the published sets."""

import pytest

import smtwt


def test_benchmark_formats_are_recognised(data):
    assert [len(each) for each in smtwt.read_all(data / "orlib" / "wt50.txt")] == [50] * 125
    for name, order, n in (
        ("tanaka/wt150_003.dat", "p,d,w", 150),
        ("geiger/wt_1000_1.txt", "p,w,d", 1000),
    ):
        with pytest.warns(smtwt.InputWarning, match=f"--headings {order}"):
            problem = smtwt.read(data / name)
        assert len(problem) == n and problem == smtwt.read(data / name, headings=order)
    setups = smtwt.read(data / "cicirello" / "wt_sds_1.instance")
    assert (setups.initial_setup[:2].tolist(), setups.setup[59, 58]) == ([43, 7], 37)
    common = smtwt.read(data / "biskup" / "sch10.txt", instance=1, h=0.2)
    assert (common.p[0], common.earliness_weight[0], common.w[0], common.d[0]) == (20, 4, 5, 23)
    assert len(smtwt.read_all(data / "biskup" / "sch20.txt")) == 40
    with pytest.raises(ValueError, match="holds 125 problems"):
        smtwt.read(data / "orlib" / "wt50.txt")


@pytest.mark.parametrize(
    ("name", "options", "optimum"),
    [
        ("tsptw/AFG-rbg010a.tw", {}, 671),
        ("tsptw/AFG-rbg010a.tw", {"makespan_weight": 1}, 3840),
        ("tsptw/SolomonPotvinBengio-rc_206.1.txt", {}, 117.85),
        ("sop/ESC12.sop", {}, 1675),
        ("airland/airland1.txt", {}, 700),
    ],
)
def test_routing_formats_give_their_published_optima(data, read, name, options, optimum):
    result = smtwt.solve(smtwt.read(data / name, **options), method="exact")
    assert result.optimal and result.cost == pytest.approx(optimum, abs=0.005)
    text = (data / name).read_text()
    with pytest.raises(ValueError, match="complete"):
        read(text[: 2 * len(text) // 3].rpartition(" ")[0])
