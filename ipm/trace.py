"""The record of a run."""

import math
from dataclasses import dataclass
from functools import cached_property

from .options import Options
from .problems._display import card, table, value_text, without_noise
from .problems._prices import ByName, Priced, Value, prices
from .problems.problem import Problem
from .problems.wording import _counted
from .step.iterate import Iterate
from .step.steps import Step
from .verdicts.certificates import Certificate
from .verdicts.endings import Status


@dataclass(frozen=True, eq=False, repr=False)
class Trace:
    """`steps[k]` leads from `iterates[k]` to `iterates[k + 1]`. The status speaks of the problem as it was written."""

    problem: Problem
    options: Options
    iterates: tuple[Iterate, ...]
    steps: tuple[Step, ...]
    status: Status
    message: str  # a sentence that explains the ending
    answer: Iterate | None  # the optimum, or else the best estimate; None where there is a certificate instead
    certificate: Certificate | None = None
    notices: tuple[str, ...] = ()
    has_objective: bool = True  # False where no point seems to be feasible, so that `answer` is only a near miss

    @property
    def objective(self) -> float | None:
        """The objective as the user wrote it, at `variables`."""
        return self.problem._objective_as_written(self.answer.estimate) if self.answer and self.has_objective else None

    @property
    def variables(self) -> dict[str, float]:
        """The user's own variables at the answer."""
        return self.answer.variables if self.answer and self.has_objective else {}

    @property
    def duals(self) -> dict[str, Value]:
        """Each constraint's shadow price at the answer: d objective / d right-hand side. A cone's is an array."""
        return ByName((each.name, each.price) for each in self._prices if self.answer and self.answer.has_partner)

    @property
    def slacks(self) -> dict[str, Value]:
        """The room that each constraint has left at the answer. A cone's is an element of that cone."""
        return ByName((each.name, each.slack) for each in self._prices)

    @cached_property
    def _prices(self) -> list[Priced]:
        return prices(self.problem, self.answer.estimate) if self.answer and self.has_objective else []

    @property
    def _price_table(self) -> list[tuple[str, Value, Value]]:
        """Each constraint's name, slack and price, as a reader is shown them. The price is NaN if there is none."""
        slacks, duals = without_noise(self.slacks, self.variables.values()), without_noise(self.duals)
        return [(name, slack, duals.get(name, math.nan)) for name, slack in slacks.items()]

    @property
    def warnings(self) -> tuple[str, ...]:
        """The notices that say the problem may not be the one that was meant. They belong beside the answer."""
        return tuple(notice for notice in self.notices if notice.startswith("Check "))

    @property
    def factorizations(self) -> int:
        return sum(step.direction.factorizations for step in self.steps)

    def __repr__(self) -> str:
        return f"<Trace of {'. '.join((self._description, *self.warnings))}>"

    def _repr_html_(self) -> str:
        values = [(name, value_text(value)) for name, value in without_noise(self.variables).items()]
        constraints = [(name, value_text(slack), value_text(price)) for name, slack, price in self._price_table]
        tables = (("variable", "value"), values), (("constraint", "slack", "shadow price"), constraints)
        remarks = (self.message, *self.notices)
        return card(self._description, remarks, *(table(header, rows) for header, rows in tables if rows))

    @property
    def _description(self) -> str:
        objective = "" if self.objective is None else f", objective {self.objective:.8g}"
        return f"{self.options.method}: {self.status} after {_counted(len(self.steps), 'step')}{objective}"
