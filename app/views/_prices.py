"""The answer in the user's terms: the variables, and each constraint's slack and shadow price."""

import numpy as np

import ipm
from ipm.problems._display import MOST_ENTRIES, value_text, without_noise
from ipm.problems._prices import Value

from ..lab import Lab
from . import markup
from ._mathematics import array, sheet, symbol
from .panel import Panel, message

TITLE = "Shadow prices"
MOST_ROWS, MOST_VARIABLES = 60, 12
MEANING = "A shadow price is the change of the optimum for each unit added to the right-hand side."
OF_CONES = "A cone's is a vector or a matrix of such rates: its multiplier, up to the sign."


def prices_view(lab: Lab) -> Panel:
    trace = lab.trace
    if not trace.variables:
        return message(TITLE, "The run found no optimum, so the constraints have no prices.")
    found, owners = trace._price_table, _owners(trace)
    rows = [[_name(name, owners), _cell(slack), _cell(price)] for name, slack, price in found[:MOST_ROWS]]
    rest = f"<p>and {len(found) - MOST_ROWS:,} more, which the JSON export lists</p>" if len(found) > MOST_ROWS else ""
    table = markup.table(["constraint", "slack", "shadow price"], rows) if rows else ""
    note = f"{MEANING} {OF_CONES}" if any(np.ndim(slack) for _, slack, _ in found) else MEANING
    return Panel(TITLE, note=note, html=sheet(f"<section><p>{_place(trace)}</p>{table}{rest}</section>"))


def _place(trace: ipm.Trace) -> str:
    values = list(without_noise(trace.variables).items())
    listed = [f'<span class="whole">{symbol(name)} = {_cell(value)}</span>' for name, value in values[:MOST_VARIABLES]]
    lead = "At the optimum," if trace.status == "optimal" else "<mark>Estimates only:</mark> the run ended at"
    return f"{lead} {', '.join(listed)}{', …' if len(values) > MOST_VARIABLES else '.'}"


def _owners(trace: ipm.Trace) -> dict[str, int]:
    """Return the number by which the stage lights a constraint, for each that is one wall."""
    if trace.problem.origin is None:
        return {name: k for k, name in enumerate(trace.problem.constraint_names)}
    numbers = {each: k for k, each in enumerate(trace.problem.origin.inequalities)}
    return {
        each.name: numbers[each.rows[0]] for each in trace._prices if len(each.rows) == 1 and each.rows[0] in numbers
    }


def _name(name: str, owners: dict[str, int]) -> str:
    words = markup.text(name, 32)
    return f'<span data-owner="{owners[name]}">{words}</span>' if name in owners else words


def _cell(value: Value) -> str:
    if np.ndim(value) == 0:
        return markup.number(float(value), 5)
    return array(np.asarray(value)) if np.size(value) <= MOST_ENTRIES else value_text(value)
