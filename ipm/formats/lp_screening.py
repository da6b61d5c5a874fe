"""A checked, plain copy of an LP file, for HiGHS to read.

HiGHS reports no places, refuses names such as x[1] and rows with two sides, and drops a constant on the left of a
row. So the syntax is checked here, and the copy has none of those things.
"""

import math
import re
from collections.abc import Iterator

from ..errors import InputError
from ..problems import limits
from .fields import Field
from .lp_tokens import Section, sections_of

ONE = "one"  # the variable that a constant in a row multiplies

_TERM = "(?:nv|n|v)"
_SUM = f"(?:s*+{_TERM}(?:s++{_TERM})*+)?"
_VALUE = "s*+[ni]"
_OBJECTIVE = re.compile(f"L?(?P<sum>{_SUM})")
_ROW = re.compile(f"(?P<label>L?)(?P<left>{_VALUE}r(?=[sn]*+v[snv]*+r))?(?P<sum>{_SUM})(?P<right>r{_VALUE})")
_BOUND = re.compile(f"(?P<free>vf)|(?P<left>{_VALUE}r)?(?P<sum>v)(?P<right>r{_VALUE})?")
_LONGEST_START = re.compile(f"L?(?:{_VALUE}r(?=s*n?v))?{_SUM}(?:r?s*+)")
_MIRRORED = {"<=": ">=", ">=": "<=", "=": "="}
_HINTS = {
    "objective": "The objective is a sum such as 3 x + 5 y, and Subject To comes next.",
    "rows": "A row of an LP file reads as in c1: 3 x + 2 y <= 18, with only a number on the right.",
    "bounds": "A bound reads as in 0 <= x <= 4, x >= -inf or x free.",
    "marks": "This section lists only names of variables.",
}


class PlainCopy:
    """An LP file rewritten for HiGHS: variables are v0, v1, ... in order of appearance, and rows lose their names."""

    def __init__(self, text: str) -> None:
        self.variables: dict[str, int] = {}
        self.labels: list[str] = []  # one for each row of the copy
        self.marked: dict[str, set[str]] = {"integers": set(), "binaries": set()}
        self.sums: list[dict[str, float]] = []  # the coefficients of each row of the copy, by alias
        self._rows: list[str] = []
        self._bounds: list[str] = []
        objective, *others = sections_of(text) or [Section("minimize")]
        self._objective = f"{objective.name} {self._read_objective(objective)}"
        for section in others:
            {"rows": self._read_rows, "bounds": self._read_bounds}.get(section.name, self._read_marks)(section)

    @property
    def text(self) -> str:
        return "\n".join([self._objective, "subject to", *self._rows, "bounds", *self._bounds, "end", ""])

    def _read_objective(self, section: Section) -> str:
        match = _OBJECTIVE.fullmatch("".join(section.letters))
        if not match:
            raise _unexpected(section, 0, "objective")
        return _written(self._sum(section, match, constant=""))

    def _read_rows(self, section: Section) -> None:
        for match in _statements(section, _ROW):
            first = section.tokens[match.start()]
            terms = self._sum(section, match, constant=ONE)
            for relation, value in _sides(section, match):
                limits.require(len(self._rows) + 1, limits.ROWS, "rows", first.line)
                self._rows.append(f"r{len(self._rows)}: {_written(terms)} {relation} {value}")
                self.sums.append(terms)
                self.labels.append(first.text[:-1].strip() if match["label"] else "")

    def _read_bounds(self, section: Section) -> None:
        for match in _statements(section, _BOUND):
            alias = self._alias(section.tokens[match.start() if match["free"] else match.start("sum")])
            if match["free"]:
                self._bounds.append(f"{alias} free")
            elif match["left"] or match["right"]:
                self._bounds += [f"{alias} {relation} {value}" for relation, value in _sides(section, match)]
            else:
                raise _unexpected(section, match.start(), "bounds")

    def _read_marks(self, section: Section) -> None:
        for token, kind in zip(section.tokens, section.letters, strict=True):
            if kind != "v":
                raise token.mistake("{} cannot stand here.", _HINTS["marks"])
            self._alias(token)
            self.marked[section.name].add(token.text)

    def _sum(self, section: Section, match: re.Match[str], constant: str) -> dict[str, float]:
        terms: dict[str, float] = {}
        for term in re.finditer("(s*n?)(v?)", match["sum"]):
            start, middle = match.start("sum") + term.start(), match.start("sum") + term.end(1)
            if term[0]:
                size = section.tokens[middle - 1].number() if term[1].endswith("n") else 1.0
                name = self._alias(section.tokens[middle]) if term[2] else constant
                terms[name] = terms.get(name, 0.0) + _sign(section.tokens[start:middle]) * size
        return terms

    def _alias(self, token: Field) -> str:
        index = self.variables.setdefault(token.text, len(self.variables))
        limits.require(len(self.variables), limits.VARIABLES, "variables", token.line)
        return f"v{index}"


