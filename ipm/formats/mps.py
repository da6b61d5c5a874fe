"""MPS files, free and fixed. docs/formats.md lists the choices made where dialects differ."""

import math
import re
from collections.abc import Container

from ..errors import InputError
from ..problems import limits
from ..problems.model import Model
from ..problems.wording import excerpt, listing
from .fields import Field, truncated
from .linear_program import Column, LinearProgram, Row
from .mps_lines import UNSUPPORTED, Line, lines_of

_BOUNDS_WITH_VALUE = {"UP", "LO", "FX", "UI", "LI"}
_BOUNDS_WITHOUT_VALUE = {"FR": (-math.inf, math.inf), "MI": (-math.inf, None), "PL": (None, math.inf), "BV": (0.0, 1.0)}
_BLANK_NAME_ENDS = 12  # the last column of a name in the fixed layout


def read_mps(text: str) -> Model:
    """Return the model in an MPS file, trying the free layout and then the fixed one.

    Only a name with spaces needs the fixed layout, and such a name never passes as free.
    """
    errors: list[InputError] = []
    for fixed in (False, True):
        try:
            return _Reader().read(text, fixed).model()
        except InputError as error:
            if error.column is None:  # too large, in either layout
                raise
            errors.append(error)
    raise max(errors, key=lambda error: error.line or 0)


