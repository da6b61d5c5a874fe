"""Shadow prices and slacks, by the names of the user's constraints.

With inequalities G z + h in K and equations E z + f = 0, the multipliers l in K and w satisfy G'l + E'w = cost, and
the least cost is -l'h - w'f. So it changes with h at the rate -l. A price is that rate, turned to the user's own
objective, and to the side on which the user wrote the constant.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple, TypeAlias

import numpy as np
import scipy.linalg

from ..arrays import Array, Matrices
from ..cones import Cone, Orthant, SecondOrder
from ._helpers import with_tight_helpers
from .model import Constraint, Model
from .problem import Origin, Point, Problem
from .wording import is_label, listing

Value: TypeAlias = float | Matrices

_IN_ASCII = str.maketrans({"≤": "<=", "≥": ">=", "⪰": ">>", "⪯": "<<", "*": ""})


class ByName(dict[str, Value]):
    """Values by the names of constraints. A name may be looked up as it is typed: y<=6 finds y ≤ 6."""

    def __missing__(self, name: str) -> Value:
        if (found := {_as_typed(each): each for each in self}.get(_as_typed(str(name)))) is None:
            choices = f"The names are: {listing(list(self))}." if self else "This run has no answer to price."
            raise KeyError(f"There is no constraint called {name!r}. {choices}")
        return self[found]


def _as_typed(name: str) -> str:
    return "".join(name.replace("==", "=").translate(_IN_ASCII).split())


class Priced(NamedTuple):
    """One constraint as the user sees it."""

    name: str
    slack: Value
    price: Value
    rows: tuple[Constraint, ...] = ()  # what stands for it in the model


def prices(problem: Problem, point: Point) -> list[Priced]:
    """Return each constraint's slack and price at a point, in the user's order and under a name of its own."""
    if problem.origin is None:
        return list(_of_standard_form(problem, point))
    model, found = problem.origin.model, multipliers(problem, point)
    z = with_tight_helpers(model, problem.variables_at(point.x, point.y))
    return _named_apart(_with_ranges_joined([_priced(rows, z, found, model.sign) for rows in _statements(model)]))


def multipliers(problem: Problem, point: Point) -> dict[Constraint, Array]:
    """Return l or w for each constraint. The run has l; the equations were eliminated, so w is what balances it."""
    assert problem.origin
    origin, model, dual_slack = problem.origin, problem.origin.model, point.x if problem.is_dual else point.s
    left_over = model.sign * model.objective - dual_slack @ model.stack(list(origin.inequalities))[0]
    sizes = 1 + np.abs(problem.variables_at(point.x, point.y))  # an error costs in proportion to its variable
    w = closest_combination(model.stack(model.equations)[0] * sizes, left_over * sizes)
    return _by_constraint(origin, dual_slack, w)


def contradiction_multipliers(origin: Origin, dual_slack: Array) -> dict[Constraint, Array]:
    """Return the l and w with which the constraints add up to -1 >= 0, given the l of a certificate."""
    inequalities, equations = (origin.model.stack(list(each)) for each in (origin.inequalities, origin.model.equations))
    wanted = np.r_[-dual_slack @ inequalities[0], -1 - dual_slack @ inequalities[1]]
    return _by_constraint(origin, dual_slack, closest_combination(np.column_stack(equations), wanted))


def _by_constraint(origin: Origin, of_inequalities: Array, of_equations: Array) -> dict[Constraint, Array]:
    """Return each constraint's part of two vectors. A far limit that the run left out gets zeros."""
    constraints = [*origin.inequalities, *origin.model.equations]
    parts = np.split(np.r_[of_inequalities, of_equations], np.cumsum([len(each.constant) for each in constraints])[:-1])
    zeros = {each: np.zeros(len(each.constant)) for each in origin.model.constraints}
    return zeros | dict(zip(constraints, parts, strict=True))


def closest_combination(rows: Array, wanted: Array) -> Array:
    """Return the w for which w @ rows is nearest to `wanted`."""
    if len(rows) == 0:
        return np.zeros(0)
    sizes = np.maximum(np.abs(rows).max(axis=1), 1e-300)
    return np.asarray(scipy.linalg.lstsq(rows.T / sizes, wanted, check_finite=False, lapack_driver="gelsy")[0] / sizes)


