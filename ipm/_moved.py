"""Keeps the import paths and names of earlier releases working. The project itself uses only the new ones.

An old path gives the very same module as the new one, so there is one copy of each class and each cache.
"""

import sys
from collections.abc import Callable
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from pkgutil import resolve_name
from types import ModuleType

import numpy as np

from .arrays import Array
from .formats.linear_program import _sides
from .formats.lp import _program_of
from .step.direction import Direction

# An old path leads to its module, and "module:name" to what was once called so.
MOVED = {
    "ipm.app.by_hand": "ipm.app.lab.by_hand",
    "ipm.app.caches": "ipm.app.lab.caches",
    "ipm.app.captions": "ipm.app.scene.captions",
    "ipm.app.chart": "ipm.app.lab.chart",
    "ipm.app.controls": "ipm.app.scene.controls",
    "ipm.app.course.shelf": "ipm.app.course.loading",
    "ipm.app.course.shelf:Shelf": "ipm.app.course.loading:Course",
    "ipm.app.course.shelf:shelf": "ipm.app.course.loading:load_course",
    "ipm.app.dispatch": "ipm.app.server.dispatch",
    "ipm.app.edits": "ipm.app.gestures.edits",
    "ipm.app.exports": "ipm.app.export.files",
    "ipm.app.extent": "ipm.app.lab.extent",
    "ipm.app.fields": "ipm.app.settings.fields",
    "ipm.app.framing": "ipm.app.scene.framing",
    "ipm.app.goals": "ipm.app.scene.goals",
    "ipm.app.links": "ipm.app.settings.links",
    "ipm.app.markup": "ipm.app.views.markup",
    "ipm.app.markup:share": "ipm.app.views.markup:fraction",
    "ipm.app.notebook": "ipm.app.export.notebook",
    "ipm.app.problems": "ipm.app.lab.problems",
    "ipm.app.reshaping": "ipm.app.gestures.reshaping",
    "ipm.app.routes": "ipm.app.server.routes",
    "ipm.app.runs": "ipm.app.lab.runs",
    "ipm.app.runs:trace_of": "ipm.app.lab.runs:solve_run",
    "ipm.app.serve": "ipm.app.server.serve",
    "ipm.app.service": "ipm.app.server.service",
    "ipm.app.track": "ipm.app.lab.track",
    "ipm.app.views.applications.film": "ipm.app.views.applications.animation",
    "ipm.app.views.applications.film:Film": "ipm.app.views.applications.animation:Animation",
    "ipm.app.views.applications.film:film_of": "ipm.app.views.applications.animation:animation_of",
    "ipm.app.views.theory": "ipm.app.views.guarantees",
    "ipm.app.views.theory:source_view": "ipm.app.views.source:source_view",
    "ipm.app.vocabulary": "ipm.app.settings.vocabulary",
    "ipm.app.worker": "ipm.app.server.worker",
    "ipm.certificates": "ipm.verdicts.certificates",
    "ipm.checks": "ipm.problems.checks",
    "ipm.endings": "ipm.verdicts.endings",
    "ipm.examples": "ipm.formats.examples",
    "ipm.formats.lp_screening": "ipm.formats.lp",
    "ipm.formats.lp_screening:PlainCopy": "ipm._moved:_PlainCopy",
    "ipm.formats.typed_clauses": "ipm.formats.typed.clauses",
    "ipm.formats.typed_constraints": "ipm.formats.typed.constraints",
    "ipm.formats.typed_expressions": "ipm.formats.typed.expressions",
    "ipm.formats.typed_statements": "ipm.formats.typed.statements",
    "ipm.formats.typed_syntax": "ipm.formats.typed.syntax",
    "ipm.formats.typed_tokens": "ipm.formats.typed.tokens",
    "ipm.formats.typed_variables": "ipm.formats.typed.variables",
    "ipm.formats.typed_writer": "ipm.formats.typed.writer",
    "ipm.formats.wording": "ipm.problems.wording",
    "ipm.generators": "ipm.models.generators",
    "ipm.iterate": "ipm.step.iterate",
    "ipm.limits": "ipm.problems.limits",
    "ipm.model": "ipm.problems.model",
    "ipm.problem": "ipm.problems.problem",
    "ipm.ray": "ipm.step.ray",
    "ipm.safeguards.dependence": "ipm.problems.dependence",
    "ipm.safeguards.equilibration": "ipm.problems.equilibration",
    "ipm.safeguards.refinement": "ipm.step.refinement",
    "ipm.safeguards.refinement:refined": "ipm._moved:_refined_direction",
    "ipm.safeguards.row_space": "ipm.step.row_space",
    "ipm.standard_form": "ipm.problems.standard_form",
    "ipm.steps": "ipm.step.steps",
    "ipm.system": "ipm.step.system",
    "ipm.system:Direction": "ipm.step.direction:Direction",
    "ipm.system:Factorization": "ipm.step.factorization:Factorization",
    "ipm.system:residual_share": "ipm.step.system:_residual_fraction",
}
DISSOLVED = ("ipm.safeguards",)  # packages that are left only as the parents of old paths


