"""Names in typed text that would be read as new variables, but are surely meant as something else."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

import numpy as np
from lark import Token

from ...cones import Orthant, SecondOrder
from ...problems.wording import excerpt, listing
from ._algebra.sums import CONSTANT, Expression, parts_of
from .clauses import Comparison
from .constraints import Draft
from .expressions import Evaluator
from .statements import Outline
from .tokens import find, mistake, word
from .variables import Variables, _in_latin, key_of, vector_lookalikes

_MATRIX_PRODUCT = re.compile(r"[A-Z](?:eq|ub|['′T])?([a-z])")


class Usage:
    """Where each variable appears. Some slips only show once that is known of all."""

    def __init__(self, evaluator: Evaluator, objective: Expression) -> None:
        self._evaluator, self._variables = evaluator, evaluator.variables
        self._objective = _variables_in(objective)
        self._rows: list[set[int]] = []
        self._beyond_bounds = set(objective.terms)  # those that appear in anything but their own bounds or a norm
        self._norms = [] if objective._is_affine else [self._objective]
        self._in_objective_or_cone = set(self._objective)
        self._uses_as_unit: Counter[str] = Counter()

    def note(self, comparison: Comparison, draft: Draft) -> None:
        used = draft.columns.keys() - {CONSTANT}
        self._rows.append(used)
        if isinstance(draft.cone, SecondOrder):
            self._norms.append(used)
            self._beyond_bounds.update(k for k, column in draft.columns.items() if np.asarray(column)[0])
        elif not comparison.as_bound():
            self._beyond_bounds.update(used)
        is_lone_norm = isinstance(draft.cone, SecondOrder) and len(used) == 1
        if draft.cone not in (None, Orthant(1)) and not is_lone_norm:
            self._in_objective_or_cone.update(used)
        if unit := comparison.possible_unit():
            self._uses_as_unit[self._variables.name(unit)] += 1
        elif letter := comparison._possible_symbol():
            self._uses_as_unit[self._variables.name(letter)] = 1

    def note_curved(self, left: Expression, right: Expression) -> None:
        used = _variables_in(left) | _variables_in(right)
        self._rows.append(used)
        self._norms.append(used)
        self._beyond_bounds.update(left.terms, right.terms)
        self._in_objective_or_cone.update(used if len(used) > 1 else ())

    def check(self, parts: Outline) -> None:
        """Raise InputError for the first slip."""
        variables, objective, rows = self._variables, self._named(self._objective), list(map(self._named, self._rows))
        if not variables.names:
            raise mistake(parts.objective.tokens[0], "The problem has no variables.", "Write as in: maximize 3x + 5y")
        self._evaluator.check_lookalikes()
        check_alphabets(variables)
        check_matrix_form(variables, objective, rows)
        variables.check_products()
        check_symbolic(variables, [*map(self._named, self._norms), *rows])
        check_vectors(variables, self._named(self._beyond_bounds), map(self._named, self._norms))
        check_units(variables, {name: count for name, count in self._uses_as_unit.items() if name in variables.first})
        check_objective_name(variables, parts.objective.label)
        check_objective(variables, objective, parts.above, {name for row in rows if len(row) > 1 for name in row})

    def lonely_names(self) -> Iterator[str]:
        """Yield a notice for the variables that are written once, in a linear constraint."""
        entries = {key_of(name) for rows in self._evaluator._symbols.arrays.values() for row in rows for name in row}
        others = self._named(set(range(len(self._variables.names))) - self._in_objective_or_cone)
        if lonely := [name for name in others if self._variables.uses[name] == 1 and key_of(name) not in entries]:
            yield f"Check the spelling of {listing(lonely)}: a name that appears only once is a new, free variable."

    def _named(self, indices: Iterable[int]) -> list[str]:
        return [self._variables.names[k] for k in sorted(indices) if k != CONSTANT]


def _variables_in(expression: Expression) -> set[int]:
    return {k for part in parts_of(expression) for k in part.terms} - {CONSTANT}


def check_alphabets(variables: Variables) -> None:
    """Raise InputError if a name only looks like another name, or like an exponent.

    A Cyrillic х looks like x, and the е of 1е3 like an exponent.
    """
    first: dict[str, str] = {}
    for name in filter(variables.is_unquoted, variables.names):
        latin = _in_latin(key_of(name))
        other = first.setdefault(latin, name)
        odd = next((each for each in (name, other) if _in_latin(key_of(each)) != key_of(each)), "")
        if odd and (other != name or re.fullmatch(r"[eE]\d+", latin)):
            letter = next(each for each in key_of(odd) if _in_latin(each) != each)
            alphabet = "Greek" if letter < "\u0400" else "Cyrillic"
            message = f"{excerpt(odd)} only looks like {excerpt(latin)}: its {letter} is a {alphabet} letter."
            raise mistake(variables.first[odd], message, "Type it again in Latin letters, or keep to one alphabet.")


def check_matrix_form(variables: Variables, objective: Collection[str], rows: Sequence[Collection[str]]) -> None:
    """Raise InputError if a name looks like a matrix times a vector.

    Without data, Ax = b would tie one new variable to another. `rows` has the names in each constraint.
    """
    for row in rows:
        for name in filter(variables.is_unquoted, row):
            if name in objective or not (product := _MATRIX_PRODUCT.fullmatch(name)):
                continue
            has_vector = any(variables.uses[each] == 1 and re.fullmatch("[a-z](eq|ub)?", each) for each in row)
            has_cost = len(objective) == 1 and re.fullmatch(f"[a-z]['′Tᵀ]?{product[1]}", min(objective))
            if has_cost or (has_vector and product[1] in variables.uses):
                message = f"{excerpt(name)} looks like a matrix times a vector, but no data are given for them."
                raise mistake(
                    variables.first[name], message, "Give them on lines such as A = [1 2; 3 4], or write out each row."
                )


def check_symbolic(variables: Variables, rows: Iterable[Sequence[str]]) -> None:
    """Raise InputError for the Ax of ||Ax - b|| and the a11x1 of a11x1 <= b1, if neither they nor b appear again."""
    for row in rows:
        lonely = [name for name in filter(variables.is_unquoted, row) if variables.uses[name] == 1]
        has_data = any(re.fullmatch(r"[bdhy]\d*", key_of(name)) for name in lonely)
        for name in (each for each in lonely if has_data and re.fullmatch(r"[AG][xw]|a[\d,]+x\d+", key_of(each))):
            message = f"{excerpt(name)} looks like data times a variable, but no data are given."
            raise mistake(
                variables.first[name], message, "Give them on a line such as A = [1 2; 3 4], or write numbers."
            )


def check_vectors(variables: Variables, beyond_bounds: Iterable[str], norms: Iterable[Iterable[str]]) -> None:
    """Raise InputError if x seems to stand for x1, x2, ... But in norm(x, x1), x is plainly meant as a number.

    `beyond_bounds` has the names that appear in anything but their own bounds or a norm; `norms` those in each norm.
    """
    families = vector_lookalikes(variables.names)
    beyond = set(beyond_bounds)
    for entries in map(set, norms):
        beyond |= {name for name in entries if entries.intersection(families.get(name, ()))}
    variables.check_vectors([name for name in families if name not in beyond])


def check_units(variables: Variables, uses_as_unit: Mapping[str, int]) -> None:
    """Raise InputError if a name only ever stands where a unit would, as in x <= 40 hours."""
    for name, count in uses_as_unit.items():
        if count >= variables.uses[name]:  # one unit may serve a whole list, as in x, y <= 4 kg
            hint = f"Leave units out, or put a # before them. If it is a variable, write as in 2*{name}."
            raise mistake(variables.first[name], f"{excerpt(name)} looks like a unit, not a variable.", hint)


def check_objective_name(variables: Variables, name: str) -> None:
    """Raise InputError if the z of "max z = ..." is also used as a variable."""
    if variables.is_unquoted(name):
        message = f"{excerpt(name)} names the objective, and is also used as a variable."
        hint = f"Rename one of them, or make {name} the objective and give '{name} = ...' a line of its own."
        raise mistake(variables.first[name], message, hint)


def check_objective(variables: Variables, objective: Sequence[str], title: Sequence[Token], tied: set[str]) -> None:
    """Raise InputError if a name in the objective, tied to no other, may stand for a formula that was not read."""
    words = [key_of(word(token)) for token in title]
    others = {key_of(word(name)) for name in variables.names if name not in objective}
    formula = next((k for k, each in enumerate(words) if each in others), 0)
    labels = words[:formula] if find(title, "SIGN", "NUMBER") else []
    for name in filter(variables.is_unquoted, objective):
        is_label = name not in tied and key_of(word(name)) in labels and (len(objective) == 1 or ":" in labels)
        is_word = len(objective) == 1 and len(name) > 1 and name.isalpha() and variables.uses[name] == 1 and others
        if is_label or is_word:
            where = "; the line above was taken for a title" if is_label else ""
            message = f"The objective names {excerpt(name)}, which no constraint ties to the other variables{where}."
            raise mistake(
                variables.first[name], message, f"Put its formula in the objective: maximize {name} = 3x + 5y"
            )
