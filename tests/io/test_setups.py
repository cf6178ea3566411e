"""Tables of setups."""

import pytest

import smtwt

ORDERS = "job,Colour,p (h),d,status\na,Dark  blue,1,1,\nb,RED,1,1,\nc,white,1,1,done\n"


def test_setups_as_a_matrix_or_as_rows(read, tmp_path):
    orders, path = "job,family,p,d\na,X,1,1\nb,Y,1,1\nc,X,1,1\n", tmp_path / "setups.csv"
    for text in (
        ",Y,X\nX,2,\nY,-,3\nstart,1,0\n",
        "From;To;Time\nX;Y;2\nY;X;3\n;Y;1\n",
        "Setups (min)\nto/from,x,y,start\nX,0,180,0\nY,120,0,60\n",
    ):
        path.write_text(text)
        problem = read(orders, setups=path, unit="hours")
        assert (problem.setup.tolist(), problem.initial_setup.tolist()) == (
            [[0, 2], [3, 0]],
            [0, 1],
        )
        assert problem.family.tolist() == [0, 1, 0]
    path.write_text("from,to,time\na,b,4\nc,a,5\n")
    with pytest.warns(smtwt.InputWarning, match="4 setups are not given"):
        assert read(orders, setups=path).setup.tolist() == [[0, 4, 0], [0, 0, 0], [5, 0, 0]]
    for text in "from,to,time\nX,Z,4\n", ",X,Z\nX,0,1\nY,1,0\n":
        path.write_text(text)
        with pytest.raises(ValueError, match="setups.csv.*do not mention 'Y'"):
            read(orders, setups=path)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        (
            "a.csv",
            "von Farbe;nach Farbe;Minuten\ndark blue;red;30\nred;dark blue;90\nAnfang;red;60",
        ),
        ("a.csv", "colour_to,colour_from,Setup (h)\nred,dark blue,.5\ndark blue,red,1.5\nred,,1"),
        ("a.csv", "From,To,Time,Unit\n*,red,30,min\n*,dark blue,1.5,h\nstart,red,1,h"),
        ("a.csv", "From/To (min),dark blue,red\nstart,0,60\ndark blue,,30\nred,90,-"),
        ("a.csv", ",,To,\n,,dark blue,red\nFrom,start,0,1\n,dark blue,,.5\n,red,1.5,-"),
        ("a.csv", ",dark blue,red\nstart,0,60\ndark blue,,30\nred,90,-\nAll times in minutes"),
        ("setups_min.csv", "From,dark blue,red\nInitial state,0,60\ndark blue,,30\nred,90,-"),
        (
            "a.md",
            "| from \\ to | dark blue | red |\n|-|--|--|\n|start|0|1|\n"
            "|dark blue|0|30 min|\n|red|1:30|0|",
        ),
    ],
)
def test_spellings_of_one_matrix(read, tmp_path, name, text):
    (tmp_path / name).write_text(text)
    problem = read(ORDERS, setups=tmp_path / name)
    assert (problem.setup.tolist(), problem.initial_setup.tolist()) == (
        [[0, 0.5], [1.5, 0]],
        [0, 1],
    )


def test_after_names_a_finished_job_or_a_family(read, tmp_path):
    path = tmp_path / "setups.csv"
    path.write_text(",dark blue,red,white\nstart,9,9,9\ndark blue,0,1,2\nred,3,0,4\nwhite,5,6,0\n")
    for after, first in ("c", [5, 6]), ("White", [5, 6]), ("red", [3, 0]), (None, [9, 9]):
        assert read(ORDERS, setups=path, after=after).initial_setup.tolist() == first
    smtwt.write(read(ORDERS, setups=path), tmp_path / "saved.json")
    assert smtwt.read(tmp_path / "saved.json", after="b").initial_setup.tolist() == [3, 0]
    with pytest.raises(ValueError, match="'whte'.*Did you mean 'white'"):
        read(ORDERS, setups=path, after="whte")


def test_what_is_doubtful_in_setups_is_said(read, tmp_path):
    path = tmp_path / "setups.csv"
    path.write_text(",dark blue,red\nMonday,1,1\ndark blue,0,1\nred,3,0\n")
    with pytest.warns(smtwt.InputWarning, match="--after Monday"):
        read(ORDERS, setups=path)
    assert read(ORDERS, setups=path, after="Monday").initial_setup.tolist() == [1, 1]
    path.write_text("from,to,Cost (EUR)\ndark blue,red,1\nred,dark blue,3\n")
    with pytest.raises(ValueError, match="costs"):
        read(ORDERS, setups=path)


def test_an_order_without_a_family_is_no_fault_of_the_setups(read, tmp_path):
    (tmp_path / "setups.csv").write_text("from,to,time\nx,y,1\ny,x,1")
    with pytest.raises(ValueError, match=r"orders: row 4, column 'family': the cell is empty"):
        read("job,p,d,family\na,1,1,x\nb,1,1,y\nc,1,1,", setups=tmp_path / "setups.csv")


def test_a_matrix_may_have_a_row_for_every_other_label(read, tmp_path):
    (tmp_path / "setups.csv").write_text(",x,y\nx,0,1\n*,2,3")
    problem = read("job,p,d,family\na,1,1,x\nb,1,1,y", setups=tmp_path / "setups.csv")
    assert problem.setup.tolist() == [[0, 1], [2, 0]]
