"""The web page, in a real browser. No test may leave an error in its console, or a request."""

import html
import re
from datetime import datetime, timedelta, timezone

import next_day
import numpy as np
import plans
import pytest
from hypothesis import given, reject, settings
from strategies import shop_problem, shops, shops_with_choices

import smtwt


@pytest.fixture
def show(browser, tmp_path):
    contexts, faults = [], []

    def show(item, **options):
        path = tmp_path / f"plan{len(contexts)}.html"
        path.write_text(item, "utf-8") if isinstance(item, str) else smtwt.write(item, path)
        contexts.append(browser.new_context(offline=True, timezone_id="Asia/Tokyo", **options))
        page = contexts[-1].new_page()
        for event in "console", "pageerror", "dialog":
            page.on(event, faults.append)
        page.on("request", lambda request: request.url == path.as_uri() or faults.append(request))
        page.goto(path.as_uri())
        return page

    yield show
    for context in contexts:
        context.close()
    assert faults == []


def drawn(page, expression):
    """Its value once the chart has been drawn."""
    return page.evaluate(f"new Promise(done => requestAnimationFrame(() => done({expression})))")


def span(page):
    return drawn(page, "[view.low, view.high]")


def column(page, key):
    return page.locator(f"#orders td.{key}").all_text_contents()


def chosen(page):
    return page.locator("#chosen dd").first.text_content()


def test_the_summary_says_what_the_plan_does_and_saves(show):
    result = plans.week()
    text = show(result, java_script_enabled=False).inner_text("body")
    by_date = smtwt.evaluate(result.problem, np.argsort(result.problem.d, kind="stable"))
    own = smtwt.evaluate(result.problem, range(10))
    for expected in (
        "123.75", "4 of 10", "6 h 30 min", "7 changeovers", "88%", "Proved optimal",
        f"Saves {own.cost - result.cost:,.2f}", f"Saves {by_date.cost - result.cost:,.2f}",
        "Setups are between 3 families.", "need JavaScript",
    ):  # fmt: skip
        assert expected in text


def test_the_table_has_the_plans_own_clock_and_sorts_by_value(show):
    page = show(plans.week())
    assert column(page, "name") == plans.week().problem.names[plans.week().sequence].tolist()
    assert column(page, "start")[0] == "Mon 1 Mar 08:30"
    assert column(page, "due")[3] == "Mon 1 Mar 24:00"
    page.get_by_role("button", name="Late by").click()
    assert column(page, "late")[:5] == ["6 h 5 min", "1 h 5 min", "35 min", "5 min", ""]
    page.get_by_role("button", name="Late by").press("Enter")
    assert column(page, "late")[-1] == "6 h 5 min"
    assert page.get_attribute("#orders th.late", "aria-sort") == "ascending"


def test_search_and_filters_narrow_the_table_and_lead_the_chart(show):
    result = plans.book(200)
    page = show(result)
    whole = span(page)
    page.check("#late")
    assert len(column(page, "name")) == np.count_nonzero(result.tardiness) > 0
    page.uncheck("#late")
    page.select_option("#family", label="Gear")
    assert set(column(page, "family")) == {"Gear"}
    page.select_option("#family", label="All families")
    page.fill("#search", "wo-123")
    assert (column(page, "name"), chosen(page)) == (["WO-123"], "WO-123")
    low, high = span(page)
    assert low <= 60 * (360 + result.start[123]) <= high < low + (whole[1] - whole[0]) / 3
    page.fill("#search", "no such order")
    assert (column(page, "name"), page.inner_text("#count")) == ([], "0 of 200")


