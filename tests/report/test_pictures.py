"""The Matplotlib chart, and the workbook's looks."""

import re
from datetime import datetime
from itertools import combinations, pairwise

import matplotlib
import matplotlib.pyplot as plt
import next_day
import openpyxl
import plans
import pytest
from matplotlib import font_manager

import smtwt
from smtwt._report.change_cells import change_look

matplotlib.use("agg")


@pytest.fixture(autouse=True)
def closed():
    yield
    plt.close("all")


def rendered(*arguments):
    ax = smtwt.plot.gantt(*arguments)
    ax.figure.canvas.draw()
    return ax


def inside(ax, artists):
    whole = ax.figure.bbox.padded(1)
    boxes = [each.get_window_extent() for each in artists]
    return all(whole.contains(*box.min) and whole.contains(*box.max) for box in boxes)


@pytest.mark.parametrize("n", [5, 61, 250, 251, 5000])
def test_labels_are_whole_and_apart_and_the_families_are_named(n):
    ax = rendered(plans.book(n))
    labels, keys = ax.get_yticklabels(), ax.get_legend().get_texts()
    texts = {each.get_text().strip() for each in (*labels, *keys, *ax.texts)}
    assert inside(ax, [*labels, *keys, *ax.texts, ax._left_title])
    middles = sorted(each.get_window_extent().y0 for each in labels)
    assert all(b - a > labels[0].get_fontsize() * ax.figure.dpi / 72 for a, b in pairwise(middles))
    boxes = [each.get_window_extent() for each in ax.texts]
    assert not any(one.overlaps(other) for one, other in combinations(boxes, 2))
    problem = plans.book(n).problem
    assert {*problem.extra["family"], "changeover"} <= texts
    assert n == 5 or "machine off" in texts
    dearest = problem.names[(plans.book(n).tardiness * problem.w).argmax()]
    assert set(problem.names) <= texts if n <= 250 else dearest in texts


def test_small_axes_get_fewer_labels_and_figures_are_rounded():
    ax = rendered(plans.book(200), plt.subplots(figsize=(6, 3))[1])
    assert 8 < len(ax.get_yticklabels()) < 20
    title = rendered(smtwt.solve([2, 3], [1 / 3, 2 / 3], 0)).get_title("left")
    assert re.match(r"Cost 3\.67, ", title)


def test_machines_share_one_scale(tmp_path):
    one, other = rendered(plans.machines(tmp_path)).figure.axes
    assert one.get_xlim() == other.get_xlim()
    assert other.get_title("left").startswith("Press: cost 0")
    ax = rendered([plans.week()] * 7)
    assert (len(ax.figure.axes), len(ax.get_yticks())) == (1, 7)
    assert [each.get_text() for each in ax.texts].count("A-110") == 7


def test_hostile_text_is_drawn_as_typed():
    ax = rendered(plans.hostile())
    assert sorted(each.get_text() for each in ax.get_yticklabels()) == sorted(plans.HOSTILE)
    assert "_a & [red]b " in [each.get_text() for each in ax.get_legend().get_texts()]


def test_a_caption_names_the_orders_that_are_left_out():
    ax = rendered(plans.overloaded())
    assert [each.get_text() for each in ax.get_yticklabels()] == ["B-1", "B-3", "B-5", "B-8", "B-7"]
    assert ax.texts[-1].get_text().endswith("costs: B-4 (400), B-2 (90), B-6 (45)")
    assert "delay ends" in [each.get_text() for each in ax.get_legend().get_texts()]
    assert "B-4 on 7 (400)" in rendered([plans.overloaded()] * 7).texts[-1].get_text()
    caption = rendered(plans.hostile_left_out()).texts[0].get_text()
    assert all(f"{name[:12]}" in caption for name in plans.HOSTILE)


@pytest.mark.parametrize("running", [0, 20, 280])
def test_a_long_caption_fits_under_the_axis(running):
    ax = rendered(plans.turned_down(400, running))
    (caption,) = (each for each in ax.texts if each.get_text().startswith("Left out"))
    assert "costs: WO-399 (399), WO-398" in caption.get_text()
    assert caption.get_text().endswith(f"and {370 - running} more")
    assert inside(ax, [caption, ax._left_title])
    assert caption.get_window_extent().y1 <= ax.xaxis.get_tightbbox().y0


def test_another_font_is_found_for_letters_that_the_first_lacks():
    """Matplotlib would warn of a missing letter, and warnings are errors."""
    first = font_manager.get_font(font_manager.findfont("DejaVu Sans")).get_charmap()
    other = font_manager.get_font(font_manager.findfont("STIXGeneral")).get_charmap()
    name = chr(next(code for code in sorted(other) if code not in first and chr(code).isalpha()))
    assert rendered(smtwt.solve([1], 1, 1, names=[name])).get_yticklabels()[0].get_text() == name


