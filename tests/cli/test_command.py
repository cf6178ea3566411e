"""The command, what it writes, and what it draws."""

import json
import os
import signal
import subprocess
import sys

import matplotlib
import pytest
from hypothesis import given, settings
from strategies import problems

import smtwt
from smtwt._cli import main

matplotlib.use("agg")
NAMES = ["=1+1", "<b>", "$x$", "[red]a\x1b[2J"]


@pytest.fixture
def run(capsys, tmp_path, root, monkeypatch):
    for name in "orders.csv", "week.csv", "changeovers.csv":
        (tmp_path / name).write_bytes((root / "docs" / name).read_bytes())
    monkeypatch.chdir(tmp_path)

    def run(text):
        return main(text.split()), *capsys.readouterr()

    return run


WEEK = "week.csv --setups changeovers.csv --start 2027-03-01T08:00"


def test_a_dated_plan_reads_back_from_every_format(run):
    status, out, err = run(f"solve {WEEK} --json --output plan.json --plot gantt.svg")
    result, printed = smtwt.read_result("plan.json"), json.loads(out)
    assert (status, printed["cost"], printed["optimal"]) == (0, result.cost, True)
    assert printed["jobs"][0]["start"] == "2027-03-01 08:30" and "Customer" in printed["jobs"][0]
    assert "Columns taken for duration: 'Duration (h)'" in err
    for name in "plan.csv", "plan.xlsx":
        run(f"solve {WEEK} -o {name}")
        again = f"evaluate {name} --setups changeovers.csv --start 2027-03-01T08:00 --unit h --json"
        evaluated = json.loads(run(again)[1])
        assert (evaluated["cost"], evaluated["saving"]) == pytest.approx((result.cost, 0))


def test_check_shows_the_reading_and_doubts_reach_json(run, tmp_path):
    status, out, _ = run(f"check {WEEK}")
    assert status == 0 and "Penalty (per hour)  per hour" in out and out.endswith("No doubts.\n")
    (tmp_path / "a.csv").write_text("p,d,Factor\n3,1,7\n")
    for command in "check", "solve", "evaluate", "compare":
        printed = json.loads(run(f"{command} a.csv --json")[1])
        assert "--column w=Factor" in printed["doubts"][0] and "Python" not in printed["doubts"][0]
    assert "\nDoubt: 'Factor'" in run("solve a.csv")[2]
    assert json.loads(run("solve a.csv --column w=Factor --json")[1])["cost"] == 14


def test_each_machine_gets_its_plan(run, tmp_path):
    (tmp_path / "a.csv").write_text("job,p,d,Machine\nA,3,1,M\nB,2,1,N\nC,1,1,M\n")
    printed = json.loads(run("solve a.csv --json --time-limit 9 -o plan.xlsx --plot a.png")[1])
    assert (printed["cost"], [row["machine"] for row in printed["jobs"]]) == (4, ["M", "M", "N"])
    assert run("solve plan.xlsx")[1].endswith("machines: cost 4, proved optimal for this split\n")
    assert run("solve a.csv --machine N")[1].startswith("N: cost 1,")
    assert "--machine M" in run("evaluate a.csv")[2]


@pytest.mark.skipif(os.name == "nt", reason="limits the size of files, as POSIX can")
@pytest.mark.parametrize("name", ["jobs.xlsx", "jobs.csv", "jobs.json"])
def test_a_full_disk_is_one_line_and_leaves_nothing(tmp_path, name):
    script = f"""if True:
        import resource, sys, smtwt._cli
        resource.setrlimit(resource.RLIMIT_FSIZE, (9999, 9999))
        sys.exit(smtwt._cli.main(["generate", "3000", "-o", "{name}"]))
    """
    ended = subprocess.run(
        [sys.executable, "-Bc", script], cwd=tmp_path, capture_output=True, text=True
    )
    assert (ended.stderr, list(tmp_path.iterdir())) == (f"smtwt: {name}: File too large\n", [])


def test_the_chart_keeps_the_plans_clock():
    result = smtwt.solve([2, 3], 1, [2, None], start="2027-03-01T08:00", unit="hours")
    with matplotlib.rc_context({"timezone": "Asia/Tokyo"}):
        assert smtwt.plot.gantt(result).get_xticklabels()[0].get_text() == "08:00"