def test_the_chart_zooms_pans_and_chooses_by_mouse_and_by_keys(show):
    page = show(plans.book(200), viewport={"width": 1200, "height": 1000})
    whole, picture, box = (
        span(page),
        page.locator("#chart").screenshot(),
        page.locator("#chart").bounding_box(),
    )
    x, y = box["x"] + 600, box["y"] + 55
    page.click("#zoom-in")
    low, high = span(page)
    assert whole[0] < low < high < whole[1]
    assert page.locator("#chart").screenshot() != picture
    page.mouse.move(x, y), page.mouse.down(), page.mouse.move(x - 100, y), page.mouse.up()
    assert span(page)[0] > low
    page.mouse.wheel(0, -200)
    page.wait_for_function(f"() => view.high - view.low < {0.9 * (high - low)}")
    for key in "0", "ArrowDown", "ArrowDown":
        page.keyboard.press(key)
    assert chosen(page) == column(page, "name")[1]
    assert page.inner_text("#orders tr[aria-current] .name") == chosen(page)
    x = box["x"] + drawn(page, "xOf((times.start[5] + times.end[5]) / 2)")
    page.mouse.click(x, y)
    assert chosen(page) == column(page, "name")[5]
    page.locator("#orders tbody tr").nth(150).click()
    assert drawn(page, "view.lanes.some(lane => lane.row && lane.jobs[0] === 150)")


def test_a_long_plan_keeps_few_rows_in_the_document_and_reaches_its_last(show, tmp_path):
    result = plans.book(10_000)
    page = show(result)
    assert (tmp_path / "plan0.html").stat().st_size < 1e6
    assert page.locator("#orders tr").count() < 100
    page.evaluate("frame.scrollTop = 1e9")
    page.get_by_text(result.problem.names[result.sequence[-1]], exact=True).click()
    assert drawn(page, "times.end[state.chosen] / 60") == 360 + result.completion.max()


def test_the_print_view_lists_each_days_work(show):
    page = show(plans.week())
    page.emulate_media(media="print")
    page.locator("#dispatch section").first.wait_for()
    days = page.locator("#dispatch section")
    assert days.locator("h2").all_text_contents()[::4] == [
        "Monday 1 March 2027",
        "Friday 5 March 2027",
    ]
    assert days.nth(1).locator(".name").all_text_contents() == ["A-102", "A-104", "A-106", "A-107"]
    assert "goes on from Mon 1, 17:05; LATE by 6 h 5 min" in days.nth(1).inner_text()
    assert "Changeover to white, 2 h" in days.nth(1).inner_text()
    assert not page.locator("#chart").is_visible()


def test_a_phone_in_the_dark(show):
    options = {"viewport": {"width": 360, "height": 700}, "is_mobile": True, "has_touch": True}
    page = show(plans.book(200), color_scheme="dark", **options)
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    assert max(drawn(page, "[...pen.getImageData(1, 1, 1, 1).data.slice(0, 3)]")) < 64
    page.locator("#orders tbody tr").nth(3).locator(".name").tap()
    assert chosen(page) == column(page, "name")[3]


def test_users_text_stays_text(show):
    page = show(plans.hostile())
    assert sorted(column(page, "name")) == sorted(column(page, "family")) == sorted(plans.HOSTILE)
    assert plans.HOSTILE[0] in page.locator("#orders th").all_text_contents()
    page.fill("#search", "<img")
    assert chosen(page) == plans.HOSTILE[0]
    page.evaluate("buildDispatch()")
    assert page.locator("img").count() == 0
    assert page.locator("script").count() == 2


def test_each_machine_has_a_lane_and_the_readers_doubts_stand_first(show, tmp_path):
    results = plans.machines(tmp_path)
    results[0].problem._as_read([], ["<b>Is it so?"], "Lathe")
    page = show(results)
    assert drawn(page, "view.lanes.filter(x => x.machine).map(x => x.label)") == ["Lathe", "Press"]
    assert "1 doubt about the file\n<b>Is it so?" in page.inner_text(".alert")
    page.select_option("#machine", label="Press")
    assert column(page, "name") == ["B"]


def test_a_notebook_shows_the_same_page(show, tmp_path):
    shown = plans.hostile()._repr_html_()
    smtwt.write(plans.hostile(), tmp_path / "own.html")
    before, after = re.split('(?<="made":")[^"]*', (tmp_path / "own.html").read_text("utf-8"))
    assert html.escape(before) in shown and html.escape(after) in shown
    frame = show(f'<meta charset="utf-8"><link rel="icon" href="data:,">{shown}').frame_locator(
        "iframe"
    )
    frame.locator("#orders td.name").first.wait_for()
    assert sorted(frame.locator("#orders td.name").all_text_contents()) == sorted(plans.HOSTILE)


