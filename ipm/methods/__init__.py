"""The methods. Each is an endless generator of steps: `ipm.solver` records the steps and decides when to stop."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ..arrays import Array
from ..catalog import KPRT, STURM, Entry
from ..step.steps import Step
from ._affine_scaling import affine_scaling
from ._potential_reduction import most_potential_steps, potential_reduction
from ._primal_barrier import most_newton_steps, primal_barrier
from ._target_following import target_following
from .barrier_update import _barrier_rate, barrier_update
from .central_region import _central_region_rate, _second_order_rate, centering_predictor_corrector, central_region
from .damped import damped
from .largest_step import _largest_rate, largest_step
from .long_step import _long_rate, long_step
from .mehrotra import mehrotra
from .predictor_corrector import _predictor_corrector_rate, predictor_corrector
from .short_step import _short_rate, short_step
from .superlinear import _width_along, superlinear


@dataclass(frozen=True)
class Method(Entry):
    """A method with all that the rest of the project needs to know of it, so that nothing asks for its name."""

    neighborhood: str | None = "frobenius"  # where the run must begin, unless a parameter chooses another
    direction: str = "nt"  # the default
    start: str = "center"  # the default
    predicts: bool = False  # takes steps with sigma = 0
    has_own_direction: bool = False
    needs_feasibility: bool = True
    has_plain_version: bool = False  # `ipm.plain` has a function of the same name
    theta_cuts_target: bool = False  # then theta is not that of the central region, and must be below 1
    is_superlinear: bool = False
    # For a neighborhood that narrows: its beta at each mu, given the run's steps and the method's arguments.
    width: Callable[[Array, Sequence[Step], Mapping[str, Any]], Array] | None = None
    # The factor by which a step provably shrinks the gap, on average, given the first step and the arguments.
    worst_rate: Callable[[Step, Mapping[str, Any]], float] | None = None
    spare_steps: int = 0  # that the worst-case count adds
    spare_fall: float = 1.0  # the factor by which that count must go beyond the fall of the gap
    may_climb: bool = False  # mu may rise for many steps, and that is no sign of a stall
    # Where the worst case is no steady rate: the most steps for the same progress, given the steps and the arguments.
    most_steps: Callable[[Sequence[Step], Mapping[str, Any]], float] | None = None
    is_one_sided: bool = False  # moves the user's side alone, which the embedding does not allow
    needs_lp: bool = False


METHODS = {
    "short-step": Method(
        short_step,
        "Full Newton steps, each to a target a little further down the path.",
        f"{STURM}, 3.5.1",
        has_plain_version=True,
        worst_rate=_short_rate,
        title="Short step",
    ),
    "predictor-corrector": Method(
        predictor_corrector,
        "Heads for μ = 0 until the neighborhood's edge, then steps back to the path.",
        f"{STURM}, 3.5.2",
        predicts=True,
        has_plain_version=True,
        worst_rate=_predictor_corrector_rate,
        spare_steps=2,  # a corrector may come first, and a predictor may come last
        title="Predictor–corrector",
    ),
    "largest-step": Method(
        largest_step,
        "Full steps with the smallest σ that still ends in the neighborhood.",
        f"{STURM}, 3.5.3",
        worst_rate=_largest_rate,
        title="Largest step",
    ),
    "long-step": Method(
        long_step,
        "Aims far ahead and goes as far as a wide neighborhood allows.",
        f"{STURM}, 3.5.4",
        needs_feasibility=False,
        has_plain_version=True,
        worst_rate=_long_rate,
        title="Long step",
    ),
    "superlinear": Method(
        superlinear,
        "Predictor-corrector in a neighborhood that narrows as μ falls.",
        f"{STURM}, Algorithm 6.1",
        predicts=True,
        is_superlinear=True,
        width=_width_along,
        title="Superlinear",
    ),
    "central-region": Method(
        central_region,
        "Follows a whole cone of points around the path, not the path alone.",
        f"{STURM}, Algorithm 7.1",
        neighborhood="central_region",
        has_own_direction=True,
        worst_rate=_central_region_rate,
        title="Central region",
    ),
    "centering-predictor-corrector": Method(
        centering_predictor_corrector,
        "The central region method with a second-order direction.",
        f"{STURM}, 7.5",
        neighborhood="central_region",
        has_own_direction=True,
        worst_rate=_second_order_rate,
        title="Centring predictor–corrector",
    ),
    "barrier-update": Method(
        barrier_update,
        "Lowers a target in jumps, and chases it with damped steps on the barrier.",
        f"{KPRT}, section 4",
        neighborhood=None,
        direction="sgn",
        theta_cuts_target=True,
        worst_rate=_barrier_rate,
        spare_fall=2.5,
        title="Barrier update",
    ),
    "damped": Method(
        damped,
        "A fixed σ and a fixed share of the way to the boundary; σ = 0 is primal–dual affine scaling.",
        "A common rule of thumb, taken from no one text",
        neighborhood=None,
        needs_feasibility=False,
        title="Damped Newton",
    ),
    "mehrotra": Method(
        mehrotra,
        "A trial predictor chooses σ and a correction, as in most solvers. Unlike in the paper, x and s share one t.",
        "After Mehrotra, On the implementation of a primal-dual interior point method",
        neighborhood=None,
        start="embedding",
        predicts=True,
        needs_feasibility=False,
        has_plain_version=True,
        title="Mehrotra",
    ),
    "target-following": Method(
        target_following,
        "Short steps to the centre with your weights, and then down its weighted path.",
        f"{STURM}, 7.1",
        neighborhood=None,
        has_own_direction=True,
        may_climb=True,
        title="Target following",
    ),
    "primal-barrier": Method(
        primal_barrier,
        "Minimises the barrier function by Newton's method, then gives the objective more weight.",
        "Boyd and Vandenberghe, Convex Optimization, 11.3",
        neighborhood=None,
        direction="primal",
        has_own_direction=True,
        may_climb=True,
        most_steps=most_newton_steps,
        is_one_sided=True,
        title="Primal barrier",
    ),
    "affine-scaling": Method(
        affine_scaling,
        "Heads for the best point of Dikin's ellipsoid, with no thought of the path. For LPs only.",
        "Dikin, Iterative solution of problems of linear and quadratic programming",
        neighborhood=None,
        direction="primal",
        has_own_direction=True,
        is_one_sided=True,
        needs_lp=True,
        title="Affine scaling",
    ),
    "potential-reduction": Method(
        potential_reduction,
        "Lowers one function that weighs the gap against the distance to the path.",
        "Kojima, Mizuno and Yoshise, An O(√n L) iteration potential reduction algorithm for linear complementarity "
        "problems",
        neighborhood=None,
        has_own_direction=True,
        may_climb=True,
        most_steps=most_potential_steps,
        title="Potential reduction",
    ),
}