def test_the_other_commands(run):
    assert "It saves" in run("evaluate orders.csv")[1]
    assert "lacks" in run("evaluate orders.csv --order Spindle")[2]
    assert run("compare orders.csv --methods edd,ts auto --plot c.png")[1].count("\n") == 4
    assert run("generate 9 --families 2 -o made.json")[0] == 0
    assert smtwt.read("made.json") == smtwt.generate(9, families=2)
    assert run("generate 3")[1].startswith("job,duration,weight,due\n0,")
    assert "--tabu-length" in run("methods")[1]
    assert "(descent," in run("solve orders.csv --method descent --neutral --starts 2")[1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("absent.csv", "absent.csv"),
        ("orders.csv --method tss", "Did you mean 'ts'"),
        ("orders.csv --method ts --starts 0", "starts must be at least 1"),
        ("orders.csv -o ./orders.csv", "is the input"),
        ("absent.csv -o nowhere/plan.csv", "nowhere"),
        ("absent.csv --plot gantt.doc", ".png"),
    ],
)
def test_an_error_is_one_line(run, text, message):
    status, out, err = run(f"solve {text}")
    assert (status, out, err.count("\n")) == (1, "", 1) and message in err


@pytest.mark.skipif(os.name == "nt", reason="sends a POSIX signal")
def test_ctrl_c_still_prints_and_writes(run):
    run("generate 400 --earliness -o hard.csv")
    command = [
        sys.executable,
        "-m",
        "smtwt",
        "solve",
        "hard.csv",
        "-o",
        "p.json",
        "--time-limit=99",
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stderr.readline()
        with pytest.raises(subprocess.TimeoutExpired):
            process.wait(1)
        process.send_signal(signal.SIGINT)
        out, err = process.communicate()
    assert (process.returncode, err) == (130, b"")
    assert f"cost {smtwt.read_result('p.json').cost},".encode() in out


def test_names_stay_text_everywhere(tmp_path, frames):
    result = smtwt.solve([1, 2, 3, 4], 1, [1, 3, 6, 10], names=NAMES)
    for name in "plan.csv", "plan.xlsx":
        smtwt.write(result, tmp_path / name)
        assert smtwt.read(tmp_path / name).names.tolist()[:3] == NAMES[:3]
    assert "'=1+1" in (tmp_path / "plan.csv").read_text("utf-8")
    assert "\x1b" not in str(result) and "<b>" not in result._repr_html_()
    assert not any(label.get_parse_math() for label in smtwt.plot.gantt(result).get_yticklabels())
    assert result.to_frame(frames.__name__)["job"].to_list() == NAMES


def test_a_failed_write_leaves_the_old_file(tmp_path):
    (tmp_path / "jobs.csv").write_text("old")
    with pytest.raises(ValueError, match="cannot hold setups"):
        smtwt.write(smtwt.generate(3, families=2), tmp_path / "jobs.csv")
    assert [(each.name, each.read_text()) for each in tmp_path.iterdir()] == [("jobs.csv", "old")]


@settings(max_examples=25)
@given(problem=problems())
def test_any_result_reads_back_equal_and_can_be_drawn(tmp_path, problem):
    result = smtwt.solve(problem)
    smtwt.write(result, tmp_path / "r.json")
    assert smtwt.read_result(tmp_path / "r.json") == result
    assert smtwt.read(tmp_path / "r.json") == problem
    assert len(smtwt.plot.gantt(result).get_yticks()) == len(problem)
    assert smtwt.plot.convergence(result).lines[0].get_ydata()[-1] == result.cost
    matplotlib.pyplot.close("all")


def test_importing_loads_numpy_alone_and_a_missing_extra_is_named(tmp_path):
    script = """if True:
        import sys
        before = set(sys.modules)
        import smtwt
        loaded = {name.partition(".")[0] for name in set(sys.modules) - before}
        loaded -= sys.stdlib_module_names
        print(sorted(name for name in loaded if name[0] != "_" and "cython" not in name))
        sys.modules["matplotlib"] = None
        smtwt.plot.gantt(smtwt.solve([1], 1, 1))
    """
    ended = subprocess.run(
        [sys.executable, "-c", script], cwd=tmp_path, capture_output=True, text=True
    )
    assert ended.stdout.strip() == "['numpy', 'smtwt']"
    assert "pip install 'smtwt[plot]'" in ended.stderr


def test_rules_that_cannot_be_kept_exit_with_3_and_write_nothing(run, tmp_path):
    (tmp_path / "tight.csv").write_text("job,p,d,hard deadline\nA,5,1,7\nB,4,1,7\nC,1,1,")
    status, out, err = run("solve tight.csv -o plan.csv")
    assert (status, (tmp_path / "plan.csv").exists()) == (3, False)
    assert "A and B need 9 by time 7, and 7 are open" in err
    assert "It is proved" in out and "Broken: " in out and "NOT FEASIBLE" in out
    status, out, _ = run("solve tight.csv --json")
    printed = json.loads(out)
    assert (status, printed["feasible"], printed["proved"], printed["jobs"]) == (
        3,
        False,
        True,
        [0, 1],
    )
    assert len(printed["nearest"]["violations"]) == 1
    (tmp_path / "loop.csv").write_text("job,p,d,predecessors\nA,5,1,A")
    assert run("check loop.csv")[0] == run("evaluate tight.csv")[0] == 3


def test_a_generated_shop_is_solved_drawn_and_costed_by_part(run):
    recipe = "--shifts --families 3 --deadline-share 0.3 --fixed-share 0.1 --late-penalty 9"
    assert run(f"generate 30 {recipe} -o shop.json")[0] == 0
    printed = json.loads(run("solve shop.json --setup-cost 2 --json --plot shop.svg")[1])
    assert printed["version"] == 2 and printed["cost"] == sum(printed["cost_parts"].values())
    assert printed["cost_parts"]["setups"] == 2 * sum(job["setup"] for job in printed["jobs"])
    assert any(printed["pauses"])


def test_mpi_without_a_runtime_says_so_in_a_line(root, tmp_path):
    ended = subprocess.run(
        [sys.executable, "-m", "smtwt", "solve", root / "docs" / "orders.csv", "--mpi"],
        env=os.environ | {"MPI4PY_LIBMPI": str(tmp_path / "absent")},
        cwd=tmp_path, capture_output=True, text=True,
    )  # fmt: skip
    assert (ended.returncode, ended.stderr.count("\n")) == (1, 1)
    assert ended.stderr.startswith("smtwt: --mpi needs an MPI runtime")


def test_every_output_and_every_plot_is_written(run, tmp_path):
    assert run("solve orders.csv -o a.csv -o b.html --plot c.svg --plot d.png")[0] == 0
    assert run("generate 5 -o e.csv -o f.json")[0] == 0
    assert run("solve orders.csv -o g.csv -o h.doc")[0] == 1
    assert sorted(path.stem for path in tmp_path.glob("?.*")) == list("abcdef")


def test_explain_lists_all_that_slip_when_asked(run, tmp_path):
    rows = "".join(f"J{job},1,9,{job + 1}\n" for job in range(14))
    (tmp_path / "many.csv").write_text(f"job,p,w,d\n{rows}X,1,1,1\n")
    short, whole = (run(f"explain many.csv X{flag}")[1] for flag in ("", " --all"))
    assert (short.count("from on time"), whole.count("from on time")) == (10, 14)
    assert "and 4 more (--all lists them)" in short and "more (" not in whole.partition("slip:")[2]


def test_a_hint_names_only_flags_that_the_command_has(run, capsys):
    with pytest.raises(SystemExit):
        run("check orders.csv --output a.csv")
    assert "mean '--output'" not in capsys.readouterr().err


OPTIONAL = "job,Duration (h),Due,Outsourcing cost\nA,4,4,\nB,9,1,3\nC,2,2,50\n"


@pytest.mark.parametrize("plan", ["plan.csv", "plan.xlsx", "plan.json"])
def test_evaluate_costs_a_saved_plan_with_what_it_leaves_out(run, tmp_path, plan):
    (tmp_path / "a.csv").write_text(OPTIONAL)
    flags = "--grace 30min --late-step 1 --late-cap 40 --max-tardiness-weight 2"
    solved = json.loads(run(f"solve a.csv {flags} --json -o {plan}")[1])
    again = json.loads(run(f"evaluate {plan} --json")[1])
    assert (solved["cost"], solved["rejected"]) == (9, [1])
    assert (again["cost"], again["saving"], again["jobs"]) == (9, 0, solved["jobs"])


def test_an_order_may_omit_optional_jobs_alone(run, tmp_path):
    (tmp_path / "a.csv").write_text(OPTIONAL)
    assert json.loads(run("evaluate a.csv --order A --json")[1])["cost"] == 53
    status, _, err = run("evaluate a.csv --order B,C")
    assert status == 1 and "every job without a rejection cost once, and lacks 'A'" in err
    run("solve a.csv -o plan.csv")
    (plan := tmp_path / "plan.csv").write_bytes(plan.read_bytes().replace(b"A,no", b"A,yes"))
    assert "'A' has a yes under 'left out', but no rejection cost" in run("evaluate plan.csv")[2]


def test_a_drawn_table_holds_the_new_costs(run, tmp_path):
    shares = dict.fromkeys(("optional", "contract", "curve", "precedence", "delay"), 0.6)
    flags = " ".join(f"--{name}-share {share}" for name, share in shares.items())
    (tmp_path / "a.csv").write_text(run(f"generate 30 {flags} --max-tardiness-weight 2")[1])
    drawn = smtwt.generate(30, max_tardiness_weight=2, **{f"{x}_share": 0.6 for x in shares})
    again = smtwt.read("a.csv")
    assert sorted(again.precedences.tolist()) == sorted(drawn.precedences.tolist())
    assert again.replace(names=None, precedences=drawn.precedences) == drawn