@settings(max_examples=30)
@given(case=shops(0, 6, strict=0.3) | shops_with_choices(1, 6, strict=0.3))
def test_any_plan_opens_with_all_its_jobs(show, case):
    try:
        result = smtwt.solve(shop_problem(case[0]))
    except smtwt.Infeasible as error:
        result = error.result
    if result is None:
        reject()
    page, ends = show(result), result.completion[result.sequence]
    assert column(page, "name") == list(map(str, [*result.sequence, *result.rejected]))
    assert column(page, "end") == [f"{end:g}" for end in ends] + [""] * len(result.rejected)
    costs = [float(text.replace(",", "") or 0) for text in column(page, "cost")]
    assert sum(costs) == pytest.approx(result.cost, abs=0.05)
    assert ("This plan cannot be run" in page.inner_text("body")) == bool(result.violations)
    assert ("Against" in page.inner_text("body")) != bool(result.violations)
    page.evaluate("buildDispatch()")
    assert not re.search(
        "nan|inf|undefined", page.inner_text("body") + page.text_content("#dispatch"), re.I
    )


def test_the_summary_lists_the_orders_that_are_left_out(show):
    page = show(plans.overloaded(), java_script_enabled=False)
    text = page.inner_text("body")
    for expected in (
        "8 orders (3 left out)", "Late orders\n2 of 8", "Left out\n3 of 8\nAt a cost of 535", "81%",
        "768.5\nLateness 200 · cost curves 16 · longest lateness 17.5 · orders left out 535",
        "with no order left out, would need a forbidden changeover",
    ):  # fmt: skip
        assert expected in text
    listed = page.get_by_role("region", name="Left out").locator("td").all_text_contents()
    assert (listed[::4], listed[1::4]) == (["B-4", "B-2", "B-6"], ["400", "90", "45"])
    many = show(plans.turned_down(200, 20), java_script_enabled=False).text_content("main")
    assert "WO-199" in many and "WO-149" not in many and "And 130 more" in many


def test_orders_that_are_left_out_are_found_but_not_drawn(show):
    page = show([plans.overloaded()] * 2)
    assert column(page, "start")[4:9] == ["Wed 3 Mar 06:30", *["left out"] * 3, "Mon 1 Mar 06:00"]
    assert column(page, "due")[5] == "Mon 1 Mar 18:00"
    rows = drawn(page, "view.lanes.filter(x => x.row).map(x => x.label)")
    assert (len(rows), set(rows)) == (10, {"B-1", "B-3", "B-5", "B-7", "B-8"})
    whole = span(page)
    page.check("#left-out")
    page.select_option("#machine", label="2")
    assert (column(page, "name"), column(page, "cost")) == (
        ["B-2", "B-4", "B-6"],
        ["90", "400", "45"],
    )
    page.fill("#search", "b-4")
    assert (chosen(page), span(page)) == ("B-4", whole)
    assert "Cost if left out\n400" in page.inner_text("#chosen")


def test_the_print_view_has_delays_and_a_list_of_what_is_left_out(show):
    page = show(plans.overloaded())
    page.evaluate("buildDispatch()")
    *days, last = page.locator("#dispatch section").all()
    assert "not before Tue 2, 18:00" in days[-1].text_content()
    assert sum(day.locator(".name").count() for day in days) == 5
    assert last.locator("h2").text_content() == "Left out"
    assert last.locator(".name").all_text_contents() == ["B-2", "B-4", "B-6"]


def test_a_plan_that_leaves_out_everything_has_a_table_and_no_chart(show):
    page = show(plans.hostile_left_out())
    assert column(page, "name") == column(page, "family") == plans.HOSTILE
    assert (
        page.get_by_role("region", name="Left out").locator("td").all_text_contents()[::4]
        == plans.HOSTILE
    )
    assert "No order runs" in page.inner_text("body") and not page.locator("#chart").is_visible()
    page.locator("#orders td.name").first.click()
    assert chosen(page) == plans.HOSTILE[0]
    page.evaluate("buildDispatch()")
    assert (page.locator("img").count(), page.locator("script").count()) == (0, 2)


