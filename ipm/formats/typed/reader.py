"""Typed problems: the notation of the blackboard. Variables are free unless they are bounded."""

from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np

from ...cones import Orthant, SecondOrder
from ...problems import limits
from ...problems.model import Model
from ..wording import bound_name, listing, relaxation_notices
from . import _other_readings, _slips
from .clauses import Chain, Comparison, chains_of
from .constraints import Draft, compare
from .expressions import CONSTANT, Evaluator, Expression
from .statements import Outline, Statement, outline
from .syntax import tree_of
from .tokens import mistake, word
from .variables import Variables

TYPED_CHARACTERS = 1_000_000  # a character costs far more to parse here than in the file formats


def read_typed(text: str) -> Model:
    limits.require(len(text), TYPED_CHARACTERS, "characters of typed text")
    parts = outline(text)
    reader = _Reader(parts.notices)
    objective = reader.objective(parts.objective)
    for statement in parts.constraints:
        reader.add(statement)
    reader.check_names(parts, objective)
    reader.settle_signs(parts)
    names = tuple(reader.variables.names)
    cost = Draft(None, objective.terms).finished("", len(names))
    constraints = tuple(draft.finished(name, len(names)) for name, draft in reader.drafts)
    constant = float(cost.constant[0])
    notices = reader.notices(parts)
    return Model(names, cost.coefficients[0], constraints, parts.maximize, constant, parts.title, notices)


class _Reader:
    """The variables and the constraints, collected statement by statement."""

    def __init__(self, notices: list[str]) -> None:
        self.variables = Variables()
        self.drafts: list[tuple[str, Draft]] = []
        self._evaluator = Evaluator(self.variables)
        self._notices = notices
        self._integers: dict[str, None] = {}
        self._beyond_bounds: set[int] = set()  # the variables that appear in anything but their own bounds or a norm
        self._norms: list[set[int]] = []
        self._in_objective_or_cone: set[int] = set()
        self._uses_as_unit: Counter[str] = Counter()
        self._height = 0

    def objective(self, statement: Statement) -> Expression:
        objective = self._evaluator.scalar(tree_of(statement.tokens, "objective").children[0])
        self._beyond_bounds.update(objective.terms)
        self._in_objective_or_cone.update(objective.terms)
        return objective

    def add(self, statement: Statement) -> None:
        for chain in chains_of(tree_of(statement.tokens, "clauses"), self._notices):
            for comparison, draft in self._drafts(chain):
                self._keep(statement.label, comparison, draft)
            if any(word(kind).startswith(("int", "bin")) for kind in chain.kinds):
                self._integers |= dict.fromkeys(map(self.variables.name, chain.listed()))

    def _drafts(self, chain: Chain) -> Iterator[tuple[Comparison, Draft]]:
        comparisons = [each for each in chain.comparisons() if not each.is_infinite_bound()]
        needed = {id(node) for each in comparisons for node in (each.left, each.right)} | set(map(id, chain.listed()))
        # Each side is evaluated once, in written order, which is what numbers the variables.
        values = {id(node): self._evaluator.value(node) for side in chain.sides for node in side if id(node) in needed}
        for each in comparisons:
            left, right = (values.get(id(node)) or self._evaluator.value(node) for node in (each.left, each.right))
            yield each, compare(left, each.symbol, right, each.place)

    def _keep(self, label: str, comparison: Comparison, draft: Draft) -> None:
        self._height += draft.height
        line = comparison.place.line
        limits.require(self._height, limits.CONE_DIMENSION, "entries in x", line)
        limits.require(self._height * len(self.variables.names), limits.MATRIX_ENTRIES, "matrix entries", line)
        self.drafts.append((label or comparison.name(self.variables), draft))
        if isinstance(draft.cone, SecondOrder):
            self._norms.append(set(draft.columns))
            self._beyond_bounds.update(k for k, column in draft.columns.items() if np.asarray(column)[0])
        elif not comparison.as_bound():
            self._beyond_bounds.update(draft.columns)
        is_lone_norm = isinstance(draft.cone, SecondOrder) and len(self._named(draft.columns)) == 1
        if draft.cone not in (None, Orthant(1)) and not is_lone_norm:
            self._in_objective_or_cone.update(draft.columns)
        if unit := comparison.possible_unit():
            self._uses_as_unit[self.variables.name(unit)] += 1
        elif letter := comparison._possible_symbol():
            self._uses_as_unit[self.variables.name(letter)] = 1

    def check_names(self, parts: Outline, objective: Expression) -> None:
        """Raise InputError for the slips that only show once every variable is known."""
        names = self.variables.names
        if not names:
            raise mistake(parts.objective.tokens[0], "The problem has no variables.", "Write as in: maximize 3x + 5y")
        limits.require(self._height * len(names), limits.MATRIX_ENTRIES, "matrix entries")
        self._evaluator.check_lookalikes()
        rows, in_objective = [self._named(draft.columns) for _, draft in self.drafts], self._named(objective.terms)
        _slips.check_alphabets(self.variables)
        _slips.check_matrix_form(self.variables, in_objective, rows)
        self.variables.check_products()
        _slips.check_vectors(self.variables, self._named(self._beyond_bounds), map(self._named, self._norms))
        _slips.check_units(self.variables, self._uses_as_unit)
        _slips.check_objective_name(self.variables, parts.objective.label)
        tied = {name for row in rows if len(row) > 1 for name in row}
        _slips.check_objective(self.variables, in_objective, parts.above, tied)

    def _named(self, indices: Iterable[int]) -> list[str]:
        return [self.variables.names[k] for k in indices if k != CONSTANT]

    def settle_signs(self, parts: Outline) -> None:
        """Add the bounds x >= 0 to a LINDO model.

        Elsewhere variables are free, and text in the style of another format gets a notice.
        """
        rows = [draft.columns for _, draft in self.drafts if draft.cone == Orthant(1)]
        bounds = [(k, row) for row in rows for k in row if k != CONSTANT and row[k] > 0 and len(self._named(row)) == 1]
        if _other_readings.is_lindo(parts.lines):
            nonnegative = {k for k, row in bounds if row.get(CONSTANT, 0) <= 0}
            added = [(k, name) for k, name in enumerate(self.variables.names) if k not in nonnegative]
            self.drafts += [(bound_name(name, ">=", 0), Draft(Orthant(1), {k: 1.0})) for k, name in added]
            self._notices.append("This was read as a LINDO model, in which every variable is ≥ 0.")
        else:
            bounded = set(self._named(k for k, _ in bounds))
            free = [name for name in self.variables.names if name not in bounded]
            self._notices += _other_readings.other_defaults(parts.lines, free)

    def notices(self, parts: Outline) -> tuple[str, ...]:
        names, uses = self.variables.names, self.variables.uses
        tokens = [token for statement in (parts.objective, *parts.constraints) for token in statement.tokens]
        found = [*self._notices, *relaxation_notices(list(self._integers))]
        if lonely := [name for k, name in enumerate(names) if uses[name] == 1 and k not in self._in_objective_or_cone]:
            found.append(
                f"Check the spelling of {listing(lonely)}: a name that appears only once is a new, free variable."
            )
        found += [*_other_readings.thousands_points(tokens), *_other_readings.norm_orders(tokens)]
        found += _other_readings.differing_cases(list(filter(self.variables.is_unquoted, names)))
        return tuple(dict.fromkeys(found))
