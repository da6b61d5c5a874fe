"""Typed problems: the notation of the blackboard. Variables are free unless they are bounded.

The text is divided into statements, prepared as trees, and evaluated. What is convex but not yet a cone is
reformulated last, so that its helpers come after the user's own variables.
"""

from collections.abc import Iterator
from typing import NamedTuple

from lark import Token

from ...cones import Orthant
from ...problems import limits
from ...problems.model import Model
from ...problems.wording import bound_name, relaxation_notices
from . import _other_readings
from ._algebra.sums import CONSTANT, Expression, real
from ._algebra.tables import Table, terms_in
from ._budget import Budget
from ._comparisons import pairs_of
from ._convex import Reformulation
from ._preparation import Line, Preparation
from ._slips import Usage
from .clauses import Chain, Comparison, chains_of
from .constraints import Draft, _check_relation, _is_conic, _row_name, compare
from .expressions import Evaluator
from .statements import Outline, outline
from .tokens import leaves, word
from .variables import Variables, key_of

TYPED_CHARACTERS = 1_000_000  # a character costs far more to parse here than in the file formats


class _Curved(NamedTuple):
    """A constraint that waits for its reformulation."""

    left: Expression
    symbol: str
    right: Expression
    place: Token


def read_typed(text: str) -> Model:
    limits.require(len(text), TYPED_CHARACTERS, "characters of typed text")
    parts = outline(text)
    reader = _Reader(parts, Budget(len(text)))
    for line in reader.prepared.constraints:
        reader.add(line)
    reader.usage.check(parts)
    reader.settle_signs()
    return reader.model()


