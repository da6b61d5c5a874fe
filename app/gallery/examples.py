"""The typed examples of `assets/examples`, and the families that a size or a seed defines."""

from collections.abc import Iterator

import ipm
from ipm.models import Family, Knob, generators

from .exhibit import Exhibit

LINEAR, CONIC, TROUBLE = "Linear programs", "Cones and matrices", "When things go wrong"
EMBEDDED = {"start": "embedding", "method": "mehrotra", "views": "region,tau-kappa,gap"}
ILL_POSED = {"start": "embedding", "views": "tau-kappa,gap,problem"}
ESTIMATES = ILL_POSED | {"views": "estimates,tau-kappa,problem"}
ILL_POSED_BLOCK = ILL_POSED | {"views": "tau-kappa,ellipses,problem"}
EDGE = {"views": "region,side,problem", "layers": "run,own"}
RACE = {"views": "region,race,problem", "layers": "run"}
ELLIPSES = {"views": "region,ellipses,side", "layers": "run,own"}

# In the gallery's order, each with the settings that show what it is there for.
SECTIONS: dict[str, dict[str, dict[str, str]]] = {
    LINEAR: {
        "bend": EDGE | {"mu0": "3"},
        "textbook": EDGE,
        "triangle": {"views": "vspace,region,cones"},
        "segment": {"views": "vspace,region,problem"},
        "optimal-edge": EDGE,
        "production": {"views": "region,dual,primal-dual", "layers": "run,own", "mu0": "10"},
        "degenerate": {"views": "region,dual,primal-dual", "layers": "run,own"},
        "diet": EDGE,
        "klee-minty-2": RACE,
        "klee-minty-3": RACE,
        "polytope": EDGE,
        "transport": {"method": "long-step", "views": "pairs,side,problem"},
    },
    CONIC: {
        "disc-cone": EDGE,
        "disc-matrix": ELLIPSES,
        "lens": EDGE,
        "ice-cream": EDGE,
        "spectrahedron": ELLIPSES,
        "elliptope": ELLIPSES,
        "max-cut-triangle": ELLIPSES,
        "hermitian": EDGE,
    },
    "The end of the path": {
        "sturm-5.1": {"views": "region,ellipses,spectra"},
        "no-strict-complementarity": {"views": "spectra,ellipses,matrices"},
        "off-centre-limit": {"views": "limit,error,problem", "layers": "run"},
        "error-bound": {"views": "error,spectra,problem", "layers": "run"},
    },
    TROUBLE: {
        **dict.fromkeys(("infeasible", "unbounded", "no-interior"), EMBEDDED),
        **dict.fromkeys((f"sturm-{number}" for number in (4.1, 4.2, 4.3, 4.4, 4.5)), ILL_POSED_BLOCK),
        "sturm-4.6": ESTIMATES,
        "sturm-2.4": ILL_POSED_BLOCK,
    },
    "Regularization": {
        "hidden-disc": ESTIMATES,
        "sturm-2.3": {"start": "embedding", "views": "line,faces"},
        "sturm-2.5": {"start": "embedding", "views": "duality,faces"},
        "sturm-2.6": {"start": "embedding", "views": "faces,duality"},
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
    return Exhibit(
        name, family.title, blurb, section, family=family, fields={"views": "region,side", "layers": "run,own"}
    )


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
