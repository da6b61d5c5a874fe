"""CPLEX LP files, read by HiGHS from a checked copy."""

from pathlib import Path
from tempfile import TemporaryDirectory

import highspy

from ..errors import InputError
from ..problems.model import Model
from .fields import INFINITE_BOUND
from .linear_program import Column, LinearProgram, Row
from .lp_screening import ONE, PlainCopy

_OPTIONS: dict[str, bool | float] = {
    "output_flag": False,
    "large_matrix_value": highspy.kHighsInf,
    "infinite_cost": highspy.kHighsInf,
    "infinite_bound": INFINITE_BOUND,
}


def read_lp(text: str) -> Model:
    copy = PlainCopy(text)
    if not copy.variables:
        raise InputError("The problem has no variables.", 1, 1, "The objective and the rows of this LP file are empty.")
    program = _program(_read_with_highs(copy.text), copy)
    program.notices.append(
        "This was read in the CPLEX LP format, where a variable is ≥ 0 unless Bounds says otherwise."
    )
    return program.model()


def _read_with_highs(text: str) -> highspy.HighsLp:
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    for option, value in _OPTIONS.items():
        highs.setOptionValue(option, value)
    with TemporaryDirectory() as folder:  # HiGHS reads only from files
        path = Path(folder, "problem.lp")
        path.write_text(text, encoding="ascii")
        if highs.readModel(str(path)) == highspy.HighsStatus.kError:
            raise InputError("HiGHS could not read this LP file.", hint="Try the same problem as an MPS file.")
    return highs.getLp()


def _program(lp: highspy.HighsLp, copy: PlainCopy) -> LinearProgram:
    columns = [Column(name) for name in copy.variables]
    rows = [Row(*row) for row in zip(copy.labels, lp.row_lower_, lp.row_upper_, strict=True)]
    for alias, cost, lower, upper in zip(lp.col_names_, lp.col_cost_, lp.col_lower_, lp.col_upper_, strict=True):
        if alias != ONE:
            index = int(alias[1:])
            columns[index] = Column(columns[index].name, float(cost), lower, upper)
    for row, terms in zip(rows, copy.sums, strict=True):  # not HiGHS's matrix, which lacks entries up to 1e-12
        row.lower, row.upper = row.lower - terms.get(ONE, 0.0), row.upper - terms.get(ONE, 0.0)
        row.entries = {int(alias[1:]): value for alias, value in terms.items() if alias != ONE and value}
    for column in columns:
        _apply_integer_marks(column, copy)
    return LinearProgram(columns, rows, lp.sense_ == highspy.ObjSense.kMaximize, lp.offset_)


def _apply_integer_marks(column: Column, copy: PlainCopy) -> None:
    column.is_integer = any(column.name in names for names in copy.marked.values())
    if column.name in copy.marked["binaries"]:
        column.lower, column.upper = max(column.lower, 0.0), min(column.upper, 1.0)
