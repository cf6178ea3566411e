"""The sentences of an explanation."""

import numpy as np

from .._base.spoken import amount, counted, share
from .._base.text import shortened, table
from .infeasible import Infeasible, Words
from .problem import voice_of
from .result import Result
from .schedule import Schedule

LONGEST_NAME = 30  # in the list of orders that slip


class Telling:
    def __init__(self, plan: Schedule, job: int) -> None:
        self._plan, self._problem, self._job = plan, plan.problem, job
        self._words = Words(plan.problem.names, plan.problem.start, plan.problem.unit)
        self._voice = voice_of(plan.problem)
        self._name = self._words.job(job)

    def _lateness(self, time: float) -> str:
        return self._voice.late(time) + self._voice.of_lateness

    def _state(self, plan: Schedule, job: int) -> str:
        return f"{self._lateness(plan.tardiness[job])} late" if plan.tardiness[job] else "on time"

    def verdict(self) -> str:
        plan, job, voice = self._plan, self._job, self._voice
        name = self._name if self._problem.names is not None else self._name.capitalize()
        ends, due = voice.at(plan.completion[job], True), self._problem.d[job]
        if np.isnan(due):
            return f"{name} has no due date. It ends {ends}."
        times = f"it is due {voice.at(due, True)}, and ends {ends}."
        if not plan.tardiness[job]:
            spare = f", with {self._lateness(plan.earliness[job])} to spare"
            return f"{name} is on time{spare * bool(plan.earliness[job])}: {times}"
        cost = plan._job_costs["lateness"][job] + plan._job_costs["penalties"][job]
        late = self._lateness(plan.tardiness[job])
        return f"{name} is late by {late}: {times} That costs {amount(cost)}."

    def causes(self, waits: dict[str, float], ahead: dict[int, float]) -> list[str]:
        plan, problem, job, voice = self._plan, self._problem, self._job, self._voice
        paused = sum(end - begin for begin, end in plan.pauses[job])
        pauses = f", and pauses {voice.work(paused)} for breaks" * bool(paused)
        runs = (
            f"It runs {voice.work(problem.p[job])}{pauses}."
            if problem.p[job]
            else "It takes no time."
        )
        if problem.fixed_start is not None and not np.isnan(problem.fixed_start[job]):
            return [f"Its start is fixed {voice.at(problem.fixed_start[job])}.", runs]
        too_late = ", after it is due" * bool(waits["release"] > problem.d[job])
        lines = [f"It is released {voice.at(waits['release'])}{too_late}."] * (waits["release"] > 0)
        if problem.precedences is not None:
            earlier = np.unique(problem.precedences[problem.precedences[:, 1] == job, 0])
            if len(earlier):
                done = voice.at(plan.completion[earlier].max(), True)
                which = "which ends" if len(earlier) == 1 else "of which the last ends"
                lines.append(f"It must follow {self._words.jobs(earlier)}, {which} {done}.")
        waited = plan.start[job] - waits["release"]
        if waited > 1e-9 * plan.start[job]:
            longest = sorted(ahead, key=lambda other: -ahead[other])
            others = f"{counted(len(ahead), 'other order')}: {self._words.jobs(longest)}"
            parts = {"other jobs": others, "setups": "changeovers"}
            parts |= {"machine off": "the machine is off", "idle": "the machine stands idle"}
            lines.append(f"It waits {voice.work(waited)}, and starts {voice.at(plan.start[job])}:")
            lines += _table([(voice.work(waits[x]), text) for x, text in parts.items() if waits[x]])
        else:
            lines.append("It starts at once.")
        return [*lines, runs]

    def refusal(self, error: Infeasible) -> list[str]:
        if not error.proved:
            return ["No plan was found that has it on time. There may be one: allow more time."]
        if error._cause is None:
            return ["It cannot be on time: every order of the jobs breaks a rule."]
        cause = error._cause.rstrip(".")
        return [f"It cannot be on time. With its due date as a deadline, {cause}."]

    def _price(self, new: Result, best: Schedule) -> list[str]:
        """`best` is the cheapest plan known, with the job late or not."""
        old, ends = self._plan, self._voice.at(new.completion[self._job], True)
        noise, lead = 1e-9 * old.cost, f"It can be on time, and end {ends}."
        extra, totals = new.cost - old.cost, f"{amount(new.cost)} instead of {amount(old.cost)}"
        proved = new.optimal and isinstance(best, Result) and best.optimal
        if best.cost < old.cost - noise:
            own = new.cost - best.cost
            own_cost = f"{'about ' * (not proved)}{amount(own)}" if own > noise else "nothing"
            return [
                f"{lead} That plan costs {totals}.",
                f"The search also found that {amount(old.cost - best.cost)} can be saved in any "
                f"case. Against that, having it on time costs {own_cost}.",
            ]
        if extra <= noise:
            return [f"{lead} That costs nothing more."]
        percent = f" ({share(extra, old.cost)})" * bool(old.cost)
        sure = "No such plan costs less." if proved else "That is as exact as the search."
        return [f"{lead} That costs {amount(extra)} more{percent}: {totals}. {sure}"]

    def remedy(
        self, new: Result, best: Schedule, slips: dict[int, int | float]
    ) -> tuple[list[str], list[str], list[str]]:
        """The lines before those of the orders that slip, those, and the lines after them."""
        old, lines = self._plan, self._price(new, best)
        gaining = int(np.count_nonzero(new.tardiness < old.tardiness)) - 1
        gains = [f"{counted(gaining, 'other order')} would be less late."] * (gaining > 0)
        if not slips:
            return [*lines, "No other order would be late by more than it is now."], [], gains
        worst = sorted(slips, key=lambda other: -slips[other] * self._problem.w[other])
        rows = [
            (
                shortened(self._words.job(x), LONGEST_NAME),
                f"from {self._state(old, x)} to {self._state(new, x)}",
            )
            for x in worst
        ]
        return [*lines, f"{counted(len(slips), 'order')} would slip:"], _table(rows), gains


def _table(rows: list[tuple[str, str]]) -> list[str]:
    return ["  " + line for line in table(rows, flush_left=2).splitlines()]
