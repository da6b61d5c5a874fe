"""SDPA sparse files: minimise c'x such that x1 F1 + ... + xm Fm - F0 is positive semidefinite."""

import re
from collections.abc import Iterator

import numpy as np

from ..arrays import Array
from ..cones import Orthant, Semidefinite
from ..problems import limits
from ..problems.model import Constraint, Model
from ..problems.wording import relaxation_notices
from .fields import Field, fields_of, numbered_lines, truncated

_FIELD = r"=|[^\s,(){}=]+"  # commas and brackets are only decoration
_MOST_UNUSED = 3
_Lines = Iterator[tuple[int, str]]


def read_sdpa(text: str) -> Model:
    lines = ((number, line) for number, line in numbered_lines(text) if not line.lstrip().startswith(('"', "*")))
    count = _size(lines, text, "the number of variables", limits.ROWS, "variables")
    block_count = _size(lines, text, "the number of blocks", limits.CONE_DIMENSION, "blocks")
    blocks = _blocks(_numbers(lines, block_count, text, "the sizes of the blocks"), count)
    costs = np.array([field.number() for field in _numbers(lines, count, text, "the costs")])
    seen = {_read_entry(fields, blocks, count) for number, line in lines if (fields := fields_of(line, number, _FIELD))}
    notices = (*_missing_matrices(text, costs, max(seen, default=0)), *relaxation_notices(_integers(text)))
    constraints = tuple(each for k, block in enumerate(blocks, 1) for each in block.constraints(f"block {k}"))
    names = tuple(f"x{k}" for k in range(1, count + 1))
    return Model(names, costs, constraints, title=_title(text), notices=notices)


def _missing_matrices(text: str, costs: Array, last: int) -> list[str]:
    """Return a notice if the last matrices have no entries, or raise InputError if the file seems cut short.

    The format has no end mark, so a last matrix without entries is the only sign of a file cut between two lines. But a
    few variables at the end may be unused, and then their costs are zero too.
    """
    count = len(costs)
    if last == count:
        return []
    if last == 0 or count - last > _MOST_UNUSED or costs[last:].any():
        error = truncated(text, f"any entry of its last matrix, F{count}")
        error.hint += f" If that matrix is zero, say so with the line: {count} 1 1 1 0"
        raise error
    return [f"Check that the file is whole: it has no entry after those of F{last}, so the rest was read as zero."]


class _Block:
    """One diagonal block of every matrix. Column k of `table` is the upper triangle of this block of Fk."""

    def __init__(self, size: int, count: int) -> None:
        self.order, self.is_diagonal = abs(size), size <= 1
        self.table: Array = np.zeros((_dimension(size), count + 1))

    def put(self, matrix: int, i: int, j: int, field: Field) -> None:
        i, j, value = min(i, j) - 1, max(i, j) - 1, field.number()
        if self.is_diagonal and i != j:
            raise field.mistake("This entry lies off the diagonal of a diagonal block.", "Check the block's size.")
        place = i if self.is_diagonal else i * self.order - i * (i + 1) // 2 + j
        if self.table[place, matrix] not in (0, value):
            raise field.mistake(
                "This entry already has another value.", "Give only the upper triangle, each entry once."
            )
        self.table[place, matrix] = value

    def constraints(self, name: str) -> Iterator[Constraint]:
        if self.is_diagonal:
            for k, row in enumerate(self.table, 1):
                label = f"{name}, entry {k}" if self.order > 1 else name
                yield Constraint(label, Orthant(1), row[None, 1:], 0.0 - row[:1])
        else:
            cone = Semidefinite(self.order)
            packed = self.table * cone.pack([np.ones((self.order, self.order))])[:, None]
            yield Constraint(name, cone, packed[:, 1:], 0.0 - packed[:, 0])


def _dimension(size: int) -> int:
    """Return the number of entries that a block has in x. A negative size marks a diagonal block."""
    return -size if size < 0 else size * (size + 1) // 2


def _numbers(lines: _Lines, count: int, text: str, what: str) -> list[Field]:
    """Return `count` fields, from as many lines as they take. A remark such as "= mDIM" may follow the last."""
    fields: list[Field] = []
    for number, line in lines:
        fields += fields_of(line, number, _FIELD, most=count + 1)
        if len(fields) > count and fields[count].is_number:
            hint = "Check the counts above it. A decimal comma, as in 1,5, must be a point."
            raise fields[count].mistake(f"There are too many numbers for {what}: {count} expected.", hint)
        if len(fields) >= count:
            return fields[:count]
    raise truncated(text, what)


def _size(lines: _Lines, text: str, what: str, limit: int, plural: str) -> int:
    (field,) = _numbers(lines, 1, text, what)
    size = field.integer(what, 1)
    limits.require(size, limit, plural, field.line)
    return size


def _blocks(fields: list[Field], count: int) -> list[_Block]:
    for field in fields:
        if not (field.number() and field.number().is_integer()):
            raise field.mistake("{} cannot be the size of a block.", "Give its order, negative for a diagonal block.")
    sizes = [int(field.number()) for field in fields]
    dimension = sum(map(_dimension, sizes))
    limits.require(dimension, limits.CONE_DIMENSION, "entries in x", fields[0].line)
    limits.require(dimension * count, limits.MATRIX_ENTRIES, "matrix entries", fields[0].line)
    return [_Block(size, count) for size in sizes]


def _read_entry(fields: list[Field], blocks: list[_Block], count: int) -> int:
    """Store one line's entry in its block, and return the number of its matrix."""
    if len(fields) < 5 or (len(fields) > 5 and fields[5].is_number):
        hint = "The sparse format gives matrix, block, row, column and value. A decimal comma must be a point."
        raise fields[:6][-1].mistake("An entry needs exactly five numbers.", hint)
    matrix = fields[0].integer("the number of a matrix", 0, count)
    block = blocks[fields[1].integer("the number of a block", 1, len(blocks)) - 1]
    i, j = (field.integer("a row or column of this block", 1, block.order) for field in fields[2:4])
    block.put(matrix, i, j, fields[4])
    return matrix


def _title(text: str) -> str:
    first = text.lstrip().partition("\n")[0]
    return " ".join(first.strip('"* \t').split()) if first.startswith(('"', "*")) else ""


def _integers(text: str) -> list[str]:
    """Return the integer variables, which an extension of the format lists in comments, after *INTEGER."""
    return [f"x{number}" for number in re.findall(r"(?m)^\* ?(\d+)[^\S\n]*$", text.partition("\n*INTEGER")[2])]
