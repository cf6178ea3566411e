"""The sentences on how a job stands in a plan: what it costs, and what it waits for."""

import numpy as np

from .._base.spoken import amount, counted
from .._base.text import table
from .fields import DELAY
from .infeasible import Words, listing
from .problem import voice_of
from .rules import SETUPS
from .schedule import Schedule, delay_ends, setup_times


class Telling:
    def __init__(self, plan: Schedule, job: int) -> None:
        self._plan, self._problem, self._job = plan, plan.problem, job
        self._words = Words(plan.problem.names, plan.problem.start, plan.problem.unit)
        self._voice = voice_of(plan.problem)
        self._left_out = job in plan.rejected

    def _lateness(self, time: float) -> str:
        return self._voice.late(time) + self._voice.of_lateness

    def _cost(self, part: str) -> float:
        costs = self._plan._job_costs.get(part)
        return 0 if costs is None else float(costs[self._job])

    def _term(self, name: str) -> float | None:
        """The job's entry in a field, if it has one."""
        values = self._problem._given.get(name)
        return None if values is None or not np.isfinite(x := values[self._job]) else float(x)

    def verdict(self) -> list[str]:
        """Its first line can stand alone."""
        return [self._standing(), *self._contract(), *self._further_costs()]

    def _standing(self) -> str:
        plan, job, voice = self._plan, self._job, self._voice
        name, due = self._words.job(job), self._problem.d[job]
        name = name if self._problem.names is not None else name.capitalize()
        if self._left_out:
            return f"{name} is left out. That costs {amount(self._cost('rejections'))}."
        ends = voice.at(plan.completion[job], True)
        if np.isnan(due):
            return f"{name} has no due date. It ends {ends}."
        times = f"it is due {voice.at(due, True)}, and ends {ends}."
        if not plan.tardiness[job]:
            spare = f", with {self._lateness(plan.earliness[job])} to spare"
            return f"{name} is on time{spare * bool(plan.earliness[job])}: {times}"
        cost = self._cost("lateness") + self._cost("penalties")
        late = self._lateness(plan.tardiness[job])
        if not cost and self._further_costs():
            return f"{name} is late by {late}: {times}"
        return f"{name} is late by {late}: {times} That costs {amount(cost)}."

    def _contract(self) -> list[str]:
        if not self._plan.tardiness[self._job]:
            return []
        terms = []
        if grace := self._term("grace"):
            terms.append(f"forgives the first {self._lateness(grace)}")
        if step := self._term("late_step"):
            terms.append(f"charges for each {self._lateness(step)} begun")
        if (cap := self._term("late_cap")) is not None:
            terms.append(f"caps the charge at {amount(cap)}")
        return [f"Its contract {listing(terms)}."] if terms else []

    def _further_costs(self) -> list[str]:
        plan, lines = self._plan, []
        if cost := self._cost("curves"):
            lines.append(f"Its cost curve adds {amount(cost)} at that time.")
        worst, late = plan.cost_parts.get("max_tardiness"), plan.tardiness[self._job]
        if worst and late == plan.tardiness.max():
            lines.append(
                f"No order is late by more, and the longest lateness adds {amount(worst)}."
            )
        return lines

    def needs(self) -> list[str]:
        """Of a job that is left out."""
        voice, due, duration = self._voice, self._term("d"), self._problem.p[self._job]
        facts = [f"takes {voice.work(duration) if duration else 'no time'}"]
        if (release := self._term("release") or 0) > 0:
            facts.append(f"is released {voice.at(release)}")
        if (fixed := self._term("fixed_start")) is not None:
            facts.append(f"can start only {voice.at(fixed)}")
        if due is not None:
            facts.append(f"is due {voice.at(due, True)}")
        if (deadline := self._term("deadline")) is not None:
            facts.append(f"has a hard deadline {voice.at(deadline, True)}")
        return [f"It {listing(facts)}.", *self._links()]

    def causes(self, waits: dict[str, float], ahead: dict[int, float]) -> list[str]:
        """Of a job that runs."""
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
        setups = setup_times(plan) if problem._rules.setups_wait else None
        if lines and setups is not None and setups[job]:
            lines.append("Its changeover cannot begin before that.")
        lines += self._links()
        waited = plan.start[job] - waits["release"]
        if waited > 1e-9 * plan.start[job]:
            longest = sorted(ahead, key=lambda other: -ahead[other])
            others = f"{counted(len(ahead), 'other order')}: {self._words.jobs(longest)}"
            parts = {"other jobs": others, "setups": "changeovers"}
            parts |= {"machine off": "the machine is off", "idle": "the machine stands idle"}
            lines.append(f"It waits {voice.work(waited)}, and starts {voice.at(plan.start[job])}:")
            lines += indented([(voice.work(waits[x]), parts[x]) for x in parts if waits[x]])
        else:
            lines.append("It starts at once.")
        return [*lines, runs]

    def _links(self) -> list[str]:
        """What it must follow, and what it may not."""
        return [*self._predecessors(), *self._delay(), *self._forbidden()]

    def _predecessors(self) -> list[str]:
        plan, arcs, named = self._plan, self._problem._rules.arcs, self._words.jobs
        earlier, lines = np.unique(arcs[arcs[:, 1] == self._job, 0]), []
        missing = np.isin(earlier, plan.rejected)
        if missing.any():
            verb, them = ("is", "that") if missing.sum() == 1 else ("are", "those")
            lines.append(
                f"It must follow {named(earlier[missing])}, which {verb} left out too, "
                f"and cannot run without {them}."
            )
        if len(earlier := earlier[~missing]):
            done = self._voice.at(plan.completion[earlier].max(), True)
            which = "which ends" if len(earlier) == 1 else "of which the last ends"
            lines.append(f"It must follow {named(earlier)}, {which} {done}.")
        return lines

    def _delay(self) -> list[str]:
        """The one that ends last."""
        problem, until = self._problem, delay_ends(self._plan)[self._job]
        if np.isnan(until):
            return []
        (before, after), delays = problem._rules.arcs.T, problem._given[DELAY]
        ends = self._plan.completion[before] + delays
        arc = int(((after == self._job) & (delays > 0) & (ends == until)).argmax())
        length, other = self._voice.span(delays[arc]), self._words.job(before[arc])
        return [f"A delay of {length} after {other} is over {self._voice.at(until)}."]

    def _forbidden(self) -> list[str]:
        problem, order, lines = self._problem, self._plan.sequence, []
        kinds = np.arange(len(problem)) if problem.family is None else problem.family
        own, size = kinds[self._job], kinds.max() + 1
        first, between = (problem._given.get(name, np.zeros(())) for name in SETUPS[::-1])
        if np.isinf(first[own] if first.ndim else first):
            lines.append("It may not run first.")
        changes = between[:, own] if between.ndim else np.full(size, between)
        if len(others := order[np.isinf(changes[kinds[order]]) & (order != self._job)]):
            lines.append(f"The change to it is forbidden from {self._words.jobs(others)}.")
        return lines


def indented(rows: list[tuple[str, str]]) -> list[str]:
    return ["  " + line for line in table(rows, flush_left=2).splitlines()]
