"""The shop's model, minute by minute and by the clock. It takes the arguments of `Problem`."""

import math
from fractions import Fraction
from itertools import accumulate, pairwise, permutations


class Shop:
    def __init__(self, given, horizon):
        self.given, self.n, self.horizon = given, len(given["p"]), horizon
        calendar = given.get("calendar") or {"breaks": []}
        period = calendar.get("period") or math.inf
        self.on = [
            not any(begin <= t % period < end for begin, end in calendar["breaks"])
            for t in range(horizon + 1)
        ]
        self.passed = [0, *accumulate(self.on)]
        self.by_clock = calendar.get("lateness", "clock") == "clock"
        self.runs = [self._runs(job) for job in range(self.n)]

    def value(self, name, job, default=0):
        values = self.given.get(name)
        value = values[job] if isinstance(values, list) else values
        return default if value is None else value

    def _working(self, time):
        return time if time < 0 else self.passed[time]

    def _runs(self, job):
        """Each (start, completion, cost) that the job's own rules allow."""
        p, runs = self.given["p"][job], []
        for start in range(max(0, self.value("release", job)), self.horizon):
            end = start
            while end < self.horizon and self.passed[end] < self.passed[start] + p:
                end += 1
            if (
                not self.on[start]
                or self.value("fixed_start", job, start) != start
                or end > min(self.value("deadline", job, end), self.horizon - 1)
                or (end > start + p and not self.value("pausable", job, True))
            ):
                continue
            runs.append((start, end, self._contract(job, end) + self._curve(job, end)))
        return runs

    def lateness(self, job, end):
        due = self.value("d", job, None)
        if due is None:
            return 0
        return end - due if self.by_clock else self._working(end) - self._working(due)

    def _contract(self, job, end):
        late, grace = self.lateness(job, end), self.value("grace", job)
        if not (late > grace if grace else end > self.value("d", job, math.inf)):
            return self.value("earliness_weight", job) * max(-late, 0)
        step = self.value("late_step", job, 1)
        cost = self.value("w", job) * step * math.ceil((late - grace) / step)
        return min(cost + self.value("late_penalty", job), self.value("late_cap", job, math.inf))

    def _curve(self, job, end):
        points = self.value("cost_curve", job, [(0, 0)])
        if here := [cost for time, cost in points if time == end]:
            return min(here)
        cost = points[0][1]
        for (early, low), (late, high) in pairwise(points):
            if end > early:
                cost = (
                    high
                    if early == late
                    else low + Fraction(high - low, late - early) * (end - early)
                )
        return cost

    def change(self, before, job):
        """The time and the cost."""
        kind = self.given.get("family") or range(self.n)
        setup, rate = self.given.get("setup"), self.given.get("setup_cost", 0)
        if before is None:
            time = self.value("initial_setup", kind[job])
            return time, 0 if isinstance(rate, list) or time == math.inf else rate * time
        time = 0 if setup is None else setup[kind[before]][kind[job]]
        if time == math.inf:
            return time, 0
        return time, rate[kind[before]][kind[job]] if isinstance(rate, list) else rate * time

    def _may_start(self, job, start, setup):
        waits = setup and not self.given.get("setup_before_release", True)
        release = self._working(max(self.value("release", job), 0))
        return not waits or self.passed[start] >= release + setup

    def cost(self, sequence):
        """Infinite if no timing keeps the rules. The jobs that it lacks are left out."""
        place = {job: index for index, job in enumerate(sequence)}
        links = self.given.get("precedences", ())
        if any(place.get(a, math.inf) > place[b] for a, b, *_ in links if b in place):
            return math.inf
        others = set(range(self.n)) - set(sequence)
        rejections = sum(self.value("rejection_cost", job, math.inf) for job in others)
        coupled = self.given.get("max_tardiness_weight") or any(x[2:] > (0,) for x in links)
        return rejections + (self._earliest if coupled else self._best)(sequence)

    def _best(self, sequence):
        ends, before = [(0, 0)], None
        for job in sequence:
            (time, fee), known, least = self.change(before, job), ends[::-1], math.inf
            ends, before = [], job
            for start, end, cost in self.runs[job]:
                while known and self.passed[known[-1][0]] + time <= self.passed[start]:
                    least = min(least, known.pop()[1])
                if self._may_start(job, start, time):
                    ends.append((end, least + cost + fee))
        rate = self.given.get("makespan_weight", 0)
        return min((cost + rate * end for end, cost in ends), default=math.inf)

    def _earliest(self, sequence):
        """Where no cost falls with time."""
        ends, total, before, end = {}, 0, None, 0
        for job in sequence:
            time, fee = self.change(before, job)
            links = [x for x in self.given.get("precedences", ()) if x[1] == job]
            ready = max((ends[a] + sum(delay) for a, _, *delay in links), default=0)
            runs = (
                run
                for run in self.runs[job]
                if self.passed[run[0]] >= self.passed[end] + time and run[0] >= ready
            )
            run = next((x for x in runs if self._may_start(job, x[0], time)), None)
            if run is None:
                return math.inf
            before, ends[job], end, total = job, run[1], run[1], total + fee + run[2]
        worst = max([0, *(self.lateness(job, end) for job, end in ends.items())])
        total += self.given.get("max_tardiness_weight", 0) * worst
        return total + self.given.get("makespan_weight", 0) * end

    def sequences(self):
        sizes = range(self.n + 1) if "rejection_cost" in self.given else [self.n]
        return (each for size in sizes for each in permutations(range(self.n), size))

    def optimum(self):
        return min(map(self.cost, self.sequences()))
