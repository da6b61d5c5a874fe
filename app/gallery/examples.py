"""The typed examples of `assets/examples`, and the families that a size or a seed defines."""

from collections.abc import Iterator

import ipm
from ipm.models import Family, Knob, generators

from .exhibit import Exhibit

LINEAR, CONIC, TROUBLE = "Linear programs", "Cones and matrices", "When things go wrong"
EMBEDDED = {"start": "embedding", "method": "mehrotra", "views": "region,tau-kappa,gap"}
ILL_POSED = {"start": "embedding", "views": "tau-kappa,problem,gap"}

# In the gallery's order, each with the settings that show what it is there for.
SECTIONS: dict[str, dict[str, dict[str, str]]] = {
    LINEAR: {
        "textbook": {},
        "triangle": {"views": "region,vspace,cones"},
        "segment": {},
        "optimal-edge": {},
        "production": {"views": "region,dual,table"},
        "degenerate": {"views": "region,dual,spectra"},
        "diet": {},
        "klee-minty-2": {},
        "klee-minty-3": {},
        "polytope": {},
        "transport": {"method": "long-step"},
    },
    CONIC: {
        "disc-cone": {},
        "disc-matrix": {},
        "lens": {},
        "ice-cream": {},
        "spectrahedron": {},
        "elliptope": {},
        "max-cut-triangle": {},
        "hermitian": {},
        "sturm-5.1": {"views": "region,spectra,gap"},
        "no-strict-complementarity": {"views": "spectra,region,gap"},
    },
    TROUBLE: {
        **dict.fromkeys(("infeasible", "unbounded", "no-interior"), EMBEDDED),
        **dict.fromkeys((f"sturm-{number}" for number in (4.1, 4.2, 4.3, 4.4, 4.5, 4.6, 2.4)), ILL_POSED),
    },
}


def typed_examples() -> Iterator[Exhibit]:
    """Yield an exhibit for each typed example. Each file begins with two comments: its title, and what it shows."""
    for section, entries in SECTIONS.items():
        for name, fields in entries.items():
            text = ipm.example_texts()[name]
            title, blurb = (line.removeprefix("# ") for line in text.splitlines()[:2])
            yield Exhibit(name, title, blurb, section, text, fields=fields)


def _family(name: str, section: str, blurb: str, family: Family) -> Exhibit:
    return Exhibit(name, family.title, blurb, section, family=family)


SEED = Knob("which random problem", 0, 99, 1)
LP_SIZE = {
    "variables": Knob("number of variables", 2, 30, 1),
    "inequalities": Knob("number of inequalities", 3, 300, 1),
}
SDP_SIZE = {"variables": Knob("number of variables", 2, 5, 1), "order": Knob("order of the matrix", 3, 50, 1)}
FAMILIES = (
    _family(
        "redundant",
        LINEAR,
        "Copies of a constraint that cuts nothing off still bend the path.",
        Family("Redundant constraints", generators.redundant_square, {"copies": Knob("copies of y ≥ −0.1", 0, 60, 1)}),
    ),
    _family(
        "random-lp",
        LINEAR,
        "A seeded polytope with as many variables and inequalities as you like.",
        Family("Random LP", generators.random_lp, {**LP_SIZE, "seed": SEED}),
    ),
    _family(
        "random-sdp",
        CONIC,
        "A seeded spectrahedron with a matrix of the order that you choose.",
        Family("Random SDP", generators.random_sdp, {**SDP_SIZE, "seed": SEED}),
    ),
)