def test_a_problem_has_no_page(tmp_path):
    with pytest.raises(ValueError, match="solve the problem first"):
        smtwt.write(plans.week().problem, tmp_path / "plan.html")
    assert not list(tmp_path.iterdir())


def test_a_changeover_is_listed_when_the_machine_is_on(show):
    days = smtwt.Calendar.weekly("Mon 21:00-22:00; Tue-Fri 06:00-22:00")
    options = {"start": "2027-03-01T08:00", "unit": "hours", "calendar": days}
    page = show(smtwt.solve([1], 1, 0, initial_setup=2.5, **options))
    page.evaluate("buildDispatch()")
    assert page.locator("#dispatch .change").all_text_contents() == [
        "21:00Changeover for 0, 2 h 30 min",
        "06:00Changeover for 0 goes on",
    ]


def test_lateness_in_working_time_is_not_said_in_days(show):
    shifts = smtwt.Calendar.weekly(plans.SHIFTS, lateness="working")
    page = show(smtwt.solve([40], 1, 1, start="2027-03-01T06:00", unit="hours", calendar=shifts))
    assert column(page, "late") == ["39 h"]
    assert "39 h (working time)" in page.inner_text("body")


def test_plans_on_different_clocks_are_not_shown_together(tmp_path):
    results = [smtwt.solve([1], 1, 0, unit=unit) for unit in ("hours", "minutes")]
    with pytest.raises(ValueError, match="same start and unit"):
        smtwt.write(results, tmp_path / "plan.html")
    smtwt.write(results, tmp_path / "plan.xlsx")


def test_the_summary_says_what_has_changed_and_what_stability_costs(show):
    text = show(next_day.tuesday(), java_script_enabled=False).text_content("main")
    for expected in (
        "1 new, 1 moved, 1 newly late", "1 gone", "Gone: A", "before Tue 2 Mar 11:00 are frozen",
        "Stability costs 2 (9.1%)", "No plan with this frozen part costs less than 20.",
    ):  # fmt: skip
        assert expected in text
    first = show(plans.week())
    assert not re.search("previous|frozen|hanged|tability", first.inner_text("body"))


def test_changed_orders_are_marked_in_every_view_and_can_be_seen_alone(show):
    page = show(next_day.machines(2), viewport={"width": 1200, "height": 1200})
    assert column(page, "change") == ["frozen", "frozen", "new", "", "", "moved, newly late"] * 2
    assert {"new", "moved", "newly late", "frozen part"} <= {
        *page.locator("#legend li").all_text_contents()
    }
    x, y = drawn(page, "[xOf(times.start[5]) + 9, view.lanes[0].y + 20]")
    page.hover("#chart", position={"x": x, "y": y})
    assert page.inner_text("#tip").startswith("D0\nChange: moved, newly late")
    page.check("#changed")
    assert column(page, "name") == ["G0", "D0", "G1", "D1"]
    page.evaluate("buildDispatch()")
    marks = page.locator("#dispatch section").first.locator(".marks span").all_text_contents()
    assert marks == ["frozen", "frozen", "new", "moved", "newly late"]


def test_the_chart_draws_the_marks_and_the_frozen_part(show):
    pictures = set()
    for facts in {}, {"frozen": ()}, {"added": ()}, {"added": (), "moved": (2, 5)}:
        page = show(next_day.with_facts(next_day.tuesday(), **facts))
        pictures.add(drawn(page, "canvas.toDataURL()"))
    assert len(pictures) == 4


def test_a_long_plan_lists_few_of_its_changes_and_finds_them_all(show):
    plan = next_day.book(10_000)
    page, revision = show(plan), plan._revision
    assert "and 450 more" in page.text_content("#differences")
    page.check("#changed")
    changed = len({*revision.added, *revision.moved, *revision.newly_late})
    assert page.inner_text("#count") == f"{changed:,} of 10,000"


def test_the_names_of_changed_orders_stay_text(show):
    page = show(next_day.tuesday(names=[*plans.HOSTILE[:4], "E", "F", plans.HOSTILE[4]]))
    page.evaluate("buildDispatch()")
    assert f"Gone: {plans.HOSTILE[0]}" in page.text_content("#differences")
    assert (page.locator("img").count(), page.locator("script").count()) == (0, 2)


