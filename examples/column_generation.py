"""Column generation for identical machines, after van den Akker, Hoogeveen and van de Velde.

python examples/column_generation.py

A column is one machine's jobs. A linear programme covers all jobs with at most one column for each
machine, and its duals put a price on each job. The best new column is then the plan of one machine
that may leave out any job at its price.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import LinearConstraint, linprog, milp  # type: ignore

import smtwt

DECIMALS = 2  # of the prices. With all their digits, the pricing is seldom proved.

Columns = dict[tuple[int, ...], float]  # one machine's jobs in order, and their cost


class Answer(NamedTuple):
    plan: list[list[int]]  # for each machine, its jobs in order
    cost: float
    bound: float  # no plan costs less


def completed(problem: smtwt.Problem, orders: list[list[int]]) -> list[smtwt.Evaluator]:
    """The machines with each job once. A job that none has goes where it adds least."""
    lines, placed = [], set[int]()
    for order in orders:
        lines.append(smtwt.Evaluator(problem, [job for job in order if job not in placed]))
        placed.update(order)
    for job in np.argsort(problem.d).tolist():
        if job not in placed:
            line = min(lines, key=lambda line: line.best_insertion(job)[1] - line.cost)
            line.insert(job, line.best_insertion(job)[0])
    for line in lines:
        line.improve()
    return lines


def master(columns: Columns, jobs: int, machines: int) -> tuple[NDArray[np.float64], ...]:
    """Costs, matrix and upper limits. Each job has a row, and the last row counts machines."""
    matrix = np.zeros((jobs + 1, len(columns)))
    for column, order in enumerate(columns):
        matrix[list(order), column] = -1
    matrix[-1] = 1
    return np.array(list(columns.values())), matrix, np.append(np.full(jobs, -1.0), machines)


def plan(problem: smtwt.Problem, machines: int, rounds: int = 500, **pricing: Any) -> Answer:
    """`pricing` goes to each `smtwt.solve`. The bound holds whatever limits it sets."""
    lines = completed(problem, [[] for _ in range(machines)])
    columns: Columns = {tuple(line.sequence.tolist()): line.cost for line in lines}
    bound = 0.0
    for _ in range(rounds):
        duals = -linprog(*master(columns, len(problem), machines)).ineqlin.marginals
        prices, rent = np.maximum(duals[:-1], 0).round(DECIMALS), duals[-1]
        result = smtwt.solve(problem.replace(rejection_cost=prices), **pricing)
        # At any prices, no machine earns more than this beyond its cost: Lagrange's bound.
        most_profit = prices.sum() - (result.lower_bound or 0)
        bound = max(bound, prices.sum() - machines * most_profit)
        order = tuple(result.sequence.tolist())
        if order in columns or prices.sum() - result.cost <= rent:
            break
        columns[order] = smtwt.Evaluator(problem, order).cost

    costs, matrix, limits = master(columns, len(problem), machines)
    taken = milp(costs, integrality=1, constraints=LinearConstraint(matrix, ub=limits)).x
    orders = [list(order) for order, share in zip(columns, taken, strict=True) if share > 0.5]
    lines = completed(problem, orders + [[] for _ in range(machines - len(orders))])
    cost = sum(line.cost for line in lines)
    return Answer([line.sequence.tolist() for line in lines], cost, float(bound))


def main() -> None:
    machines, jobs = 3, smtwt.generate(15, tardiness_factor=0.6, seed=1)
    answer = plan(jobs.replace(d=jobs.d // machines), machines)
    for machine, order in enumerate(answer.plan):
        print(f"machine {machine}:", *order)
    print(f"cost {answer.cost}, and no plan costs less than {answer.bound:.1f}")


if __name__ == "__main__":
    main()
