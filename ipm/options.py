"""The choices that define a run, checked, and the rules for which of them go together."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from .catalog import PARAMETERS, Parameter, look_up
from .directions import DIRECTIONS, ONE_SIDED, NewtonAt
from .errors import InputError
from .methods import METHODS, Method
from .neighborhoods import DEFAULT_THETA, Neighborhood
from .problems import limits
from .problems.problem import Problem
from .starts import STARTS

GIVEN = "point"  # the name of the start when the caller supplies the point
_YOURS = "given"  # the name of the method, and the kind of each step, in a trace that `trace_of` made
_UNKNOWN = Method(
    lambda: (),
    "Iterates that were computed elsewhere.",
    "",
    neighborhood=None,
    needs_feasibility=False,
    title="your iterates",
)

TOLERANCE = Parameter("", "from 1e-16 to 0.1", lambda value: 1e-16 <= value <= 0.1)
ITERATIONS = Parameter(
    "", f"a whole number up to {limits.ITERATES:,}", lambda v: v.is_integer() and 0 <= v <= limits.ITERATES
)


def why_not(method: str, direction: str, start: str, sigma: float | None = None) -> str:
    """Return why these do not go together; an empty string if they do."""
    entry = METHODS[method]
    if entry.has_own_direction and direction != entry.direction:
        how = "from x alone" if entry.is_one_sided else "in the Nesterov-Todd scaling"
        return f"{method} builds its own direction {how}, so it cannot use {direction}."
    if entry.is_one_sided and start in ("infeasible", "embedding"):
        return f"{method} moves x alone, so it needs a strictly feasible x. Start it with big-m or two-phase."
    if direction in ONE_SIDED and (entry.predicts or sigma == 0):
        return f"The {direction} direction divides by its target, so it needs sigma > 0; here {method} uses sigma = 0."
    if entry.needs_feasibility and start == "infeasible":
        return f"{method} chooses its steps by rules that hold at feasible points only. Start it on the embedding."
    return ""


def _why_not_on(problem: Problem, method: Method) -> str:
    """Return why the method is not sound on this problem; an empty string if it is."""
    if method.needs_lp and not problem.cone.is_polyhedral:
        return f"{method.title} is for linear programs only: on a curved cone it can end at a wrong point."
    return ""


@dataclass(frozen=True)
class Options:
    method: str
    direction: str
    start: str
    tolerance: float = 1e-8
    max_iterations: int = 3_000
    parameters: Mapping[str, Any] = field(default_factory=dict)  # as given; `arguments` adds the defaults

    def __post_init__(self) -> None:
        _ = self.entry
        look_up(DIRECTIONS, self.direction, "direction")
        if self.start != GIVEN:
            look_up(STARTS, self.start, "start")
        TOLERANCE.checked("tolerance", self.tolerance)
        ITERATIONS.checked("max_iterations", self.max_iterations)
        for name, value in self.parameters.items():
            look_up(PARAMETERS, name, "parameter").checked(name, value)
        sigma = self.arguments.get("sigma")
        if not self.is_given and (reason := why_not(self.method, self.direction, self.start, sigma)):
            raise InputError(reason)
        if self.entry.theta_cuts_target and self.arguments["theta"] == 1:
            raise InputError(f"theta is 1, but in {self.method} it must be below 1, or the target would be zero.")

    @property
    def is_given(self) -> bool:
        """Whether the iterates came from the caller, so that nothing is known of their method."""
        return self.method == _YOURS

    @property
    def entry(self) -> Method:
        """The method's entry, with its traits."""
        return _UNKNOWN if self.is_given else look_up(METHODS, self.method, "method")

    @property
    def arguments(self) -> dict[str, Any]:
        """The method's own parameters."""
        return self.entry.arguments(self.parameters)

    @property
    def unused(self) -> list[str]:
        entries = [self.entry, DIRECTIONS[self.direction], STARTS.get(self.start)]
        used = {"theta"}.union(*(entry.defaults for entry in entries if entry))
        return [name for name in self.parameters if name not in used]

    @property
    def newton(self) -> NewtonAt:
        entry = DIRECTIONS[self.direction]
        return partial(entry.function, **entry.arguments(self.parameters))

    @property
    def theta(self) -> float:
        """The theta of the central region, which every run measures."""
        is_another = self.entry.theta_cuts_target
        return DEFAULT_THETA if is_another else self.parameters.get("theta", DEFAULT_THETA)

    @property
    def neighborhood(self) -> Neighborhood | None:
        """The one that the method stays in, if any."""
        name = self.arguments.get("neighborhood", self.entry.neighborhood)
        return Neighborhood(name, self.arguments.get("beta", 0.5), self.theta) if name else None
