"""The Conic Benchmark Format: scalar and matrix variables in cones, and affine functions of them in cones."""

from collections.abc import Iterator

import numpy as np

from ..arrays import Array
from ..cones import Orthant, SecondOrder, Semidefinite
from ..problems import limits
from ..problems.model import Constraint, Model
from ..problems.wording import bound_name, relaxation_notices
from ._cbf_lines import Lines
from ._cbf_structure import CONES_HINT, LINEAR_CONES, Block, Blocks
from .fields import Field, truncated

_NEWEST_VERSION = 4
_STRUCTURE = ("VAR", "PSDVAR", "CON", "PSDCON")
# The indices on a line of each section. Where one is a matrix, the row and the column of its entry come last.
_COORDINATES = {
    "OBJACOORD": ("", "variable"),
    "OBJFCOORD": ("", "matrix variable"),
    "OBJBCOORD": ("", ""),
    "ACOORD": ("constraint", "variable"),
    "FCOORD": ("constraint", "matrix variable"),
    "BCOORD": ("constraint", ""),
    "HCOORD": ("matrix constraint", "variable"),
    "DCOORD": ("matrix constraint", ""),
}
_CHANGE_NOTICE = "The file holds a sequence of problems. Only the first was read, up to CHANGE on line {}."


def read_cbf(text: str) -> Model:
    reader, lines = _Reader(), Lines(text)
    notices = []
    for keyword in lines.keywords():
        if keyword.text == "CHANGE":
            notices.append(_CHANGE_NOTICE.format(keyword.line))
            break
        reader.read(keyword, lines)
    if "OBJSENSE" not in reader.seen or not reader.variables.count:
        missing = "any variable" if "OBJSENSE" in reader.seen else "OBJSENSE"
        raise truncated(text, f"it has given {missing}")
    return _model(reader, _title(text), notices)


class _Table:
    """All coefficients: a row for each constraint and then the objective, a column for each variable and then 1."""

    def __init__(self, variables: Blocks, constraints: Blocks, line: int | None) -> None:
        in_cones = variables.count - sum(block.size for block in variables.scalars if block.cone == "F")
        height = constraints.count + in_cones  # the cone of a variable becomes a constraint too
        limits.require(height * variables.count, limits.MATRIX_ENTRIES, "matrix entries", line)
        self.entries: Array = np.zeros((constraints.count + 1, variables.count + 1))
        self._is_given = np.zeros(self.entries.shape, dtype=bool)
        self._counts = {"variable": variables.scalar_count, "constraint": constraints.scalar_count}
        self._matrices = {"matrix variable": variables.matrices(), "matrix constraint": constraints.matrices()}

    def read(self, section: str, lines: Lines) -> None:
        kinds = _COORDINATES[section]
        entry = ["row", "column"] if any(kind in self._matrices for kind in kinds) else []
        meanings = [*filter(None, kinds), *entry, "value"]
        for *indices, value in [lines.take("value")] if section == "OBJBCOORD" else lines.counted(*meanings):
            leading = iter(indices)
            row, column = (self._place(kind, next(leading), indices[-2:]) if kind else -1 for kind in kinds)
            if self._is_given[row, column]:
                hint = "Give each coefficient once, and of a symmetric matrix only one triangle."
                raise indices[0].mistake("This coefficient has been given before.", hint)
            # An entry off the diagonal stands for two, and both count in the inner product with a matrix variable.
            is_twice = kinds[1] == "matrix variable" and indices[-1].number() != indices[-2].number()
            factor = 2 if is_twice else 1
            self.entries[row, column] = factor * value.number(limits.MAGNITUDE / (2 if entry else 1))
            self._is_given[row, column] = True

    def _place(self, kind: str, index: Field, entry: list[Field]) -> int:
        if kind in self._counts:
            return _index(index, kind, self._counts[kind])
        block = self._matrices[kind][_index(index, kind, len(self._matrices[kind]))]
        return block.place(*(_index(each, "row or column of this matrix", block.order) for each in entry))


def _index(field: Field, what: str, count: int) -> int:
    if not count:
        raise field.mistake(f"No {what} has been declared.", "VAR, PSDVAR, CON and PSDCON come before the coordinates.")
    return field.integer(f"the number of a {what}", 0, count - 1)


