"""From statements to trees that can be evaluated: data are read, shorthand is written out, and vectors are sized."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from lark import Token, Tree

from ...problems import limits
from ...problems.wording import excerpt, listing
from ._algebra.sums import Expression, depth_of
from ._algebra.tables import cells_of
from ._definitions import Definition, data_in, without_arguments
from ._families import enter_families
from ._shapes import Shapes
from ._shorthand import glued, ranges, series
from ._shorthand.indices import Families, index_letters, indexed, split_factors
from ._shorthand.memberships import Declaration, without_memberships
from ._shorthand.operators import with_operators
from ._trees import is_semidefinite
from .expressions import Evaluator
from .statements import Outline
from .syntax import _parsed
from .tokens import _depths, _spelled, find, mistake, word
from .variables import key_of

_ALL_VARIABLES = re.compile(r"all (the )?(decision )?var(iable)?s (are )?(≥ 0|nonnegative|non - negative)")
_SIGNS_OF_TABLES = ("OPEN_LIST", "TRANSPOSE", "FUNCTION", "OPEN_ANGLE")


@dataclass(frozen=True)
class Line:
    """The objective, the formula of a definition, or some constraints."""

    tokens: list[Token]
    role: str  # objective, definition or clauses
    label: str = ""
    number: int = 0  # of its statement, which a range makes into several lines

    @cached_property
    def tree(self) -> Tree[Token]:
        if self.role == "definition":
            return Tree("definition", _parsed(self.tokens, "objective", is_data=True).children)
        return _parsed(self.tokens, self.role)

    @cached_property
    def has_ranges(self) -> bool:
        """Whether there may be a range, a sum or an ellipsis to write out."""
        return series.has_series(self.tokens) or bool(index_letters(self.tokens))

    @cached_property
    def may_have_tables(self) -> bool:
        """Whether a name here may be a vector or a matrix. Within square brackets, none is found to be one."""
        outside = [token for token, level in zip(self.tokens, _depths(self.tokens), strict=True) if not level]
        is_closed = all(token.type in ("OPEN_LIST", "CLOSE_LIST", "RELATION", "NUMBER") for token in outside)
        has_signs = find(self.tokens, *_SIGNS_OF_TABLES) or is_semidefinite(outside) or _has_pairs(self.tokens)
        return bool(has_signs) and not is_closed

    def with_tokens(self, tokens: list[Token]) -> "Line":
        return self if tokens == self.tokens else replace(self, tokens=tokens)


class Preparation:
    """The passes, in their order. Each takes all lines, because a later one may tell what an earlier name means."""

    def __init__(self, parts: Outline, evaluator: Evaluator) -> None:
        self._evaluator, self._symbols = evaluator, evaluator._symbols
        self._declarations: list[Declaration] = []
        self.notices: list[str] = []
        self.are_all_nonnegative = False
        lines = self._lines(parts)
        self.tokens = [token for line in lines for token in line.tokens]
        self._keys = {key_of(token) for token in set(self.tokens) if token.type == "NAME"}
        lines = [self._split(line) for line in self._with_entries(lines) if not self._read_as_data(line)]
        self._declare()
        self._find_shapes([line for line in lines if not self._has_shorthand(line)])
        lines = [self._split(line, is_last=True) for line in self._all_written_out(lines)]
        self._settle(lines)
        for line in lines:
            if line.role == "definition":
                self._define(line)
        self.objective, *self.constraints = (line for line in lines if line.role != "definition")

    def unused(self) -> Iterator[str]:
        """Yield a notice for the data that were never asked for. Call when all lines have been evaluated."""
        if names := [name for name in self._symbols.values if name not in self._symbols.used]:
            yield f"Check {listing(names)}: given, but never used in the problem."

    def _lines(self, parts: Outline) -> list[Line]:
        definitions, lines = list(parts._definitions), [Line(parts.objective.tokens, "objective")]
        for number, statement in enumerate(parts.constraints, 1):
            found, tokens = data_in(statement.tokens)
            definitions += found
            if _ALL_VARIABLES.fullmatch(" ".join(ranges.plain(tokens[:9]))):
                self.are_all_nonnegative = True
            elif tokens:
                has_all = word(tokens[0]) == "all" and find(tokens[1:2], "NAME")  # all x_i >= 0
                tokens = without_memberships(tokens[1:] if has_all else tokens, self._declarations)
                lines.append(Line(tokens, "clauses", statement.label, number))
        lines += map(self._awaited, definitions)
        heads = {str(each.name): each.arguments for each in definitions if each.arguments}
        return [replace(each, tokens=with_operators(without_arguments(each.tokens, heads))) for each in lines]

    def _awaited(self, definition: Definition) -> Line:
        name = definition.name
        if key_of(name) in self._symbols.awaited:
            raise mistake(name, f"{excerpt(name)} is defined twice.", "Keep one of the two, or rename the other.")
        self._symbols.awaited.add(key_of(name))
        return Line(definition.body, "definition", key_of(name))

    def _with_entries(self, lines: list[Line]) -> list[Line]:
        """Return the lines with x(1) as an entry, where x is surely a vector or has other such entries."""
        calls = Counter(
            str(a) for a, b in zip(self.tokens, self.tokens[1:], strict=False) if b == "(" and a.type == "NAME"
        )
        if not calls:
            return lines
        has_tables = find(self.tokens, *_SIGNS_OF_TABLES) or self._declarations or is_semidefinite(self.tokens)
        numbers = {line.label for line in lines if line.role == "definition" and len(line.tokens) == 1}

        def has_entries(name: str) -> bool:
            is_vector = bool(has_tables) or f"{name}1" in self._keys or calls[name] > 1
            return is_vector and key_of(name) not in numbers

        return [line.with_tokens(glued.with_round_indices(line.tokens, has_entries)) for line in lines]

    def _read_as_data(self, line: Line) -> bool:
        """Evaluate a definition if it holds only numbers and earlier data, and return whether it did."""
        if line.role != "definition":
            return False
        line = self._split(line)
        keys = {key_of(token) for token in line.tokens if token.type == "NAME"}
        if series.has_series(line.tokens) or not all(key == "i" or key in self._symbols.values for key in keys):
            return False
        self._define(line)
        return True

    def _define(self, line: Line) -> None:
        value = self._evaluator._value(line.tree.children[0])
        limits.require(max(map(depth_of, cells_of(value))), limits.NESTING, "nested functions", line.tokens[0].line)
        self._symbols.values[line.label] = value

    def _declare(self) -> None:
        for name, is_matrix, size in self._declarations:
            given = self._symbols.values.get(size)
            if isinstance(given, Expression) and given.is_number:
                self._symbols.used.add(size)
                size = f"{given.constant:.9g}"
            if size.isdecimal() and int(size) and not self._symbols.knows(key_of(name)):
                (self._symbols.add_matrix if is_matrix else self._symbols.add_vector)(name, int(size))

    def _has_shorthand(self, line: Line) -> bool:
        return line.has_ranges or bool(self._free_indices(line))

    def _split(self, line: Line, is_last: bool = False) -> Line:
        """Return the line with its products as separate names. The words of a range are left until it is gone."""
        tokens = line.tokens
        if self._symbols and (is_last or not self._has_shorthand(line)):
            tokens = glued.split_at_data(tokens, self._symbols.knows)
        if is_semidefinite(tokens):
            tokens = glued.split_at_identity(tokens, self._keys, has_data=bool(self._symbols))
        if is_last and find(tokens, "CARET", "SUPERSCRIPT"):
            tokens = glued.split_at_variables(tokens, self._keys)
        return line.with_tokens(tokens)

    def _free_indices(self, line: Line) -> list[str]:
        """Return the letters that index data or a vector, as in x_i <= u_i."""
        names = filter(None, (indexed(token, "ijk") for token in set(line.tokens))) if self._symbols else ()
        tables = [name for name in names if self._symbols.shape(name.stem)]
        return sorted({letter for name in tables for letter, _ in name.indices if letter})

    def _all_written_out(self, lines: list[Line]) -> list[Line]:
        """Return the lines without shorthand. "For all i" must also cover the names that later lines bring in."""
        if not any(map(self._has_shorthand, lines)):
            return lines
        families = Families(self._symbols, (token for line in lines for token in line.tokens))
        count, written = len(families), [each for line in lines for each in self._written_out(line, families)]
        if families.was_asked and len(families) > count:
            return [each for line in lines for each in self._written_out(line, families)]
        return written

    def _written_out(self, line: Line, families: Families) -> Iterator[Line]:
        if not self._has_shorthand(line):
            yield line
            return
        for values, tokens in ranges.written_out(split_factors(line.tokens), families):
            tokens = series.without_dots(series.without_sums(tokens, families), families)
            families.note(tokens)
            each = replace(line, tokens=tokens, label=f"{line.label} {values}".strip() if line.label else "")
            if line.role != "clauses" and (values or self._free_indices(each)):
                raise mistake(tokens[0], "An index is left open here.", "Sum over it, as in ∑_i c_i x_i.")
            if letters := self._free_indices(each):  # nobody means a new variable by x_i where x is a vector
                tokens = [*tokens, *_spelled(f"∀ {', '.join(letters)}", tokens[-1])]
                yield from (replace(each, tokens=part) for _, part in ranges.written_out(tokens, families))
            else:
                yield each

    def _find_shapes(self, lines: list[Line]) -> Shapes | None:
        if not (self._symbols or self._declarations or any(line.may_have_tables for line in lines)):
            return None
        matrices = [each.name for each in self._declarations if each.is_matrix]
        shapes = Shapes(self._symbols, [line.tree for line in lines], matrices)
        shapes.settle()
        return shapes

    def _settle(self, lines: list[Line]) -> None:
        names = [token for line in lines for token in line.tokens if token.type in ("NAME", "QUOTED")]
        for name in names:
            if name.type == "NAME" and re.search("[-+]", name):
                raise mistake(name, f"The index of {excerpt(name)} is no number.", "Add a range, as in i = 1, ..., 4.")
        shapes = self._find_shapes(lines)
        if found := list(enter_families(self._symbols, [line.tree for line in lines], names)):
            self.notices += found
            shapes = self._find_shapes(lines)
        self.notices += shapes.finish(names) if shapes else []


def _has_pairs(tokens: list[Token]) -> bool:
    """Return whether there may be a point such as (3, 4): a comma, and a bracket that is not a norm's."""
    return "," in tokens and sum(token == "(" for token in tokens) > sum(token.type == "NORM" for token in tokens)
