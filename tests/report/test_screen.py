"""What the command shows on a real terminal, and how it says figures and times."""

import os
import pickle
import subprocess
import sys
from datetime import datetime

import next_day
import plans
import pytest

import smtwt
from smtwt._base.spoken import Voice, amount, share
from smtwt._base.text import shortened, width
from smtwt._report import terminal
from smtwt._report.figures import Figures

on_a_terminal = pytest.mark.skipif(os.name == "nt", reason="needs a POSIX pseudo-terminal")


def screen(columns, *arguments, encoding="utf-8", program=("-m", "smtwt")):
    """Its lines, as a terminal of that width shows them. No line may run over."""
    import fcntl
    import pty
    import struct
    import termios

    import pyte

    reader, writer = pty.openpty()
    fcntl.ioctl(writer, termios.TIOCSWINSZ, struct.pack("4H", 24, columns, 0, 0))
    own = {x: y for x, y in os.environ.items() if x not in ("COLUMNS", "LINES")}
    own["PYTHONIOENCODING"] = encoding
    command = [sys.executable, *program, *map(str, arguments)]
    shown = pyte.Screen(columns + 50, 400)
    stream = pyte.ByteStream(shown)
    elsewhere = os.path.dirname(__file__)  # than in a checkout, which may be unbuilt
    with subprocess.Popen(command, stdout=writer, stderr=writer, env=own, cwd=elsewhere):
        os.close(writer)
        try:
            while data := os.read(reader, 65536):
                stream.feed(data)
        except OSError:  # how Linux says that the writer has gone
            pass
    os.close(reader)
    lines = "\n".join(line.rstrip() for line in shown.display).strip().splitlines()
    assert max(map(width, lines)) <= columns
    return lines


def saved(item, folder):
    smtwt.write(item, folder / "jobs.json")
    return folder / "jobs.json"


@on_a_terminal
@pytest.mark.parametrize("columns", [44, 80, 130])
def test_a_plan_fits_and_ends_with_its_headline(tmp_path, columns):
    lines = screen(columns, "solve", saved(plans.week(), tmp_path))
    assert "cost 123.75, 4 of 10 jobs late, proved optimal" in " ".join(lines[-2:])
    row = next(line for line in lines if "A-102" in line)
    assert "Mon 1 Mar 17:05" in row and "6 h 5 min" in row
    assert ("red" in row) == (columns >= 80)


@on_a_terminal
def test_a_long_plan_is_shortened_unless_all_is_asked_for_or_piped(tmp_path):
    result, path = plans.book(200), saved(plans.book(200), tmp_path)
    arguments = "solve", path, "--method", "au"
    short, whole = screen(80, *arguments), screen(80, *arguments, "--all")
    piped = subprocess.check_output(
        [sys.executable, "-m", "smtwt", *map(str, arguments)], cwd=tmp_path, text=True
    )
    dearest = result.problem.names[(result.tardiness * result.problem.w).argmax()]
    assert len(short) < 45
    assert any(dearest in line.split() for line in short) and "--all" in " ".join(short)
    assert sum("WO-" in line for line in whole) == 200
    assert sum(line.startswith("WO-") for line in piped.splitlines()) == 200


@on_a_terminal
def test_orders_that_are_left_out_keep_their_cost_on_a_narrow_screen(tmp_path):
    path = saved(plans.overloaded(), tmp_path)
    lines = screen(44, "solve", path)
    rows = [line.split() for line in lines if line.startswith("B-") and "left out" in line]
    assert [(row[0], row[-1]) for row in rows] == [("B-4", "400"), ("B-2", "90"), ("B-6", "45")]
    assert "Leaving out 3 jobs costs 535." in " ".join(lines)


@on_a_terminal
def test_wide_and_hostile_names_fit_too(tmp_path):
    names = ["订单" * 30 + "甲", "[red]x\x1b[2J", "=1+1"]
    path = saved(smtwt.Problem([1, 2, 3], 1, 0, names=names), tmp_path)
    text = "\n".join(screen(60, "solve", path))
    assert "…" in text and "甲" in text and "[red]x\\x1b[2J" in text and "=1+1" in text
    for command in (
        ("check",),
        ("compare", "--methods", "edd,ts"),
        ("explain", "=1+1"),
        ("evaluate",),
    ):
        assert screen(60, command[0], path, *command[1:])


