"""The names of views, layers, kinds of step and endings, with the words that people see for them."""

VIEWS = {
    "region": "Feasible region",
    "dual": "Dual region",
    "vspace": "V-space",
    "cones": "V-space cones",
    "distance": "Distance to the path",
    "gap": "Duality gap",
    "eigenvalues": "Eigenvalues",
    "spectra": "Eigenvalues of X and S",
    "tau-kappa": "τ and κ",
    "step": "This step",
    "newton": "Newton system",
    "guarantees": "Guarantees",
    "source": "Source code",
    "table": "Table",
    "compare": "Comparison",
    "problem": "Problem",
    "application": "Application",
}
FIRST_VIEWS = ("region", "vspace", "distance", "gap")

LAYERS = {
    "run": "The run",
    "frobenius": "Narrow neighborhood",
    "infinity": "Middle neighborhood",
    "minus_infinity": "Wide neighborhood",
    "central_region": "Central region",
    "barrier": "Point on the path",
    "dikin": "Dikin ellipse",
    "parts": "Predictor and centring",
    "directions": "All directions",
}
FIRST_LAYERS = ("run", "frobenius", "infinity", "minus_infinity")

LAYOUTS = {
    "Overview": FIRST_VIEWS,
    "This step": ("region", "step", "guarantees"),
    "Newton system and code": ("source", "newton", "step"),
    "Primal and dual": ("region", "dual", "gap"),
    "V-space": ("vspace", "eigenvalues", "distance"),
    "The end of the path": ("spectra", "gap", "table"),
    "Table": ("table", "gap"),
}

KINDS = {
    "short": "short step",
    "largest": "largest step",
    "long": "long step",
    "barrier": "barrier step",
    "damped": "damped step",
    "mehrotra": "Mehrotra",
    "centering": "centring",
    "central-region": "central region",
    "phase-one": "phase one",
    "by-hand": "by hand",
}
STATUSES = {
    "optimal": "Optimal",
    "primal_infeasible": "Infeasible",
    "dual_infeasible": "Unbounded",
    "ill_posed": "Ill-posed",
    "stalled": "Stalled",
    "limit": "Unfinished",
}
