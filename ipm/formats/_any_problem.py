"""A problem from whatever a caller has at hand."""

import os
import re
from typing import TypeAlias

from ..errors import InputError
from ..problems.model import Model
from ..problems.problem import Problem
from ..problems.standard_form import standard_form
from .examples import example, example_texts
from .reading import parse, read

AnyProblem: TypeAlias = Problem | Model | str | os.PathLike[str]

_FILE_NAME = re.compile(r"[^\n<>=≤≥]*[^\s.]\.[A-Za-z][\w-]*")  # one line with no relation, and with an extension
_ARRAYS = "For arrays, use ipm.Problem.from_linprog(c, A_ub, b_ub, ...) or ipm.Problem.lp(c, A, b)."
_CVXPY = "Use model.solve(solver=CentralPath()), with CentralPath from ipm.bridges.cvxpy."


def as_problem(given: AnyProblem) -> Problem:
    """Return the problem for a text, a path, an example's name or a model. A problem is returned as it is."""
    if isinstance(given, Problem):
        return given
    if isinstance(given, Model):
        return standard_form(given)
    if isinstance(given, os.PathLike):
        return read(given)
    if isinstance(given, str):
        return _from_string(given)
    if type(given).__module__.startswith("cvxpy"):
        raise InputError("A model of CVXPY's is solved through CVXPY.", hint=_CVXPY)
    kinds = "a text, a path, an ipm.Model or an ipm.Problem"
    raise InputError(f"The problem must be {kinds}, but its type is {type(given).__name__}.", hint=_ARRAYS)


def _from_string(text: str) -> Problem:
    if os.path.isfile(text):
        return read(text)
    if text in example_texts() or re.fullmatch(r"[\w-]+", text):  # one word is no problem, so it was meant as a name
        return example(text)
    is_missing_file = _FILE_NAME.fullmatch(text) and not re.match(r"(?i)\s*(min|max)\w*[\s:]", text)
    return read(text) if is_missing_file else parse(text)