class _Reader:
    def __init__(self) -> None:
        self.program = LinearProgram()
        self.rows: dict[str, Row] = {}
        self.kinds: dict[str, str] = {}  # N, L, G or E, by the name of the row
        self.columns: dict[str, int] = {}
        self.values: dict[str, dict[str, float]] = {"RHS": {}, "RANGES": {}}
        self.sets: dict[str, tuple[str, str]] = {}  # by section: the first name of a set, and the latest
        self.lower_given: set[str] = set()
        self.upper_given: set[str] = set()
        self.objective_name: Field | None = None
        self.sense = self.sense_in_comment = self.column = ""
        self.in_integers = False

    def read(self, text: str, fixed: bool) -> LinearProgram:
        has_ended = False
        for line in lines_of(text, fixed):
            if line.section in UNSUPPORTED:
                raise line.fields[0].mistake(
                    "The section {} cannot be read.", "Only linear programs are read from MPS."
                )
            has_ended |= line.section == "ENDATA"
            if line.fields and not has_ended:
                self._line(line)
        if not has_ended:
            raise truncated(text, "its ENDATA line")
        if not self.columns:
            raise truncated(text, "any entry of COLUMNS")
        self._finish_objective()
        self._finish_rows()
        self._finish_columns()
        return self.program

    def _line(self, line: Line) -> None:
        match line.section:
            case "*":
                if sense := re.match(r"\s*\*\s*SENSE:\s*(MAX|MIN)", line.text.upper()):
                    self.sense_in_comment = sense[1]
            case "NAME" if line.is_header or not self.program.title:
                self.program.title = " ".join(line.text[line.fields[0].column - 1 :].split())
            case "OBJSENSE" | "OBJSENS":
                self._sense(line.fields)
            case "OBJNAME":
                self.objective_name = line.fields[0]
            case "ROWS":
                self._row(line.fields)
            case "COLUMNS":
                self._column(line.fields)
            case "RHS" | "RANGES":
                self._right_side(line.section, line.fields)
            case "BOUNDS":
                self._bound(line.fields)
            case _:
                hint = (
                    "The sections are NAME, OBJSENSE, ROWS, COLUMNS, RHS, RANGES and BOUNDS; a comment begins with *."
                )
                raise line.fields[0].mistake("{} does not begin a section of an MPS file.", hint)

    def _sense(self, fields: list[Field]) -> None:
        if not re.fullmatch(r"(MAX|MIN)(IMI[SZ]E)?", fields[0].text.upper()):
            raise fields[0].mistake("{} is not the sense of an objective.", "Write MAX or MIN.")
        self.sense = fields[0].text[:3].upper()

    def _row(self, fields: list[Field]) -> None:
        kind, name = _expect(_without_comment(fields, 2), (2,), "a kind (N, L, G or E) and a name")
        if kind.text.upper() not in ("N", "L", "G", "E"):
            raise kind.mistake("{} is not a kind of row.", "The kinds are N, L, G and E.")
        if name.text in self.rows:
            raise name.mistake("There is already a row {}.", "Give each row its own name.")
        limits.require(len(self.rows), limits.ROWS, "rows", name.line)
        self.rows[name.text], self.kinds[name.text] = Row(name.text), kind.text.upper()

    def _column(self, fields: list[Field]) -> None:
        if "'MARKER'" in (field.text.upper() for field in fields[:2]):
            self._marker(fields[-1])
            return
        continues = bool(self.column) and fields[0].column > _BLANK_NAME_ENDS
        name, pairs = self._pairs(fields, name_is_optional=continues)
        self.column = name or self.column
        if self.column not in self.columns:
            limits.require(len(self.columns) + 1, limits.VARIABLES, "variables", fields[0].line)
            self.columns[self.column] = len(self.columns)
            self.program.columns.append(Column(self.column, is_integer=self.in_integers))
        index = self.columns[self.column]
        for row, value in pairs:
            entries = self.rows[row.text].entries
            entries[index] = entries.get(index, 0.0) + value.number()

    def _marker(self, kind: Field) -> None:
        if kind.text.upper() not in ("'INTORG'", "'INTEND'"):
            raise kind.mistake("The marker {} cannot be read.", "The markers are 'INTORG' and 'INTEND'.")
        self.in_integers = kind.text.upper() == "'INTORG'"

    def _pairs(self, fields: list[Field], name_is_optional: bool) -> tuple[str, list[tuple[Field, Field]]]:
        """Return the name that begins a line, if any, and its one or two pairs of a row and a value."""
        fields = _without_comment(fields, 2, self.rows)
        counts = (2, 3, 4, 5) if name_is_optional else (3, 5)
        named = len(_expect(fields, counts, "a name, then one or two pairs of a row and a value")) % 2
        for row in fields[named::2]:
            if row.text not in self.rows:
                raise row.mistake("There is no row {}.", "Every row must be declared in ROWS, spelled the same.")
        name = fields[0].text if named else ""
        return name, list(zip(fields[named::2], fields[named + 1 :: 2], strict=True))

    def _right_side(self, section: str, fields: list[Field]) -> None:
        name, pairs = self._pairs(fields, name_is_optional=True)
        if not self._is_in_first_set(section, name):
            return
        for row, field in pairs:
            kind = self.kinds[row.text]
            value = field.number() if kind == "N" else field.bound()
            if section == "RHS" and math.isinf(value) and kind != ("L" if value > 0 else "G"):
                raise field.mistake("{} stands for infinity, which this row can never reach.", "Give a finite value.")
            if self.values[section].setdefault(row.text, value) != value:
                raise row.mistake(f"The row {{}} already has another value in {section}.", "Keep one of the two.")

    def _is_in_first_set(self, section: str, name: str) -> bool:
        """Note the set that a line belongs to, and return whether it is the first of its section.

        A file may hold alternative sets of values. A blank name continues the set above.
        """
        first, latest = self.sets.get(section, ("", ""))
        first, latest = self.sets[section] = first or name, name or latest
        if latest != first:
            notice = f"{section} holds more than one set; only the first, {excerpt(first)}, was used."
            if notice not in self.program.notices:
                self.program.notices.append(notice)
        return latest == first

    def _bound(self, fields: list[Field]) -> None:
        kind = fields[0].text.upper()
        if kind not in _BOUNDS_WITH_VALUE and kind not in _BOUNDS_WITHOUT_VALUE:
            hint = "The kinds are UP, LO, FX, FR, MI, PL, BV, LI and UI. A semi-continuous variable is not convex."
            raise fields[0].mistake("The kind of bound {} cannot be read.", hint)
        needs_value = kind in _BOUNDS_WITH_VALUE
        fields = _without_comment(fields, 4)
        _expect(fields, (3, 4) if needs_value else (2, 3, 4), "a kind, the name of a set, a column and a value")
        has_set = len(fields) == 4 or (len(fields) == 3 and not needs_value and not self._is_value(fields[2]))
        name = fields[1 + has_set]
        if name.text not in self.columns:
            hint = "A bound gives a kind, a set, a column that appears in COLUMNS, and a value."
            raise name.mistake("There is no column {}.", hint)
        if self._is_in_first_set("BOUNDS", fields[1].text if has_set else ""):
            lower, upper = _interval(kind, fields[-1]) if needs_value else _BOUNDS_WITHOUT_VALUE[kind]
            self._set_bounds(name.text, lower, upper, is_integer=kind in ("BV", "LI", "UI"))

    def _is_value(self, field: Field) -> bool:
        return field.is_number and field.text not in self.columns

    def _set_bounds(self, name: str, lower: float | None, upper: float | None, is_integer: bool) -> None:
        column = self.program.columns[self.columns[name]]
        column.is_integer |= is_integer
        if lower is not None:
            column.lower = lower
            self.lower_given.add(name)
        if upper is not None:
            column.upper = upper
            self.upper_given.add(name)

    def _finish_objective(self) -> None:
        program, free_rows = self.program, [name for name, kind in self.kinds.items() if kind == "N"]
        if self.objective_name and self.objective_name.text not in free_rows:
            raise self.objective_name.mistake("There is no N row {}.", "OBJNAME must name a row of kind N.")
        objective = self.objective_name.text if self.objective_name else next(iter(free_rows), "")
        for index, cost in self.rows.get(objective, Row("")).entries.items():
            program.columns[index].cost = cost
        program.maximize = (self.sense or self.sense_in_comment) == "MAX"
        program.constant = 0.0 - self.values["RHS"].get(objective, 0.0)
        if program.maximize and not self.sense:
            program.notices.append("The objective is maximised, as the comment *SENSE:Maximize asks.")
        if program.constant:
            notice = (
                f"The right-hand side of the objective was read as minus a constant: {program.constant:g} is added."
            )
            program.notices.append(notice)
        if spare := [name for name in free_rows if name != objective]:
            program.notices.append(f"The objective is {objective}; other N rows were ignored: {listing(spare)}.")

    def _finish_rows(self) -> None:
        for name, row in self.rows.items():
            if self.kinds[name] != "N":
                value, spread = self.values["RHS"].get(name, 0.0), self.values["RANGES"].get(name)
                row.lower, row.upper = _row_interval(self.kinds[name], value, spread)
                self.program.rows.append(row)

    def _finish_columns(self) -> None:
        open_below = [column for column in self.program.columns if column.name not in self.lower_given]
        negative = [column for column in open_below if column.upper < 0]
        binary = [column for column in open_below if column.is_integer and column.name not in self.upper_given]
        for column in negative:
            column.lower = -math.inf
        for column in binary:
            column.upper = 1.0
        for columns, notice in [
            (negative, "A negative upper bound with no lower bound leaves a variable unbounded below"),
            (binary, "An integer variable with no bounds was taken to lie between 0 and 1"),
        ]:
            if columns:
                self.program.notices.append(f"{notice}: {listing([column.name for column in columns])}.")


