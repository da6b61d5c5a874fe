"""A text as it was understood, with what was assumed: the last defence against a misread."""

from typing import NamedTuple

import numpy as np

import ipm
from ipm.cones import Orthant, Semidefinite
from ipm.problems._dual import is_sign_bound
from ipm.problems.model import Constraint, Model
from ipm.problems.wording import _counted, is_label

from . import markup
from ._abridged import abridged, first_names
from ._mathematics import sheet
from ._program import Program, is_rewritten, statements
from ._statement import is_short, section

MOST_NAMES = 12
TITLES = {
    "typed": "typed text",
    "mps": "MPS",
    "lp": "CPLEX LP",
    "sdpa": "SDPA",
    "lp_solve": "lp_solve",
    "lindo": "LINDO",
    "cbf": "CBF",
}
NONNEGATIVE_BY_DEFAULT = {"mps", "lp", "lp_solve", "lindo"}


class Reading(NamedTuple):
    """`app/stage/types.js` describes it. Every field is markup."""

    html: str  # the mathematics, or why there is none
    about: str = ""  # the format and the sizes
    marks: str = ""  # apart from the mathematics, so that they stay in sight while it scrolls


def reading_of(model: Model, given: str, detected: str) -> Reading:
    """Return the reading of a model. Its format was `given` by a file's name, or else `detected` in its text."""
    format = _format_in_effect(given or detected, model)
    program = Program(model, defaults=_default_signs(model, format), keeps_wording=False)
    doubts = [_doubt(each) for each in model.notices if each.startswith("Check ")]
    assumed = [_mark("Assumed", markup.sentence(each)) for each in model.notices if not each.startswith("Check ")]
    marks = [*doubts, *_unbounded_variables(program), *assumed, *_other_format(given, detected)]
    is_whole = is_short(model)
    parts = [program.as_written() if is_whole else abridged(program)]
    if is_rewritten(model):
        parts.append(section("Solved as", program.as_solved() if is_whole else _helpers_count(model)))
    return Reading(sheet(*parts), f"{_title(format)}: {_sizes(model)}", "\n".join(marks))


def mistake(failure: ipm.InputError, text: str) -> Reading:
    """Return the reading of a text that was refused: the message, and its place."""
    return Reading(f'<div class="mistake">{markup.error(failure, text)}</div>')


def remark(words: str) -> Reading:
    """Return a sentence of ours in place of a reading."""
    return Reading(f'<p class="absent">{words}</p>')


def _format_in_effect(format: str, model: Model) -> str:
    """Return the format whose defaults hold. The reader of typed text also takes LINDO's plainer models."""
    is_lindo = any(each.startswith("This was read as a LINDO model") for each in model.notices)
    return "lindo" if is_lindo else format


def _title(format: str) -> str:
    return TITLES.get(format, format)


def _sizes(model: Model) -> str:
    constraints = sum(1 if written else len(rows) for written, rows in statements(model))
    return f"{_counted(len(model._own_variables), 'variable')}, {_counted(constraints, 'constraint')}"


def _helpers_count(model: Model) -> str:
    more = _counted(len(model._helpers), "helper variable")
    return f"<p>{_counted(len(model.constraints), 'linear or conic constraint')}, with {more}.</p>"


def _mark(kind: str, words: str) -> str:
    return f'<p class="marked"><b>{kind}:</b> {words}</p>'


def _doubt(notice: str) -> str:
    return f'<p class="marked doubtful"><b class="doubt">Is this what you meant?</b> {markup.sentence(notice)}</p>'


def _other_format(given: str, detected: str) -> list[str]:
    """Return a mark if the format came from a file's name, and the same text in the box would be taken for another."""
    words = f"The file’s name says {_title(given)}. From the box, the same text is read as {_title(detected)}."
    return [] if given in ("", detected) else [_mark("Assumed", words)]


def _default_signs(model: Model, format: str) -> set[Constraint]:
    """Return the bounds x ≥ 0 that hold in this format whether or not the text has them."""
    if format not in NONNEGATIVE_BY_DEFAULT:
        return set()
    signs = [each for each in model.constraints if is_sign_bound(each) and not is_label(each.name)]
    return {each for each in signs if each.coefficients.sum() > 0}


def _unbounded_variables(program: Program) -> list[str]:
    """Return a mark for the user's variables that have no bound, and one for those that have none below."""
    below, above = _bounded(program.model)
    unbounded = [k for k in range(len(program.model._own_variables)) if k not in below]
    kinds = {
        "Free": [program.symbols[k] for k in unbounded if k not in above],
        "No lower bound": [program.symbols[k] for k in unbounded if k in above],
    }
    return [_mark(kind, first_names(symbols, MOST_NAMES)) for kind, symbols in kinds.items() if symbols]


def _bounded(model: Model) -> tuple[set[int], set[int]]:
    """Return the variables that have a bound of their own below, and those that have one above."""
    below: set[int] = set()
    above: set[int] = set()
    for each in model.constraints:
        if isinstance(each.cone, Semidefinite):
            below.update(_matrix_variable(each))
        elif each.cone is None or isinstance(each.cone, Orthant):
            lone = each.coefficients[np.count_nonzero(each.coefficients, axis=1) == 1]
            below.update(np.nonzero(lone > 0 if each.cone else lone)[1].tolist())
            above.update(np.nonzero(lone < 0)[1].tolist())
    return below, above


def _matrix_variable(constraint: Constraint) -> list[int]:
    """Return the entries of X if the constraint is X ⪰ 0, which is to a matrix what x ≥ 0 is to a number."""
    rows, columns = np.nonzero(constraint.coefficients)
    is_one_each = len(set(rows.tolist())) == len(set(columns.tolist())) == len(rows) == len(constraint.constant)
    is_bound = is_one_each and not constraint.constant.any() and constraint.coefficients.min() >= 0
    return columns.tolist() if is_bound else []
