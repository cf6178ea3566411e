"""The shop's model, minute by minute and by the clock. It takes the arguments of `Problem`."""

import math
from itertools import accumulate, permutations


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
        p, due, runs = self.given["p"][job], self.value("d", job, None), []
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
            cost = 0
            if due is not None:
                late = end - due if self.by_clock else self._working(end) - self._working(due)
                cost = max(self.value("w", job) * late, -self.value("earliness_weight", job) * late)
                cost += self.value("late_penalty", job) * (end > due)
            runs.append((start, end, cost))
        return runs

    def change(self, before, job):
        """The time and the cost."""
        kind = self.given.get("family") or range(self.n)
        setup, rate = self.given.get("setup"), self.given.get("setup_cost", 0)
        if before is None:
            time = self.value("initial_setup", kind[job])
            return time, 0 if isinstance(rate, list) else rate * time
        time = 0 if setup is None else setup[kind[before]][kind[job]]
        return time, rate[kind[before]][kind[job]] if isinstance(rate, list) else rate * time

    def cost(self, sequence):
        """Infinite if no timing keeps the rules."""
        place = {job: index for index, job in enumerate(sequence)}
        if any(place[a] > place[b] for a, b in self.given.get("precedences", ())):
            return math.inf
        ends, before = [(0, 0)], None
        for job in sequence:
            (time, fee), known, least = self.change(before, job), ends[::-1], math.inf
            ends, before = [], job
            for start, end, cost in self.runs[job]:
                while known and self.passed[known[-1][0]] + time <= self.passed[start]:
                    least = min(least, known.pop()[1])
                ends.append((end, least + cost + fee))
        rate = self.given.get("makespan_weight", 0)
        return min((cost + rate * end for end, cost in ends), default=math.inf)

    def optimum(self):
        return min(map(self.cost, permutations(range(self.n))))