def _without_comment(fields: list[Field], start: int, names: Container[str] = ()) -> list[Field]:
    """Return the fields before any comment.

    A $ after the first `start` fields begins a comment, unless it begins one of the names.
    """
    comments = (k for k, field in enumerate(fields) if k >= start and field.text[0] == "$" and field.text not in names)
    return fields[: next(comments, None)]


def _expect(fields: list[Field], counts: tuple[int, ...], contents: str) -> list[Field]:
    if len(fields) not in counts:
        place = fields[min(len(fields) - 1, max(counts))]
        raise place.mistake("This line has the wrong number of fields.", f"In this section a line holds {contents}.")
    return fields


def _interval(kind: str, field: Field) -> tuple[float | None, float | None]:
    is_word = re.fullmatch(r"[-+]?inf(inity)?", field.text, re.IGNORECASE | re.ASCII)
    value = float(field.text) if is_word else field.bound()
    lower, upper = (None if kind in ("UP", "UI") else value), (None if kind in ("LO", "LI") else value)
    if lower == math.inf or upper == -math.inf:
        raise field.mistake("{} stands for infinity, which a variable can never reach.", "Give a finite value.")
    return lower, upper


def _row_interval(kind: str, value: float, spread: float | None) -> tuple[float, float]:
    """Return the lower and the upper bound of a row.

    A range reaches away from the right-hand side; on an equation, its sign says which way.
    """
    if spread is None or math.isinf(value):
        return (-math.inf if kind == "L" else value), (math.inf if kind == "G" else value)
    if kind == "L" or (kind == "E" and spread < 0):
        return value - abs(spread), value
    return value, value + abs(spread)