def _written(terms: dict[str, float]) -> str:
    return " ".join(f"{value:+} {name}" for name, value in terms.items())


def _statements(section: Section, pattern: re.Pattern[str]) -> Iterator[re.Match[str]]:
    letters, start = "".join(section.letters), 0
    while start < len(letters):
        match = pattern.match(letters, start)
        if not match:
            raise _unexpected(section, start, section.name)
        start = match.end()
        # Otherwise the 2 y of "x <= 1 + 2 y" would silently begin the next row.
        if letters[start : start + 1] not in ("", "L") and section.tokens[start].line == section.tokens[start - 1].line:
            raise _misplaced(section.tokens[start], section.name)
        yield match


def _sides(section: Section, match: re.Match[str]) -> list[tuple[str, float]]:
    """Return the relations of a row or a bound, as seen from its variables."""
    sides = []
    if match["left"]:
        *value, relation = section.tokens[slice(*match.span("left"))]
        sides.append(_side(_MIRRORED[_relation(relation)], value))
    if match["right"]:
        relation, *value = section.tokens[slice(*match.span("right"))]
        sides.append(_side(_relation(relation), value))
    if len(sides) == 2 and {sides[0][0], sides[1][0]} != {"<=", ">="}:
        raise relation.mistake("The two relations do not make a range.", "Write as in 0 <= x <= 4.")
    return [("=", sides[0][1])] if len(sides) == 2 and sides[0][1] == sides[1][1] else sides


def _side(relation: str, tokens: list[Field]) -> tuple[str, float]:
    last = tokens[-1]
    value = _sign(tokens) * (math.inf if last.text.isalpha() else last.bound())
    if math.isinf(value) and relation != ("<=" if value > 0 else ">="):
        raise last.mistake("{} stands for infinity, which can never be reached.", "Give a finite value.")
    return relation, value


def _relation(token: Field) -> str:
    """Return <=, >= or = for any spelling of a relation. In this format < and > are not strict."""
    return "<=" if "<" in token.text else ">=" if ">" in token.text else "="


def _sign(tokens: list[Field]) -> float:
    return -1.0 if sum(token.text in ("-", "−") for token in tokens) % 2 else 1.0


def _unexpected(section: Section, start: int, part: str) -> InputError:
    """Return an error at the first token that cannot continue the statement that begins at `start`."""
    readable = _LONGEST_START.match("".join(section.letters), start)
    if readable and readable.end() < len(section.tokens):
        return _misplaced(section.tokens[readable.end()], part)
    return section.tokens[-1].mistake("Something is missing or wrong at {}.", _HINTS[part])


def _misplaced(token: Field, part: str) -> InputError:
    if token.text in ("[", "^"):
        return token.mistake("Quadratic terms cannot be read.", "Only linear programs are read from LP files.")
    if token.text.lower() in ("nan", "inf", "infinity"):
        return token.mistake("{} is not a finite number.", "Every coefficient must be finite.")
    return token.mistake("{} cannot stand here.", _HINTS[part])
