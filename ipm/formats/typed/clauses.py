"""Lists and chains: "0 <= x, y <= 4" stands for four comparisons. Each comparison gets a name here."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from lark import Token, Tree

from ...problems import limits
from ...problems.wording import SYMBOLS, bound_name, excerpt
from .expressions import number_of, sign_of
from .syntax import KIND_HINT
from .tokens import _ENDS_OF_OPERANDS, VARIABLE, Node, is_a, leaves, mistake, relation, touching, word
from .variables import Variables

_MIRRORED = {"≤": "≥", "≥": "≤", "=": "=", "<": ">", ">": "<"}
_ASCII = {symbol: text for text, symbol in SYMBOLS.items()}
# O is typed for a zero. 2t and 2x1 are multiples.
_UNIT = re.compile(r"[^\W\d_]{2,}|[ghkKlLmMsO]|(ft|in|yd|[cdkm]?m)[23]")
_LONGEST_REPEATED = 20  # tokens


class Comparison(NamedTuple):
    left: Node
    symbol: str
    right: Node
    place: Token

    def as_bound(self) -> tuple[Token, str, float] | None:
        """Return the variable, the relation and the number, if the comparison holds nothing else."""
        for variable, symbol, other in (self[:3], (self.right, _MIRRORED.get(self.symbol), self.left)):
            value = _plain_number(other)
            if isinstance(variable, Token) and variable.type in VARIABLE and symbol in _MIRRORED and value is not None:
                return variable, str(symbol), value
        return None

    def is_infinite_bound(self) -> bool:
        bound = self.as_bound()
        return bound is not None and bound[1] != "=" and bound[2] * (1 if bound[1] in "≤<" else -1) >= limits.MAGNITUDE

    def possible_unit(self) -> Token | None:
        """Return the "hours" of "x <= 40 hours", or the "kg" of "x <= 30kg" and of "30kg >= x"."""
        right, left = _quantity(self.right), _quantity(self.left)
        if right and not touching(*right):
            return right[1]
        beside_variables = [] if _is_numeric(self.left) or _is_numeric(self.right) else [right, left]
        return next((each[1] for each in beside_variables if each and _UNIT.fullmatch(each[1])), None)

    def _possible_symbol(self) -> Token | None:
        """Return the "t" of "x <= 12t". It is a unit only if it appears nowhere else: then it would limit nothing."""
        right = None if _is_numeric(self.left) else _quantity(self.right)
        return right[1] if right and re.fullmatch("[a-tA-W]", right[1]) else None

    def name(self, variables: Variables) -> str:
        if bound := self.as_bound():
            return bound_name(variables.name(bound[0]), _ASCII[bound[1]], bound[2])
        return f"{_compact(self.left, variables)} {self.symbol} {_compact(self.right, variables)}"


@dataclass
class Chain:
    """Sides with relations between them. A side is one expression, or a list of variables."""

    sides: list[list[Node]]
    relations: list[Token] = field(default_factory=list)
    kinds: list[Token] = field(default_factory=list)  # words such as "free" or "integer"

    def listed(self) -> list[Token]:
        """Return the variables that stand alone on a side."""
        return [node for side in self.sides for node in side if isinstance(node, Token) and node.type in VARIABLE]

    def comparisons(self) -> Iterator[Comparison]:
        symbols = [relation(token) for token in self.relations]
        if {"≤", "≥"} <= set(symbols) or {"⪯", "⪰"} <= set(symbols):
            hint = "Write as in 0 <= x <= 4, or give each constraint its own line."
            raise mistake(self.relations[-1], "The inequalities of this chain point in different directions.", hint)
        sides, symbols = (self.sides[1:], ["="]) if self._is_equation(symbols) else (self.sides, symbols)
        for (lefts, rights), symbol, place in zip(pairwise(sides), symbols, self.relations, strict=False):
            shorter, longer = sorted((lefts, rights), key=len)
            _check_list(shorter, longer, place)
            yield from (Comparison(left, symbol, right, place) for left in lefts for right in rights)
        for kind in self.kinds:
            yield from _implied_bounds(kind, self.listed())

    def _is_equation(self, symbols: list[str]) -> bool:
        """Return whether the chain is an equation such as 2 <= x <= 2.

        As two inequalities it would leave the problem no interior.
        """
        if symbols not in (["≤", "≤"], ["≥", "≥"]):
            return False
        value = _plain_number(self.sides[0][0])
        return value is not None and value == _plain_number(self.sides[2][0])


def chains_of(tree: Tree[Token], notices: list[str]) -> list[Chain]:
    """Return the chains of one statement.

    A comma either lists variables or separates two constraints; what stands beside it tells which.
    """
    clauses = [_chain(clause) for clause in tree.children if isinstance(clause, Tree)]
    if not clauses[0].sides:
        raise mistake(tree, f"{excerpt(clauses[0].kinds[0])} must follow its variables.", KIND_HINT)
    chains = clauses[:1]
    for clause in clauses[1:]:
        last = chains[-1]
        if clause.sides and not _shares_list(last, clause):
            chains.append(clause)
            continue
        if last.relations and clause.relations:
            notices.append(f"On line {clause.relations[0].line}, both bounds apply to every variable of the list.")
        last.sides[-1] += clause.sides[0] if clause.sides else []
        last.sides += clause.sides[1:]
        last.relations += clause.relations
        last.kinds += clause.kinds
    for chain in chains:
        _check_complete(chain)
        _check_separated(chain, notices)
    return chains


def _chain(clause: Tree[Token]) -> Chain:
    tokens = [node for node in clause.children if isinstance(node, Token)]
    sides = [[node] for node in clause.children if not is_a(node, "RELATION", "KIND")]
    return Chain(sides, [t for t in tokens if t.type == "RELATION"], [t for t in tokens if t.type == "KIND"])


def _shares_list(last: Chain, clause: Chain) -> bool:
    if last.kinds or not (is_a(last.sides[-1][-1], *VARIABLE) and is_a(clause.sides[0][0], *VARIABLE)):
        return False
    if not last.relations:
        return True
    if len(last.relations) > 1 or not _is_numeric(last.sides[0][0]) or relation(last.relations[0]) == "=":
        return False
    if not clause.relations:
        return not clause.kinds
    same_direction = [relation(token) for token in clause.relations] == [relation(last.relations[0])]
    return same_direction and _is_numeric(clause.sides[1][0])


def _check_complete(chain: Chain) -> None:
    first = chain.sides[0][0]
    if chain.kinds and not chain.listed():
        raise mistake(chain.kinds[0], f"{excerpt(chain.kinds[0])} must follow its variables.", KIND_HINT)
    if not chain.relations and not chain.kinds:
        hint = "A constraint needs <=, >= or =. To wrap a line, end it with its + or - sign. A remark begins with #."
        if word(leaves(first)[0]) in ("bounds", "general", "generals", "binaries"):
            hint = "A typed problem has no sections. A file in the LP format must have End as its last line."
        raise mistake(first, "This is not a constraint: it has no relation.", hint)


def _check_separated(chain: Chain, notices: list[str]) -> None:
    """Raise InputError if two constraints seem to run together.

    Without its comma, "x >= 0  y >= 0" would be read as a chain around 0y. But a constraint seldom ends in a
    variable or begins with a lone -t, so "-t <= 2 a + b <= t" is a chain.
    """
    for before, side, after in zip(chain.sides, chain.sides[1:], chain.sides[2:], strict=False):
        tokens = leaves(side[0])
        first, *rest = tokens[tokens[0].type == "SIGN" :]
        runs_on = (
            first.type == "NUMBER" and rest and not touching(first, rest[0]) and not is_a(rest[0], "TIMES", "OVER")
        )
        if not runs_on or _is_numeric(before[0]) or _is_numeric(side[0]):
            continue
        if word(rest[0]) == "or":
            raise mistake(rest[0], "'Or' does not describe a convex set.", "Solve once with each of the two.")
        outer = [{str(token) for token in leaves(each[0]) if token.type in VARIABLE} for each in (before, after)]
        is_negated = [token.type for token in leaves(before[0])] == ["SIGN", "NAME"]
        is_one_space = (rest[0].start_pos or 0) - (first.end_pos or 0) == 1
        is_mirrored = outer[0] == outer[1] and outer[0].isdisjoint(rest)
        if not number_of(first) or not (is_mirrored or (is_one_space and (outer[1] or is_negated))):
            hint = "Put a comma between two constraints, or brackets around the middle of a chain."
            raise mistake(rest[0], "A second constraint may begin here.", hint)
        if not is_mirrored:
            notices.append(
                f"Check line {first.line}: it was read as a chain. For two constraints, put a comma after {first}."
            )


def _check_list(shorter: list[Node], longer: list[Node], place: Token) -> None:
    """Raise InputError unless a list of variables faces one short expression.

    The other side is repeated for each variable of a list.
    """
    if len(shorter) > 1 or (len(longer) > 1 and len(leaves(shorter[0])) > _LONGEST_REPEATED):
        message = "A list of variables can only be compared with one short expression."
        raise mistake(place, message, "Give each constraint its own line.")


def _implied_bounds(kind: Token, variables: list[Token]) -> Iterator[Comparison]:
    bounds = {"nonnegative": [("≥", "0")], "binary": [("≥", "0"), ("≤", "1")]}.get(word(kind), [])
    for variable in variables:
        for symbol, value in bounds:
            yield Comparison(variable, symbol, Token.new_borrow_pos("NUMBER", value, kind), kind)


def _quantity(node: Node) -> tuple[Token, Token] | None:
    """Return the number and the name, if the side is nothing else."""
    tokens = leaves(node)
    return (tokens[0], tokens[1]) if [token.type for token in tokens] == ["NUMBER", "NAME"] else None


def _is_numeric(node: Node) -> bool:
    return not any(token.type in VARIABLE for token in leaves(node))


def _plain_number(node: Node) -> float | None:
    """Return the value of a number or of infinity, with at most a sign before it."""
    *signs, last = node.children if isinstance(node, Tree) and node.data == "sum" else [node]
    if not (isinstance(last, Token) and is_a(last, "NUMBER", "INFINITY") and all(is_a(s, "SIGN") for s in signs)):
        return None
    if last.type == "NUMBER" and math.isinf(number_of(last)):
        return None  # an overflow is a mistake, not a way to write infinity
    return math.prod(map(sign_of, signs)) * (math.inf if last.type == "INFINITY" else number_of(last))


def _compact(node: Node, variables: Variables) -> str:
    """Return the expression as written, on one line and evenly spaced."""
    parts: list[str] = []
    tokens = leaves(node)
    for before, token in zip([None, *tokens], tokens, strict=False):
        follows_operand = before is not None and before.type in _ENDS_OF_OPERANDS
        if token.type == "SIGN":
            sign = "+" if token == "+" else "-"
            parts.append(f" {sign} " if follows_operand else sign)
        elif token.type == "COMMA":
            parts.append(", ")
        else:
            is_factor = token.type in ("NAME", "QUOTED", "OPEN_LIST", "NORM", "SQRT", "BARS", "BAR", "FUNCTION")
            is_apart = before and follows_operand and (not touching(before, token) or before.type == "TRANSPOSE")
            parts.append(" " if is_apart and is_factor else "")
            parts.append(variables.name(token) if token.type == "NAME" else token)
    return "".join(parts)
