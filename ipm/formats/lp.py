"""CPLEX LP files: an objective, rows, bounds and lists of integer variables, each in its section."""

import math
import re
from collections.abc import Iterator

from ..errors import InputError
from ..problems.model import Model
from ..problems.wording import excerpt
from ._sums import MIRRORED, SUM, VALUE, Columns, add_row, limit_of, relation_of, require_range, set_side, sum_of
from .fields import Field
from .linear_program import LinearProgram
from .lp_tokens import _ONE_NAME_HINT, Section, _is_from_pulp, sections_of

_OBJECTIVE = re.compile(f"L?(?P<sum>{SUM})")
_ROW = re.compile(f"(?P<label>L?)(?P<left>{VALUE}r(?=[sn]*+v[snv]*+r))?(?P<sum>{SUM})(?P<right>r{VALUE})")
_BOUND = re.compile(f"(?P<free>vf)|(?P<left>{VALUE}r)?(?P<sum>v)(?P<right>r{VALUE})?")
_LONGEST_START = re.compile(f"L?(?:{VALUE}r(?=s*n?v))?{SUM}(?:r?s*+)")
_HINTS = {
    "objective": "The objective is a sum such as 3 x + 5 y, and Subject To comes next.",
    "rows": "A row of an LP file reads as in c1: 3 x + 2 y <= 18, with only a number on the right.",
    "bounds": "A bound reads as in 0 <= x <= 4, x >= -inf or x free.",
    "marks": "This section lists only names of variables.",
}
_NOTICE = "This was read in the CPLEX LP format, where a variable is ≥ 0 unless Bounds says otherwise."


def read_lp(text: str) -> Model:
    program = _program_of(text)
    if not program.columns:
        raise InputError("The problem has no variables.", 1, 1, "The objective and the rows of this LP file are empty.")
    return program.model()


def _program_of(text: str) -> LinearProgram:
    sections = sections_of(text) or [Section("minimize")]
    columns = Columns()
    program = LinearProgram(columns.all, maximize=sections[0].name == "maximize", notices=[_NOTICE])
    program.constant = _read_objective(sections[0], columns)
    for section in sections[1:]:
        if section.name == "rows":
            _read_rows(section, columns, program)
        elif section.name == "bounds":
            _read_bounds(section, columns)
        else:
            _read_marks(section, columns)
    # Last of all, so that 0 and 1 hold wherever the section stands.
    for column in (columns.column(token) for each in sections if each.name == "binaries" for token in each.tokens):
        column.lower, column.upper = max(column.lower, 0.0), min(column.upper, 1.0)
    _refuse_lists(columns, program)
    program.notices += _names_with_leading_digits(sections) if _is_from_pulp(text) else []
    return program


def _read_objective(section: Section, columns: Columns) -> float:
    """Give the variables their costs, and return the constant."""
    match = _OBJECTIVE.fullmatch("".join(section.letters))
    if not match:
        raise _unexpected(section, 0, "objective")
    objective = sum_of(section._part(*match.span("sum")), columns)
    columns.set_costs(objective)
    return objective.constant


def _read_rows(section: Section, columns: Columns, program: LinearProgram) -> None:
    for match in _statements(section, _ROW):
        first = section.tokens[match.start()]
        label = first.text[:-1].strip() if match["label"] else ""
        terms = sum_of(section._part(*match.span("sum")), columns)
        for relation, value in _sides(section, match):
            add_row(program.rows, terms.row(label, relation, value), first.line)


def _read_bounds(section: Section, columns: Columns) -> None:
    for match in _statements(section, _BOUND):
        column = columns.column(section.tokens[match.start() if match["free"] else match.start("sum")])
        sides = [(">=", -math.inf), ("<=", math.inf)] if match["free"] else _sides(section, match)
        if not sides:
            raise _unexpected(section, match.start(), "bounds")
        for relation, value in sides:
            set_side(column, relation, value)


def _read_marks(section: Section, columns: Columns) -> None:
    for token, kind in zip(section.tokens, section.letters, strict=True):
        if kind != "v":
            raise token.mistake("{} cannot stand here.", _HINTS["marks"])
        columns.column(token).is_integer = True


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
        *value, token = section.tokens[slice(*match.span("left"))]
        relation = MIRRORED[relation_of(token)]
        sides.append((relation, limit_of(relation, value)))
    if match["right"]:
        token, *value = section.tokens[slice(*match.span("right"))]
        relation = relation_of(token)
        sides.append((relation, limit_of(relation, value)))
    if len(sides) == 2:
        require_range(sides[0][0], sides[1][0], token)
    return [("=", sides[0][1])] if len(sides) == 2 and sides[0][1] == sides[1][1] else sides


def _refuse_lists(columns: Columns, program: LinearProgram) -> None:
    """Refuse the x,y of "x,y >= 1". PuLP's x_1,2_ differs in that it is added to others, or has no variable in it."""
    in_sums = {number for row in program.rows if len(row.entries) > 1 for number in row.entries}
    for number, (column, token) in enumerate(zip(columns.all, columns.first_uses, strict=True)):
        pieces = column.name.split(",")
        is_list = len(pieces) > 1 and all(piece.isidentifier() for piece in pieces)
        if is_list and any(piece in columns for piece in pieces) and not column.cost and number not in in_sums:
            raise token.mistake("{} would be read as one name.", _ONE_NAME_HINT)


def _names_with_leading_digits(sections: list[Section]) -> list[str]:
    """Return a warning if a number touches a name. PuLP never writes that, except in a name such as 1_2."""
    for section in sections:
        for pair in re.finditer("nv", "".join(section.letters)):
            number, name = section.tokens[slice(*pair.span())]
            if number._touches(name):
                return [
                    f"Check {excerpt(number.text + name.text)} on line {name.line}: it was read as {number.text} times "
                    f"{excerpt(name.text)}. If it is one name, let it begin with a letter."
                ]
    return []


def _unexpected(section: Section, start: int, part: str) -> InputError:
    """Return an error at the first token that cannot continue the statement that begins at `start`."""
    readable = _LONGEST_START.match("".join(section.letters), start)
    if readable and readable.end() < len(section.tokens):
        return _misplaced(section.tokens[readable.end()], part)
    return section.tokens[-1].mistake("Something is missing or wrong at {}.", _HINTS[part])


def _misplaced(token: Field, part: str) -> InputError:
    if token.text in ("[", "^"):
        hint = "Type a convex quadratic instead, with every bound, as in: minimize x^2 + y; x + y >= 1; x, y >= 0"
        return token.mistake("Quadratic terms cannot be read from an LP file.", hint)
    if token.text.lower() in ("nan", "inf", "infinity"):
        return token.mistake("{} is not a finite number.", "Every coefficient must be finite.")
    return token.mistake("{} cannot stand here.", _HINTS[part])