def test_the_head_of_each_printed_list_says_when_it_was_made(show):
    """By the plan's own clock, which is not the browser's."""
    zone = timezone(timedelta(hours=-7))
    options = {"start": datetime(2027, 3, 1, tzinfo=zone), "unit": "hours"}
    plan = smtwt.evaluate(smtwt.Problem([30, 1], 1, 0, rejection_cost=1, **options), [0])
    before = datetime.now(zone).replace(second=0, microsecond=0)
    page = show(plan)
    page.evaluate("buildDispatch()")
    texts = page.locator("#dispatch thead .made").all_text_contents()
    assert len(texts) == page.locator("#dispatch section").count() == 3
    made = datetime.strptime(texts[0], "Made %a %d %b %Y %H:%M").replace(tzinfo=zone)
    assert before <= made <= datetime.now(zone)


NIGHT = "Monday 1 March 2027", "from 22:00 to Tue 2, 06:00"
ALL_DAY = "Monday 1 March 2027", "from 06:00 to Tue 2, 06:00"


@pytest.mark.parametrize(
    ("shifts", "heading", "orders"),
    [
        ("Mon-Fri 22:00-06:00", NIGHT, 8),
        ("Mon-Fri 22:00-02:00 03:00-06:00", NIGHT, 7),
        ("Mon-Fri 22:00-24:00; Tue-Sat 01:00-06:00", NIGHT, 7),
        ("Mon-Fri 22:00-24:00; Tue-Sat 00:00-06:00", NIGHT, 8),
        ("Mon-Fri 06:00-14:00 14:00-22:00 22:00-06:00", ALL_DAY, 24),
        ("daily 06:00-10:00 10:00-18:00 18:00-02:00 03:00-06:00", ALL_DAY, 23),
        ("Mon 06:00 - Sat 14:00", ALL_DAY, 24),
        ("Sun 22:00 - Fri 22:00", ("Monday 1 March 2027", "from 06:00 to 22:00"), 16),
        ("24/7", ("Monday 1 March 2027", "18 ordersMade"), 18),
        ("Mon-Fri 06:00-22:00", ("Monday 1 March 2027", "16 ordersMade"), 16),
    ],
)
def test_a_dispatch_list_keeps_a_night_shift_in_one_piece(show, shifts, heading, orders):
    options = {"start": "2027-03-01T06:00", "calendar": smtwt.Calendar.weekly(shifts)}
    page = show(smtwt.evaluate(smtwt.Problem([1] * 200, 1, 0, unit="hours", **options), range(200)))
    page.evaluate("buildDispatch()")
    first = page.locator("#dispatch section").first
    assert all(each in first.locator(".heading").text_content() for each in heading)
    assert first.locator(".name").count() == orders
    assert page.locator("#dispatch .name").all_text_contents() == list(map(str, range(200)))


def test_a_night_on_a_single_date_is_kept_whole_and_an_order_goes_on_in_the_next_list(show):
    closed = ["2027-03-01T00:00..2027-03-01T22:00", "2027-03-02T06:00..2027-03-02T14:00"]
    options = {"start": "2027-03-01T06:00", "calendar": smtwt.Calendar(closed=closed)}
    page = show(smtwt.evaluate(smtwt.Problem([3, 7], 1, 0, unit="hours", **options), [0, 1]))
    page.evaluate("buildDispatch()")
    night, day = page.locator("#dispatch section").all_text_contents()
    assert "2 orders, " + NIGHT[1] in night and "Tue 2 Mar 01:00" in night
    assert "14:0016:001" in day and "goes on from 01:00" in day


def test_a_short_plan_that_starts_in_the_night_has_one_list(show):
    calendar = smtwt.Calendar.weekly("24/7", closed=["2027-03-02T06:00..2027-03-02T22:00"])
    page = show(
        smtwt.solve([1] * 3, 1, 0, start="2027-03-01T23:00", unit="hours", calendar=calendar)
    )
    page.evaluate("buildDispatch()")
    assert "3 orders, from 23:00 to Tue 2, 06:00" in page.text_content("#dispatch")