def _of_standard_form(problem: Problem, point: Point) -> Iterator[Priced]:
    """Yield the rows with y, and then the entries or blocks of x with s."""
    for k, pair in enumerate(zip(problem.residuals(point)[0].tolist(), point.y.tolist(), strict=True), 1):
        yield Priced(f"row {k}", *pair)
    x, s = (_by_owner(problem.cone, part) for part in (point.x, point.s))
    yield from map(Priced, problem.constraint_names, x, s)


def _by_owner(cone: Cone, values: Array) -> Iterator[Value]:
    for block, part in zip(cone.blocks, cone.unpack(values.copy()), strict=True):
        yield from part.tolist() if isinstance(block, Orthant) else [part]


def _statements(model: Model) -> Iterator[tuple[Constraint, ...]]:
    """Yield the rows of each constraint that the user wrote. Only one with convex pieces has several."""

    def statement(row: Constraint) -> object:
        return (row._written, is_label(row.name) and row.name) if row._written and row._gauge else row

    for _, rows in groupby((each for each in model.constraints if not each._defines), statement):
        yield tuple(rows)


def _priced(rows: tuple[Constraint, ...], z: Array, found: dict[Constraint, Array], sign: float) -> Priced:
    first = rows[0]
    if first._is_reformulated:
        slacks, rates = zip(*(_as_one_number(each, each.slack(z), found[each]) for each in rows), strict=True)
        name = first.name if len(rows) == 1 or is_label(first.name) else first._written
        return Priced(name, min(slacks), sign * sum(rates) + 0.0, rows)
    # A norm is bounded by its right-hand side, like a row with <=. The slack of an equation is right less left.
    factor = first._gauge.factor if first._gauge else -1.0 if isinstance(first.cone, SecondOrder) else first._side
    slack = first.slack(z) * (abs(factor) if first.cone else -factor)
    return Priced(first.name, _shaped(first, slack), _shaped(first, sign * found[first] / factor), rows)


def _as_one_number(row: Constraint, slack: Array, multiplier: Array) -> tuple[float, float]:
    """Return the slack and the rate of a written constraint, from a row that says t >= |u| or t^2 >= |u|^2.

    The row's multiplier is the written one times the gradient of the written slack, whose first entry is known.
    """
    assert row._gauge
    (factor, power), t, u = row._gauge, float(slack[0]), float(np.linalg.norm(slack[1:]))
    slope = factor * power * t ** (power - 1)
    rate = float(multiplier[0]) / slope if slope else np.copysign(np.inf, factor)  # a ball of radius 0
    return abs(factor) * (t**power - u**power), float(rate)


def _shaped(constraint: Constraint, values: Array) -> Value:
    values = values + 0.0
    if len(values) == 1:
        return float(values[0])
    blocks = constraint.cone.unpack(values) if constraint.cone else [values]
    return blocks[0] if len(blocks) == 1 else values


def _with_ranges_joined(found: list[Priced]) -> list[Priced]:
    """Return the list with the sides of a range as one constraint, if they share a name: they then move together."""
    joined: dict[object, Priced] = {}
    for each in found:
        row = each.rows[0]
        is_side = len(row.constant) == 1 and not row._written
        key = (each.name, (row._side * row.coefficients + 0.0).tobytes()) if is_side else row
        if other := joined.get(key):
            each = Priced(each.name, min(other.slack, each.slack), other.price + each.price, other.rows + each.rows)
        joined[key] = each
    return list(joined.values())


def _named_apart(found: list[Priced]) -> list[Priced]:
    """Return the list with a number after each name that is shared or empty: cap 1, cap 2."""
    uses, last = Counter(each.name for each in found), Counter[str]()

    def numbered(stem: str) -> str:
        last[stem] += 1
        return numbered(stem) if (name := f"{stem} {last[stem]}") in uses else name

    return [
        each if each.name and uses[each.name] == 1 else each._replace(name=numbered(each.name or "constraint"))
        for each in found
    ]