class _Reader:
    """The variables and the constraints, collected statement by statement."""

    def __init__(self, parts: Outline, budget: Budget) -> None:
        self._parts, self._notices, self._variables = parts, parts.notices, Variables()
        self._evaluator = Evaluator(self._variables)
        self._budget = self._evaluator._symbols.budget = budget
        self.prepared = Preparation(parts, self._evaluator)
        formula = self.prepared.objective.tree.children[0]
        self._objective = real(self._evaluator.scalar(formula), formula)
        self.usage = Usage(self._evaluator, self._objective)
        self._rows: list[tuple[str, Draft | _Curved]] = []  # a row without a name is named by its numbers
        self._seen: dict[tuple[int, str], Line] = {}
        self._integers: dict[str, None] = {}
        self._height = 0

    def add(self, line: Line) -> None:
        for chain in chains_of(line.tree, self._notices):
            for name, comparison, (left, symbol, right) in self._pairs(chain, line):
                if symbol in "⪰⪯" or left.order or right.order or _is_conic(left, right):
                    draft = compare(left, symbol, right, comparison.place)
                    self._count(draft, comparison.place.line)
                    self._rows.append((name, draft))
                    self.usage.note(comparison, draft)
                else:
                    self._rows.append((name, _Curved(left, symbol, right, comparison.place)))
                    self.usage.note_curved(real(left, comparison.place), real(right, comparison.place))
            if any(word(kind).startswith(("int", "bin")) for kind in chain.kinds):
                self._integers |= dict.fromkeys(map(self._variables.name, chain.listed()))

    def _pairs(self, chain: Chain, line: Line) -> Iterator[tuple[str, Comparison, tuple[Expression, str, Expression]]]:
        comparisons = [each for each in chain.comparisons() if not each.is_infinite_bound()]
        needed = {id(node) for each in comparisons for node in (each.left, each.right)} | set(map(id, chain.listed()))
        # Each side is evaluated once, in written order, which is what numbers the variables.
        values = {id(node): self._evaluator._value(node) for side in chain.sides for node in side if id(node) in needed}
        for each in comparisons:
            _check_relation(each.symbol, each.place)
            written = each.name(self._variables)
            if self._seen.setdefault((line.number, written), line) is not line:  # it does not depend on the index
                continue
            left, right = (values.get(id(node)) or self._evaluator._value(node) for node in (each.left, each.right))
            self._budget.spend((terms_in(left) + terms_in(right)) // 8, each.place)  # a list repeats its other side
            pairs = list(pairs_of(each, left, right, self._evaluator))
            has_data = isinstance(left, Table) or isinstance(right, Table) or self._has_data(each)
            for k, pair in enumerate(pairs, 1):
                is_row = pair[1] not in "⪰⪯" and ((pair[0]._is_affine and pair[2]._is_affine) or len(pairs) > 1)
                label = f"{line.label} {k}" if line.label and len(pairs) > 1 else line.label
                yield label or ("" if has_data and is_row else written), each, pair

    def _has_data(self, comparison: Comparison) -> bool:
        """Return whether the comparison holds a vector, a matrix or a name of data, which its name should not hide."""
        symbols, tokens = self._evaluator._symbols, [*leaves(comparison.left), *leaves(comparison.right)]
        return bool(symbols) and any(each.type == "NAME" and symbols.knows(key_of(each)) for each in tokens)

    def _count(self, draft: Draft, line: int | None) -> None:
        self._height += draft.height
        limits.require(self._height, limits.CONE_DIMENSION, "entries in x", line)
        limits.require(self._height * len(self._variables.names), limits.MATRIX_ENTRIES, "matrix entries", line)

    def settle_signs(self) -> None:
        """Add the bounds x >= 0 to a LINDO model, and where the text says "all variables >= 0".

        Elsewhere variables are free, and text in the style of another format gets a notice.
        """
        names, lines = self._variables.names, self._parts.lines
        rows = [each.columns for _, each in self._rows if isinstance(each, Draft) and each.cone == Orthant(1)]
        bounds = [(k, row) for row in rows for k in row if row.keys() - {CONSTANT} == {k} and row[k] > 0]
        if (is_lindo := _other_readings.is_lindo(lines)) or self.prepared.are_all_nonnegative:
            nonnegative = {k for k, row in bounds if row.get(CONSTANT, 0) <= 0}
            added = [(k, name) for k, name in enumerate(names) if k not in nonnegative]
            self._rows += [(bound_name(name, ">=", 0), Draft(Orthant(1), {k: 1.0})) for k, name in added]
            self._notices += ["This was read as a LINDO model, in which every variable is ≥ 0."] if is_lindo else []
        else:
            bounded = {k for k, _ in bounds}
            self._notices += _other_readings.other_defaults(lines, [n for k, n in enumerate(names) if k not in bounded])

    def model(self) -> Model:
        notices, parts = self._all_notices(), self._parts
        drafts: list[tuple[str, Draft]] = []

        def keep(name: str, draft: Draft) -> None:
            self._count(draft, cones.line)
            drafts.append((name, draft))

        cones = Reformulation(self._variables, keep, self._budget)
        for name, row in self._rows:
            if isinstance(row, Draft):
                drafts.append((name or _row_name(row, cones.names), row))
            else:
                cones.constraint(*row, name)
        objective, written = cones.objective(self._objective, parts.maximize, parts.objective.tokens[0])
        names = tuple(self._variables.names)
        limits.require(self._height * len(names), limits.MATRIX_ENTRIES, "matrix entries")
        cost = Draft(None, objective.terms).finished("", len(names))
        constraints = tuple(draft.finished(name, len(names)) for name, draft in drafts)
        stated = names, cost.coefficients[0], constraints, parts.maximize, float(cost.constant[0]), parts.title
        return Model(*stated, notices, tuple(cones.helpers), written)

    def _all_notices(self) -> tuple[str, ...]:
        tokens, variables = self.prepared.tokens, self._variables
        found = [*self._notices, *self.prepared.notices, *relaxation_notices(list(self._integers))]
        found += [*self.usage.lonely_names(), *self.prepared.unused(), *_other_readings.thousands_points(tokens)]
        for line in (self.prepared.objective, *self.prepared.constraints):
            found += _other_readings.norm_orders(line.tokens, self._evaluator._ordered)
        names = list(filter(variables.is_unquoted, variables.names))
        found += [*_other_readings.differing_cases(names), *_other_readings.primed_products(names)]
        return tuple(dict.fromkeys(found))
