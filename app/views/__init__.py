"""A view is a function from a `Lab` to a `Panel`. Nothing here knows of Streamlit."""

from collections.abc import Callable

from ..lab import Lab
from ._duality import duality_view
from ._ellipses import ellipses_view
from ._error_bound import error_view
from ._estimates import estimates_view
from ._faces import faces_view
from ._limit import limit_view
from ._line import line_view
from ._matrices import matrices_view
from ._pairs import pairs_view
from ._potential import contours_view, fall_view
from ._prices import prices_view
from ._race import race_view
from ._side import side_view
from ._statement import primal_dual_view
from ._surface import surface_view
from ._target import target_view
from .applications import application_view
from .convergence import gap_view, tau_kappa_view
from .distance import distance_view
from .eigenvalues import eigenvalues_view, spectra_view
from .guarantees import guarantees_view
from .newton import newton_view
from .panel import Panel
from .region import dual_view, feasible_view
from .source import source_view
from .step import step_view
from .tables import comparison_view, problem_view, table_view
from .vspace import cones_view, vspace_view

DRAW: dict[str, Callable[[Lab], Panel]] = {
    "region": feasible_view,
    "dual": dual_view,
    "side": side_view,
    "pairs": pairs_view,
    "ellipses": ellipses_view,
    "vspace": vspace_view,
    "cones": cones_view,
    "distance": distance_view,
    "gap": gap_view,
    "eigenvalues": eigenvalues_view,
    "spectra": spectra_view,
    "tau-kappa": tau_kappa_view,
    "step": step_view,
    "newton": newton_view,
    "matrices": matrices_view,
    "guarantees": guarantees_view,
    "source": source_view,
    "table": table_view,
    "compare": comparison_view,
    "problem": problem_view,
    "primal-dual": primal_dual_view,
    "prices": prices_view,
    "application": application_view,
    "target": target_view,
    "limit": limit_view,
    "error": error_view,
    "estimates": estimates_view,
    "faces": faces_view,
    "duality": duality_view,
    "line": line_view,
    "race": race_view,
    "surface": surface_view,
    "potential": fall_view,
    "contours": contours_view,
}