@pytest.mark.parametrize(
    ("time", "unit", "span", "work"),
    [
        (140, "minutes", "2 h 20 min", "2 h 20 min"),
        (0.75, "hours", "45 min", "45 min"),
        (30.5, "hours", "1 d 6 h", "30 h 30 min"),
        (23.9999, "hours", "1 d", "24 h"),
        (3599.8, "seconds", "1 h", "1 h"),
        (90, "seconds", "1 min 30 s", "1 min 30 s"),
        (0.25, "seconds", "0.25 s", "0.25 s"),
        (1.5, "weeks", "10 d 12 h", "10 d 12 h"),
        (1234.5678, None, "1,234.57", "1,234.57"),
    ],
)
def test_durations_as_people_say_them(time, unit, span, work):
    assert (Voice(None, unit).span(time), Voice(None, unit).work(time)) == (span, work)


def test_figures_dates_and_names():
    assert [amount(x) for x in (69.83333333, 123456.7, 0.00123, 7.0)] == [
        "69.83",
        "123,457",
        "0.0012",
        "7",
    ]
    assert [share(x, 10_000) for x in (0, 3, 5000, 9999, 10_000)] == [
        "0%",
        "0.03%",
        "50%",
        "99.9%",
        "100%",
    ]
    voice = Voice(datetime(2027, 12, 31, 8), "hours")
    assert voice.moment(16, ends=True) == "Fri 31 Dec 24:00"
    assert (voice.moment(17), voice.moment(17, after=0)) == ("Sat 1 Jan 2028 01:00", "Sat 01:00")
    assert Voice(None, "hours").moment(-1.5) == "-1 h 30 min"
    assert all(width(shortened("订单x" * 9, most)) <= most for most in range(2, 50))


@on_a_terminal
@pytest.mark.parametrize("encoding", ["ascii", "cp437"])
def test_an_old_console_gets_plain_marks_and_straight_columns(tmp_path, encoding):
    names = ["注文", "a name that is too long for its column to hold", *map(str, range(40))]
    problem = smtwt.Problem(range(1, 43), 1, 0, names=names)
    lines = screen(60, "solve", saved(problem, tmp_path), encoding=encoding)
    first, second = lines[1:3]
    assert r"\u6ce8\u6587" in first and "~" in second and len(first) == len(second) == 60
    assert "  : 22 more" in lines and "".join(lines).count("\\") == 2


def on_screen(columns, items, folder):
    (folder / "plans.pickle").write_bytes(pickle.dumps(items))
    code = (
        "import pathlib, pickle, sys; from smtwt._report import terminal; "
        "terminal.plans(pickle.loads(pathlib.Path(sys.argv[1]).read_bytes()))"
    )
    return screen(columns, folder / "plans.pickle", program=("-c", code))


@on_a_terminal
@pytest.mark.parametrize("columns", [60, 80])
def test_a_screen_marks_the_changes_and_ends_with_what_holds_the_cost_up(tmp_path, columns):
    lines = on_screen(columns, [next_day.tuesday()], tmp_path)
    assert "frozen" in lines[1] and "new" in lines[3] and "moved, newly late" in lines[6]
    assert "  Gone: A" in lines
    assert " ".join(lines).endswith("given 2 frozen jobs; 2 of the cost is for stability")


@on_a_terminal
def test_a_long_plan_shows_its_first_changes_on_a_screen(tmp_path):
    plan = next_day.book(10_000)
    lines = on_screen(100, [plan], tmp_path)
    second = plan.problem.names[plan._revision.added[1]]
    assert len(lines) < 80 and any({second, "new"} <= set(line.split()) for line in lines)
    assert "500 new, 1 moved" in " ".join(lines)


def test_a_pipe_gets_the_changes_of_all_machines_once(capsys):
    terminal.plans(next_day.machines(2))
    lines = capsys.readouterr().out.splitlines()
    assert lines.count("Since the previous plan: 2 new, 2 moved, 2 newly late, 2 gone.") == 1
    assert sum(line.endswith(" moved, newly late") for line in lines) == 2
    assert lines[-1].endswith("given 4 frozen jobs; 4 of the cost is for stability")


@pytest.mark.parametrize(
    ("paid", "bound", "verdict", "stability"),
    [
        (0, 22, "Proved optimal, given what is frozen", "Stability costs nothing"),
        (2, 20, "Optimal but for stability, given what is frozen", "that costs 20, but"),
        (2, 11, "At most 50% left to save, given what is frozen", "that costs 20, but"),
        (2, None, "Close to the previous plan", "that costs 20, but"),
        (None, None, "Best plan found", "are frozen"),
    ],
)
def test_the_verdict_allows_for_the_frozen_part_and_for_stability(paid, bound, verdict, stability):
    figures = Figures([next_day.tuesday(paid, bound)])
    assert figures.quality()[0] == verdict
    assert stability in figures.differences.sentences()[-1]
