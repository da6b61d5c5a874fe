"""From values of the user's variables to a primal-dual pair at exactly that place."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..arrays import Array
from ..catalog import look_up
from ..errors import InputError
from ..neighborhoods import NESTED
from ..options import Options
from ..path import point_near_path, why_no_path
from ..problems._helpers import with_tight_helpers
from ..problems.checks import checked_array
from ..problems.problem import Point, Problem
from ..problems.wording import listing
from ..starts.beginning import natural_mu
from ._own import lifted_start
from .barrier import path_of
from .partner import best_pair
from .region import Region, feasible_region, variables_of

_INSIDE = 'Choose a point strictly inside, or start="infeasible" or "embedding", which need none.'


def named_start(problem: Problem, given: Mapping[str, Any], options: Options) -> Point:
    """Return a pair at a strictly feasible point, with the dual partner that is nearest to the central path."""
    region, has_path = feasible_region(problem), not why_no_path(problem)
    z = _coordinates(region, len(problem._own_names), _values(problem, given))
    if problem._helper_names:
        z = _with_helpers(problem, region, z, has_path)
    _require_inside(problem, region, z)
    if has_path:
        return best_pair(problem, z, measure_for(options))
    slack = region.slack(z)  # no partner is feasible, so take a centred one
    partner = options.parameters.get("mu0", natural_mu(problem)) * problem.cone.power(slack, -1)
    return Point(partner, z, slack) if problem.is_dual else Point(slack, np.zeros(len(problem.b)), partner)


def measure_for(options: Options) -> str:
    """Return the measure by which a start's partner is chosen: that of the method's neighborhood, if it can be."""
    region = options.neighborhood
    return region.name if region and region.name in NESTED else "frobenius"


def _values(problem: Problem, given: Mapping[str, Any]) -> dict[int, float]:
    """Return the values by the variables' numbers. A list for x stands for x1, x2, ... or x[0], x[1], ..."""
    numbers, found = {name: k for k, name in enumerate(problem._own_names)}, dict[int, float]()
    for name, value in given.items():
        entry = rf"{re.escape(str(name))}(_?\d+|\[\d+\])"
        entries = [] if name in numbers else [k for each, k in numbers.items() if re.fullmatch(entry, each)]
        places = entries or [look_up(numbers, name, "variable")]
        found |= zip(places, checked_array(f"start[{name!r}]", value, (len(places),)).tolist(), strict=True)
    return found


def _coordinates(region: Region, own: int, values: dict[int, float]) -> Array:
    """Return those of the user's variables that the equations leave free. The others may be given, but need not be."""
    count, places, wanted = int(np.sum(region.free < own)), list(values), np.array(list(values.values()))
    lift = region.lift[:count, places]
    if set(region.free[:count].tolist()) <= values.keys():
        w = np.array([values[k] for k in region.free[:count].tolist()])
    elif places and np.linalg.matrix_rank(lift) == count:
        w = np.linalg.lstsq(lift.T, wanted - region.offset[places])[0]
    else:
        missing = [region.variables[k] for k in region.free[:count] if k not in values]
        raise InputError(f"The start has no value for {listing(missing)}.")
    implied = region.offset[places] + w @ lift
    for k in np.flatnonzero(np.abs(implied - wanted) > 1e-9 * (np.abs(wanted) + np.abs(w) @ np.abs(lift)) + 1e-12):
        name = region.variables[places[k]]
        mismatch = f"with its other values {name} must be {implied[k]:.10g}, not {wanted[k]:.10g}"
        raise InputError(f"The start breaks an equation: {mismatch}.", hint=f"Leave {name} out, and it is worked out.")
    return w


def _with_helpers(problem: Problem, region: Region, w: Array, has_path: bool) -> Array:
    assert problem.origin
    mu = None
    if has_path and not region.contains_a_line:
        mu = path_of(region, variables_of(problem, point_near_path(problem))[region.free]).natural_mu
    z = lifted_start(region, w, mu)
    tight = with_tight_helpers(problem.origin.model, region.offset + w @ region.lift[: len(w)])
    return tight[region.free] if z is None else z


def _require_inside(problem: Problem, region: Region, z: Array) -> None:
    if region.cone != problem.cone:
        raise InputError("This problem cannot be started at a point: one of its variables is in no constraint.")
    if region.contains(z):
        return
    values, origin = region.cone.eigenvalues(region.slack(z)), problem.origin
    if origin and problem._helper_names:  # a helper sits on its own walls, which are not the user's
        defines = np.array([bool(each._defines) for each in origin.inequalities])[region.owners]
        values = np.where(defines & (values[~defines].min(initial=1.0) <= 0), np.inf, values)
    name = region.names[region.owners[values.argmin()]]
    fault = "breaks" if values.min() < 0 else "lies on the boundary of"
    raise InputError(f"The start must be strictly inside the feasible set, but it {fault} {name}.", hint=_INSIDE)
