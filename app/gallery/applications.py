"""The applications and the cone representations of `ipm.models`, as exhibits."""

from collections.abc import Iterator

from ipm.models import APPLICATIONS, REPRESENTATIONS

from .exhibit import Exhibit

BLURBS = {
    "max-cut": "Unit vectors stand in for the two sides of a cut, and a random hyperplane turns them back.",
    "trust-region": "A quadratic that is not convex, minimised over a ball by a relaxation that loses nothing.",
    "robust-lp": "A plan that must survive errors in the data: each uncertain row becomes a second-order cone.",
    "qcqp": "The point nearest to a target, within an ellipse and above a parabola.",
    "eigenvalues": "The largest eigenvalue has kinks where curves cross, yet the path to its minimum is smooth.",
    "lyapunov": "One ellipse that both systems cross inwards proves that no switching makes them unstable.",
    "separating-ellipse": "The ellipse that parts two sets of points by the widest margin, if any does.",
    "convex-quadratic": "The points above a parabola are a slice of a second-order cone.",
    "quadratic-over-linear": "The points above x²/s are a whole second-order cone, turned on its side.",
    "reciprocal": "The points above the hyperbola 1/x are another slice of the same cone.",
    "geometric-mean": "A concave function: one cone describes the points below √(xy).",
    "root-of-determinant": "A matrix and three cones find the missing entry that makes a determinant largest.",
}
# The feasible region is added where it can be drawn whole and is not the picture itself.
USUAL = {"views": "application,side"}
FIELDS = {
    "max-cut": {"views": "application,spectra"},  # the rank of X falls
    "trust-region": {"views": "application,spectra"},
    "qcqp": {"views": "application,region"},
    "lyapunov": {"views": "application,region"},
    "separating-ellipse": USUAL | {"mu0": "0.3"},  # higher up the path, the curve f = 0 is empty
}


def applications() -> Iterator[Exhibit]:
    for section, families in (("Applications", APPLICATIONS), ("Modelling with cones", REPRESENTATIONS)):
        for name, family in families.items():
            fields = FIELDS.get(name, USUAL)
            yield Exhibit(name, family.title, BLURBS[name], section, family=family, fields=fields)
