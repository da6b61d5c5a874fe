"""A model as typed text that is read back as the same model."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import numpy as np

from ...arrays import Array
from ...cones import Orthant, SecondOrder, Semidefinite
from ...errors import InputError
from ...problems._dual import _is_linear
from ...problems.model import Constraint, Model
from ...problems.wording import SYMBOLS, decimal_text, is_label, number_text, sum_text
from .clauses import chains_of
from .constraints import compare
from .expressions import Evaluator
from .reader import read_typed
from .syntax import tree_of
from .tokens import find, quoted, tokenize
from .variables import Variables, spellings, vector_lookalikes

_ASCII = {"≤": "<=", "≥": ">=", "⪰": ">>", "⪯": "<<"}


class _Line(NamedTuple):
    text: str
    variable: str = ""  # for a bound without a label, which may share its line with others


def write_typed(model: Model) -> str:
    """Return the model as text. Convex pieces are written as their user meant them, while that gives these numbers."""
    if any(len(each.constant) > 1 for each in model.constraints if _is_linear(each)):
        model = replace(model, constraints=tuple(row for each in model.constraints for row in _single_rows(each)))
    has_matrices = any(isinstance(each.cone, Semidefinite) for each in model.constraints)
    names = spellings(model.variables, has_matrices)
    if model._written_objective or any(each._written for each in model.constraints):
        for text in _texts_with_pieces(model, names):
            if _is_read_as(text, model):
                return text
    lines = list(_grouped([_line(each, model, names) for each in model.constraints]))
    return _framed(model, _objective(model, names, lines), lines)


def _single_rows(constraint: Constraint) -> list[Constraint]:
    """Return a linear constraint row by row. Only a model that was made in Python has several in one."""
    if not _is_linear(constraint):
        return [constraint]
    cone, rows = constraint.cone and Orthant(1), zip(constraint.coefficients, constraint.constant, strict=True)
    return [replace(constraint, cone=cone, coefficients=row[None], constant=value[None]) for row, value in rows]


def _framed(model: Model, objective: str, lines: list[str]) -> str:
    title = [_title(model.title)] if model.title else []
    constraints = ["subject to", *(f"  {line}" for line in lines)] if lines else []
    return "\n".join([*title, f"{'maximize' if model.maximize else 'minimize'} {objective}", *constraints]) + "\n"


def _texts_with_pieces(model: Model, names: list[str]) -> Iterator[str]:
    """Yield the text without the helpers, and then with terms such as 0x that put the variables in their order."""
    found: list[_Line] = []
    for written, group in groupby(model.constraints, lambda each: each._written):
        rows = list(group)
        if not written:
            found += [_line(each, model, names) for each in rows]
        elif written != model._written_objective:
            label = next((f"{_label(each.name)}: " for each in rows if is_label(each.name)), "")
            found.append(_Line(label + _in_ascii(written)))
    lines, own = list(_grouped(found)), names[: len(model._own_variables)]
    costs = [*zip(model.objective.tolist(), own, strict=False), (model.constant, "")]
    objective = model._written_objective or sum_text(term for term in costs if term[0])
    yield _framed(model, objective, lines)
    zeros = sum_text((0.0, name) for name in own)
    yield _framed(model, f"{zeros} + {objective}" if model._written_objective else sum_text(costs), lines)


def _is_read_as(text: str, model: Model) -> bool:
    try:
        read = read_typed(text)
    except InputError:
        return False
    shapes = [(each.variables, [row.cone for row in each.constraints]) for each in (read, model)]
    numbers = [(each.objective, each.constant, *each.stack(list(each.constraints))) for each in (read, model)]
    pairs = zip(*numbers, strict=True)
    return shapes[0] == shapes[1] and all(np.allclose(one, other, rtol=1e-12, atol=0) for one, other in pairs)


def _label(name: str) -> str:
    return name if _is_plain(name) else quoted(name)


def _title(title: str) -> str:
    needs_mark = title.lower().startswith("title") or find(tokenize(title), "KIND")
    return title if _is_plain(title) and not needs_mark else f"title: {quoted(title)}"


def _is_plain(text: str) -> bool:
    """Return whether a title or a label needs no quotes."""
    is_words = re.fullmatch(r"\w[\w.'()-]*(,? [\w.'()-]+)*", text) and text.count("(") == text.count(")")
    return bool(is_words) and not find(tokenize(text), "SENSE", "SUBJECT_TO", "AND")


def _objective(model: Model, names: list[str], lines: list[str]) -> str:
    """Return the objective as text.

    Variables are numbered as they appear, so terms such as 0x are written where the order needs them.
    """
    count = int(np.flatnonzero(model.objective).max(initial=-1)) + 1
    known = set(names)
    later = [str(token) for token in tokenize("\n".join(lines)) if token in known]
    # The reader questions a name such as xy, x beside x1, or one that is used once, unless the objective lists it.
    doubtful = {name for name in names if name.startswith('"')} | vector_lookalikes(model.variables).keys()
    uses, cones = Counter(later), [each for each in model.inequalities if not each.is_linear_inequality]
    is_in_a_cone = np.count_nonzero(model.stack(cones)[0], axis=0)
    doubtful |= {name for name, is_in in zip(names, is_in_a_cone, strict=True) if uses[name] == 1 and not is_in}
    if doubtful & set(names[count:]) or list(dict.fromkeys([*names[:count], *later])) != names:
        count = len(names)
    terms = list(zip(model.objective[:count].tolist(), names, strict=False))
    return sum_text([*terms, (model.constant, "")] if model.constant else terms)


def _line(constraint: Constraint, model: Model, names: list[str]) -> _Line:
    """Return the line for one constraint.

    A constraint without a label keeps the form that its user gave it, for as long as its numbers are the same.
    """
    if is_label(constraint.name):
        return _Line(f"{_label(constraint.name)}: {_constraint(constraint, names)}")
    if constraint.cone is None or constraint.is_linear_inequality:
        left, relation, right = _linear(constraint, names)
        if constraint.name == f"{left} {SYMBOLS[relation]} {right}" or not _name_is_current(constraint, model):
            is_bound = relation != "=" and left in names
            return _Line(f"{relation} {right}", left) if is_bound else _Line(f"{left} {relation} {right}")
    elif not _name_is_current(constraint, model):
        return _Line(_constraint(constraint, names))
    return _Line(_in_ascii(constraint.name))


def _in_ascii(name: str) -> str:
    return re.sub(r'("[^"]*")|([≤≥⪰⪯])', lambda match: match[1] or _ASCII[match[2]], name)


def _grouped(lines: list[_Line]) -> Iterator[str]:
    for (text, is_bound), run in groupby(lines, lambda line: (line.text, bool(line.variable))):
        variables = [line.variable for line in run]
        yield from [f"{', '.join(variables)} {text}"] if is_bound else [text] * len(variables)


def _name_is_current(constraint: Constraint, model: Model) -> bool:
    """Return whether the name, which is how the user wrote the constraint, still gives exactly its numbers."""
    variables, tokens = Variables(model.variables), tokenize(constraint.name)
    if not tokens:
        return False
    try:
        chains = chains_of(tree_of(tokens, "clauses"), [])
        comparison, *others = [each for chain in chains for each in chain.comparisons()]
        left, right = map(Evaluator(variables).value, (comparison.left, comparison.right))
        read = compare(left, comparison.symbol, right, comparison.place).finished("", len(variables.names))
    except InputError:
        return False
    same_rows = np.array_equal(read.coefficients, constraint.coefficients)
    return (
        not others and read.cone == constraint.cone and same_rows and np.array_equal(read.constant, constraint.constant)
    )


def _constraint(constraint: Constraint, names: list[str]) -> str:
    cone, table = constraint.cone, np.column_stack([constraint.coefficients, constraint.constant])
    if cone is None or constraint.is_linear_inequality:
        return " ".join(_linear(constraint, names))
    if isinstance(cone, SecondOrder):
        limit, *entries = (sum_text(_terms(row, [*names, ""])) for row in table)
        # A lone 2t could be taken for two tonnes.
        limit = re.sub(r"^([\d.]+)(?: |(?![eE]))(?=[^\W\d]\w*$)", r"\1*", limit)
        return f"norm({', '.join(entries)}) <= {limit}"
    assert isinstance(cone, Semidefinite)
    return f"{_matrix(cone, table, names)} >> 0"


def _terms(row: Array, names: list[str]) -> list[tuple[float, str]]:
    return [(float(row[k]), names[k]) for k in np.flatnonzero(row)]


def _linear(constraint: Constraint, names: list[str]) -> tuple[str, str, str]:
    relation = _relation(constraint)
    sign = -1.0 if relation == "<=" else 1.0
    terms, bound = _terms(sign * constraint.coefficients[0], names), -sign * float(constraint.constant[0])
    is_bound = [value for value, _ in terms] == [1.0]
    return sum_text(terms), relation, decimal_text(bound) if is_bound else number_text(bound)


def _relation(constraint: Constraint) -> str:
    """Return <=, >= or = for a linear constraint."""
    if constraint.cone is None:
        return "="
    return "<=" if constraint._side < 0 else ">="


def _matrix(cone: Semidefinite, table: Array, names: list[str]) -> str:
    real, imaginary = [*names, ""], [*(f"i*{name}" for name in names), "i"]
    upper = list(zip(*np.triu_indices(cone.order), strict=True))
    above = [(i, j) for i, j in upper if i < j and cone.hermitian]
    entries: list[list[list[tuple[float, str]]]] = [[[] for _ in range(cone.order)] for _ in range(cone.order)]
    for (i, j), row in zip(upper, table, strict=False):
        entries[i][j] = [(value if i == j else _unscaled(value), name) for value, name in _terms(row, real)]
        entries[j][i] = list(entries[i][j])
    for (i, j), row in zip(above, table[len(upper) :], strict=True):
        terms = [(_unscaled(value), name) for value, name in _terms(row, imaginary)]
        entries[i][j] += terms
        entries[j][i] += [(-value, name) for value, name in terms]
    if cone.hermitian and not table[len(upper) :].any():
        entries[0][0].append((0.0, "i"))  # keeps the cone complex
    rows = [f"[{', '.join(map(sum_text, row))}]" for row in entries]
    return "[" + (", " if sum(map(len, rows)) < 80 else ",\n   ").join(rows) + "]"


def _unscaled(packed: float) -> float:
    """Return the shortest entry that packing, a multiplication by sqrt 2, rounds to this coordinate."""
    entry = packed / np.sqrt(2)
    candidates = [entry, np.nextafter(entry, -np.inf), np.nextafter(entry, np.inf)]
    return float(min(candidates, key=lambda value: (value * np.sqrt(2) != packed, len(number_text(value)))))