class _Reader:
    """The file, collected section by section."""

    def __init__(self) -> None:
        self.variables, self.constraints = Blocks(), Blocks()
        self.maximize = False
        self.integers: dict[int, None] = {}
        self.seen: set[str] = set()
        self._table: _Table | None = None
        self._last_size: int | None = None  # the line of the last section that made the problem larger

    @property
    def table(self) -> _Table:
        self._table = self._table or _Table(self.variables, self.constraints, self._last_size)
        return self._table

    def read(self, keyword: Field, lines: Lines) -> None:
        self._check_order(keyword)
        match keyword.text:
            case "VER":
                lines.take("the version")[0].integer("a version of CBF that is read", 1, _NEWEST_VERSION)
            case "OBJSENSE":
                self.maximize = _is_maximum(lines.take("MIN or MAX")[0])
            case "INT":
                count = self.variables.scalar_count
                self.integers = dict.fromkeys(
                    _index(index, "variable", count) for (index,) in lines.counted("variable")
                )
            case "POWCONES" | "POW*CONES":
                if lines.take("the number of cones", "the number of parameters")[0].number():
                    raise keyword.mistake("{} declares power cones, which cannot be read.", CONES_HINT)
            case name if name in _STRUCTURE:
                self._read_structure(keyword, lines)
            case name if name in _COORDINATES:
                self.table.read(name, lines)
            case _:
                raise keyword.mistake("{} is not a keyword of CBF.", "Check its spelling, and the count above it.")

    def _check_order(self, keyword: Field) -> None:
        if not self.seen and keyword.text != "VER":
            raise keyword.mistake("A CBF file must begin with VER.", "Put VER on one line, and 3 on the next.")
        if keyword.text in self.seen:
            raise keyword.mistake("{} appears twice.", "Give all its lines in one section.")
        if keyword.text in _STRUCTURE and self._table:
            raise keyword.mistake("{} comes too late.", "VAR, PSDVAR, CON and PSDCON come before the coordinates.")
        self.seen.add(keyword.text)

    def _read_structure(self, keyword: Field, lines: Lines) -> None:
        is_variable = keyword.text.endswith("VAR")
        blocks = self.variables if is_variable else self.constraints
        limit, what = (limits.VARIABLES, "variables") if is_variable else (limits.CONE_DIMENSION, "rows")
        (blocks.read_matrices if keyword.text.startswith("PSD") else blocks.read_scalars)(lines, limit, what)
        self._last_size = keyword.line


def _is_maximum(sense: Field) -> bool:
    if sense.text.upper() not in ("MIN", "MAX"):
        raise sense.mistake("{} is not a direction.", "OBJSENSE is followed by MIN or MAX.")
    return sense.text.upper() == "MAX"


def _model(reader: _Reader, title: str, notices: list[str]) -> Model:
    names, table = _names(reader.variables), reader.table.entries
    constraints = (*_row_constraints(reader.constraints, table), *_variable_constraints(reader.variables, names))
    notices = [*notices, *relaxation_notices([names[number] for number in reader.integers])]
    return Model(names, table[-1, :-1], constraints, reader.maximize, float(table[-1, -1]), title, tuple(notices))


def _names(variables: Blocks) -> tuple[str, ...]:
    """Return x0, x1, ... and, for the entries of the matrices, X0_0_0, X0_0_1, ... The format counts from 0."""
    entries = [(k, i, j) for k, order in enumerate(variables.orders) for i in range(order) for j in range(i, order)]
    return (*(f"x{k}" for k in range(variables.scalar_count)), *(f"X{k}_{i}_{j}" for k, i, j in entries))


def _row_constraints(constraints: Blocks, table: Array) -> Iterator[Constraint]:
    for cone, start, size in constraints.scalars:
        if cone not in LINEAR_CONES:
            yield _in_cone(f"rows {start} to {start + size - 1}", Block(cone, start, size), table[start : start + size])
        elif relation := LINEAR_CONES[cone]:
            for k in range(start, start + size):
                yield Constraint.linear(f"row {k}", table[k, :-1], relation, 0.0 - table[k, -1])
    for k, block in enumerate(constraints.matrices()):
        yield _in_cone(f"matrix {k}", block, table[block.start : block.start + block.size])


def _variable_constraints(variables: Blocks, names: tuple[str, ...]) -> Iterator[Constraint]:
    def unit_rows(block: Block) -> Array:
        return np.eye(block.size, len(names) + 1, block.start)

    for block in variables.scalars:
        own = names[block.start : block.start + block.size]
        if block.cone not in LINEAR_CONES:
            yield _in_cone(f"cone of {own[0]} to {own[-1]}", block, unit_rows(block))
        elif relation := LINEAR_CONES[block.cone]:
            for name, row in zip(own, unit_rows(block), strict=True):
                yield Constraint.linear(bound_name(name, relation, 0), row[:-1], relation, 0.0)
    for k, block in enumerate(variables.matrices()):
        yield _in_cone(f"X{k}", block, unit_rows(block))


def _in_cone(name: str, block: Block, rows: Array) -> Constraint:
    """Return the constraint that the rows lie in the block's cone. Their last column holds the constants."""
    cone: Orthant | SecondOrder | Semidefinite
    if block.size == 1:
        cone = Orthant(1)
    elif block.cone in ("Q", "QR"):
        cone = SecondOrder(block.size)
    else:
        cone = Semidefinite(block.order)
    if block.cone == "QR":  # 2pq >= |u|^2 with p, q >= 0 says the same as p + q >= |(p - q, sqrt(2) u)|
        rows = np.vstack([rows[0] + rows[1], rows[0] - rows[1], np.sqrt(2) * rows[2:]])
    elif block.cone == "PSD":  # SVECPSD comes with its factors of sqrt(2) already
        rows = rows * cone.pack([np.ones((block.order, block.order))])[:, None] if block.size > 1 else rows
    return Constraint(name, cone, rows[:, :-1], rows[:, -1])


def _title(text: str) -> str:
    first = text.lstrip().partition("\n")[0]
    return " ".join(first.strip("# \t").split()) if first.startswith("#") else ""
