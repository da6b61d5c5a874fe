"""The goals of a challenge, such as `gap <= 1e-3`, judged on the student's own run."""

import math
import operator
import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from ipm import InputError, guarantees
from ipm.catalog import look_up
from ipm.problems.wording import excerpt

from ..lab import Lab
from ..lab.problems import instance_of
from ..settings.fields import read_number
from ..settings.vocabulary import STATUSES
from ..views.layers import sliding_mu
from ..views.markup import SYMBOLS, number
from ..views.panel import Json

RELATIONS = {"<=": (operator.le, "≤"), ">=": (operator.ge, "≥"), "=": (operator.eq, "=")}


def _coordinate(k: int, where: str, lab: Lab) -> float:
    """Return variable k, at the first iterate, at the last, or at the point that slides along the path."""
    chart = lab.chart()
    if where == "path":
        z = chart.centers_at(np.array([sliding_mu(lab)]))[0] if chart.path else np.full(chart.region.dimension, np.nan)
        values = chart.region.offset + z @ chart.region.lift
    else:
        values = lab.track.variables()[0 if where == "start" else -1]
    return float(values[k]) if k < len(values) else math.nan


def _measure(name: str, when: str, lab: Lab) -> float:
    values = [point.measures[name] for point in lab.trace.iterates]
    return {"start": values[0], "end": values[-1], "worst": max(values)}[when]


def _spread(lab: Lab) -> float:
    source = lab.settings.source
    is_relaxed = source.example == "trust-region"
    return float(instance_of(source).spread(lab.track.variables()[-1])) if is_relaxed else math.nan


def _stray_distance(lab: Lab) -> float:
    source = lab.settings.source
    return math.hypot(*instance_of(source).inside[-1]) if source.example == "separating-ellipse" else math.nan


WHEN = {"start": "first", "end": "last", "worst": "largest"}
WHERE = {"start": "at the start", "end": "at the end", "path": "on the path"}
QUANTITIES: dict[str, tuple[str, Callable[[Lab], float | str]]] = {
    "status": ("status", lambda lab: lab.trace.status),
    "steps": ("steps", lambda lab: len(lab.trace.steps)),
    "factorizations": ("factorisations", lambda lab: lab.trace.factorizations),
    "gap": ("gap", lambda lab: lab.trace.iterates[-1].gap),
    "start_gap": ("first gap", lambda lab: lab.trace.iterates[0].gap),
    "objective": ("objective", lambda lab: lab.problem._objective_as_written(lab.trace.iterates[-1].estimate)),
    "residual": ("residual", lambda lab: max(lab.trace.iterates[-1].residuals)),
    "start_residual": ("first residual", lambda lab: max(lab.trace.iterates[0].residuals)),
    "shortest_step": ("shortest step", lambda lab: min((step.length for step in lab.trace.steps), default=math.nan)),
    "order": ("observed order", lambda lab: guarantees.observed_order(lab.trace)),
    "n": ("n", lambda lab: lab.n),
    "spread": ("spread of the last mixture", _spread),
    "stray_distance": ("stray point's distance from the origin", _stray_distance),
    **{
        f"{when}_{name}": (f"{word} {symbol} measure", partial(_measure, name, when))
        for when, word in WHEN.items()
        for name, symbol in SYMBOLS.items()
    },
    **{
        f"{where}_{k + 1}": (f"{place} variable {words}", partial(_coordinate, k, where))
        for where, words in WHERE.items()
        for k, place in enumerate(("first", "second", "third"))
    },
}


@dataclass(frozen=True)
class Goal:
    quantity: str
    relation: str
    target: float | str

    @classmethod
    def read(cls, text: str) -> "Goal":
        if not (match := re.fullmatch(r"\s*(\w+)\s*(<=|>=|=)\s*(\S+)\s*", text)):
            raise InputError(f"{excerpt(text)} is not a goal.", hint="Write one such as gap <= 1e-3.")
        quantity, relation, target = match.groups()
        look_up(QUANTITIES, quantity, "quantity")
        if quantity != "status":
            return cls(quantity, relation, read_number("The goal's target", target))
        look_up(STATUSES, target, "status")
        return cls(quantity, "=", target)

    def judge(self, lab: Lab) -> Json:
        """Return the goal as text, the value that the run has, and whether that meets the goal."""
        (label, quantity), (holds, symbol) = QUANTITIES[self.quantity], RELATIONS[self.relation]
        actual = quantity(lab)
        if not isinstance(actual, str):
            actual = float(f"{actual:.13g}")  # a gap of 50 meets "at most 50", whatever its last bit
        target, now = (each if isinstance(each, str) else number(round(each, 13), 4) for each in (self.target, actual))
        return {"text": f"{label} {symbol} {target}", "actual": now, "met": bool(holds(actual, self.target))}