def test_a_script_that_no_font_has_gives_one_warning():
    names = ["A\U00013000", "B\U00018b00\U00018b01", "C\U00018b02"]
    with pytest.warns(smtwt.InputWarning, match="No installed font") as caught:
        ax = rendered(smtwt.solve([1, 2, 3], 1, 0, names=names))
    assert len(caught) == 1
    assert ax.get_yticklabels()[1].get_text() == "B??"


def test_the_workbook_is_ready_to_hand_on(tmp_path):
    smtwt.write(result := plans.week(), tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(tmp_path / "plan.xlsx")
    sheet, (head, *rows) = book["Plan"], book["Plan"].rows
    assert book.sheetnames == ["Plan", "Summary", "Setups"]
    assert {"tardiness (hours)", "weight (per hour)", "start"} <= {each.value for each in head}
    assert rows[0][2].value == datetime(2027, 3, 1, 8, 30)
    marked = [row[0].fill.fill_type is not None for row in rows]
    assert marked == (result.tardiness[result.sequence] > 0).tolist()
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("B2", sheet.dimensions)
    assert (sheet.print_title_rows, sheet.page_setup.orientation) == ("$1:$1", "landscape")
    assert sheet.sheet_properties.pageSetUpPr.fitToPage and sheet.column_dimensions["C"].width > 20
    totals = {row[0]: row[1] for row in book["Summary"].values}
    assert (totals["Total"], totals["Late"], totals["Changeovers (hours)"]) == (123.75, 4, 6.5)
    again = smtwt.read(tmp_path / "plan.xlsx")
    assert smtwt.evaluate(again, range(10)).cost == result.cost
    assert not any("Summary" in note for note in again.notes)


def test_no_cell_of_a_workbook_is_a_formula(tmp_path):
    (tmp_path / "a.csv").write_text("job,p,d,Machine,=A1\n=1+1,3,1,=2+2,=3\nB,2,3,{=4},{=5}\n")
    results = smtwt.solve_many(smtwt.read_all(tmp_path / "a.csv"))
    smtwt.write(results, tmp_path / "plan.xlsx")
    cells = [
        x for sheet in openpyxl.load_workbook(tmp_path / "plan.xlsx") for row in sheet for x in row
    ]
    assert [each.value for each in cells].count("=2+2") == 2
    assert not any(each.data_type == "f" for each in cells)


def test_a_picture_says_beside_each_name_what_has_changed():
    ax = rendered(next_day.tuesday())
    labels = [each.get_text() for each in ax.get_yticklabels()]
    assert labels == ["B", "C", "[new] G", "E", "F", "[moved, newly late] D"]
    assert "frozen part" in [each.get_text() for each in ax.get_legend().get_texts()]
    assert "given 2 frozen jobs" in ax.get_title("left")
    assert "1 gone" in ax.texts[-1].get_text() and "Stability costs 2" in ax.texts[-1].get_text()
    assert inside(ax, [*ax.get_yticklabels(), *ax.texts, ax._left_title])


@pytest.mark.parametrize("item", [lambda: next_day.book(400), lambda: next_day.machines(7)])
def test_lanes_have_a_sign_for_each_change(item):
    ax = rendered(item())
    keys = {each.get_text() for each in ax.get_legend().get_texts()}
    assert {"new", "moved", "newly late", "frozen part"} <= keys
    assert "Since the previous plan" in ax.texts[-1].get_text() and inside(ax, ax.texts)


def test_the_summary_sheet_counts_and_names_the_changes_of_all_machines(tmp_path):
    smtwt.write(next_day.machines(2), tmp_path / "plan.xlsx")
    rows = {x[0]: x[1:] for x in openpyxl.load_workbook(tmp_path / "plan.xlsx")["Summary"].values}
    assert (rows["New"], rows["Gone"]) == ((2, "G0, G1"), (2, "A0, A1"))
    assert (rows["Frozen"][0], rows["Cost of stability"][0]) == (4, 4)
    assert rows["This plan"][0] == "Optimal but for stability, given what is frozen and this split"


def test_each_change_has_a_look_of_its_own_and_lateness_goes_first():
    looks = [change_look(x) for x in ("new", "moved", "newly late", "frozen")]
    assert len({each["bg_color"] for each in looks}) == 4
    assert (change_look("frozen, newly late"), change_look(None)) == (looks[2], {})
