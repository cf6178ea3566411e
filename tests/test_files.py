"""Reading files, and the command."""

import pytest

import smtwt
from smtwt._cli import main


def test_benchmark_formats_are_recognised(data):
    assert [len(each) for each in smtwt.read_all(data / "orlib" / "wt50.txt")] == [50] * 125
    assert len(smtwt.read(data / "tanaka" / "wt150_003.dat")) == 150
    assert len(smtwt.read(data / "geiger" / "wt_1000_1.txt")) == 1000
    setups = smtwt.read(data / "cicirello" / "wt_sds_1.instance")
    assert (setups.initial_setup[:2].tolist(), setups.setup[59, 58]) == ([43, 7], 37)
    common = smtwt.read(data / "biskup" / "sch10.txt", instance=1, h=0.2)
    assert (common.p[0], common.earliness_weight[0], common.w[0], common.d[0]) == (20, 4, 5, 23)
    assert len(smtwt.read_all(data / "biskup" / "sch20.txt")) == 40
    with pytest.raises(ValueError, match="holds 125 problems"):
        smtwt.read(data / "orlib" / "wt50.txt")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("p,w,d\n1,2,x\n", "line 2, column 'd'.*'x'"),
        ("p,w,d\n-1,2,3\n", "line 2, column 'p'.*negative"),
        ("p,w\n1,2\n", "due"),
        ("1 2 3 4\n", "4 numbers"),
    ],
)
def test_a_bad_file_is_named_with_its_fault(tmp_path, text, message):
    (tmp_path / "bad.csv").write_text(text)
    with pytest.raises(ValueError, match=f"bad.csv.*{message}"):
        smtwt.read(tmp_path / "bad.csv")


def test_the_command_solves_the_example(root, capsys):
    example = root / "docs" / "orders.csv"
    assert main(["solve", str(example)]) == 0
    assert f"cost {smtwt.solve(smtwt.read(example)).cost}," in capsys.readouterr().out


def test_the_command_reports_an_error_in_one_line(tmp_path, capsys):
    assert main(["solve", str(tmp_path / "absent.csv")]) == 1
    assert capsys.readouterr().err.count("\n") == 1