class _OldPaths(MetaPathFinder, Loader):
    """Python asks this finder last, for the paths at which it has found no file."""

    def find_spec(self, fullname: str, *_: object, **__: object) -> ModuleSpec | None:
        if fullname in DISSOLVED:
            return ModuleSpec(fullname, None, is_package=True)
        return ModuleSpec(fullname, self) if fullname in MOVED else None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = _with_old_names(module.__name__)


def _with_old_names(path: str) -> ModuleType:
    """Return the module that was at `path`, and give it back the names that it has lost."""
    module = import_module(MOVED[path])
    for old, new in MOVED.items():
        if old.startswith(f"{path}:"):
            setattr(module, old.partition(":")[2], resolve_name(new))
    return module


def keep_old_paths() -> None:
    """Let every old path be imported. Call this once the package has been loaded."""
    sys.meta_path.append(_OldPaths())
    # `import ipm` alone has always made the core's modules its attributes, as in `ipm.limits.ROWS`. Entering them now
    # also keeps a later import of the module `ipm.standard_form` from replacing the function of that name.
    for old, new in MOVED.items():
        if new in sys.modules:
            parent, _, name = old.rpartition(".")
            sys.modules[old] = _with_old_names(old)
            vars(import_module(parent)).setdefault(name, sys.modules[old])


def _refined_direction(
    solve: Callable[[Array, Array, Array], Direction], A: Array, primal: Array, dual: Array, right: Array
) -> Direction:
    """Refine a whole direction. The core has no use for this: it refines in V-space, where that is cheaper."""

    def relative(error: Array, whole: Array) -> float:
        return float(np.sqrt(np.vdot(error, error) / (np.vdot(whole, whole) + 1e-200)))

    direction, previous = solve(primal, dual, right), np.inf
    for _ in range(3):
        primal_error, dual_error = primal - direction.x @ A.T, dual - direction.y @ A - direction.s
        error = max(relative(primal_error, direction.x), relative(dual_error, direction.s))
        if error <= 1e-12 or error > previous / 10:  # clean already, or no longer gaining
            break
        direction, previous = direction + solve(primal_error, dual_error, np.zeros_like(right)), error
    return direction


class _PlainCopy:
    """An LP file in a form that any solver reads: the variables are v0, v1, ..., and each row has one side."""

    def __init__(self, text: str) -> None:
        self._program = _program_of(text)

    @property
    def text(self) -> str:
        def written(entries: dict[int, float]) -> str:
            return " ".join(f"{value:+} v{number}" for number, value in entries.items()) or "0 v0"

        program = self._program
        costs = written(dict(enumerate(column.cost for column in program.columns)))
        objective = f"{'maximize' if program.maximize else 'minimize'} {costs} {program.constant:+}"
        sides = [
            f"{written(row.entries)} {relation} {value}" for row in program.rows for relation, value in _sides(row)
        ]
        rows = [f"r{number}: {side}" for number, side in enumerate(sides)]
        bounds = [f"{each.lower} <= v{number} <= {each.upper}" for number, each in enumerate(program.columns)]
        return "\n".join([objective, "subject to", *rows, "bounds", *bounds, "end", ""])
