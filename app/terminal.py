"""A run as text: its progress, its table of iterates and its answer."""

import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import ipm
from ipm.faces import Duality
from ipm.formats import write
from ipm.problems._display import value_text

MOST_VARIABLES = 30
HEADER = f"{'k':>4}  {'step':<15}{'sigma':>7}{'t':>9}{'mu':>11}{'gap':>11}{'residual':>10}{'N_F':>9}{'objective':>17}"


@dataclass
class Progress:
    """A watcher that reports a run's progress.

    It says nothing for the first second, and on a terminal it keeps to one line.
    """

    last: float = field(default_factory=time.monotonic)
    has_spoken: bool = False

    def __call__(self, k: int, point: ipm.Iterate) -> None:
        if time.monotonic() - self.last > 1:
            self.last, self.has_spoken = time.monotonic(), True
            line = f"step {k}: gap {point.gap:.2e}, residual {max(point.residuals):.1e}"
            print(line, end="\r" if sys.stderr.isatty() else "\n", file=sys.stderr, flush=True)

    def finish(self) -> None:
        if self.has_spoken and sys.stderr.isatty():
            print(" " * 60, end="\r", file=sys.stderr, flush=True)


def report(trace: ipm.Trace) -> Iterator[str]:
    """Yield the lines that `ipm solve` prints: the choices, the table of iterates and the answer."""
    options = trace.options
    choices = f"{options.method}, direction {options.direction}, start {options.start}"
    yield f"{'given iterates' if options.is_given else choices}, n = {trace.iterates[-1].n}"
    yield from (f"note: {printable(notice)}" for notice in trace.notices if notice not in trace.warnings)
    yield ""
    # Until the end, a helper in the objective exceeds its piece. The gap belongs to that objective, not to the user's.
    yield HEADER.replace("   objective", "reformulated") if trace.problem._has_curved_objective else HEADER
    yield from (_row(k, *pair) for k, pair in enumerate(zip((None, *trace.steps), trace.iterates, strict=True)))
    yield ""
    yield f"status: {trace.status}"
    yield printable(trace.message)
    if trace.objective is not None:
        yield f"objective{'' if trace.status == 'optimal' else ' (an estimate)'}: {trace.objective:.10g}"
    variables = list(trace.variables.items())
    yield from (f"  {printable(name)} = {value:.8g}" for name, value in variables[:MOST_VARIABLES])
    if len(variables) > MOST_VARIABLES:
        yield f"  and {len(variables) - MOST_VARIABLES} more; --json lists them all"
    yield from _constraint_lines(trace)
    yield from (f"warning: {printable(warning)}" for warning in trace.warnings)


def _constraint_lines(trace: ipm.Trace) -> Iterator[str]:
    """Yield the table of slacks and shadow prices."""
    if not (table := trace._price_table):
        return
    shown = [(printable(name), value_text(slack), value_text(price)) for name, slack, price in table[:MOST_VARIABLES]]
    rows = [
        ("constraint", "slack", "shadow price" if trace.status == "optimal" else "shadow price (an estimate)"),
        *shown,
    ]
    names, slacks = (min(40, max(len(row[k]) for row in rows)) for k in (0, 1))
    yield ""
    yield from (f"  {name:<{names}}  {slack:<{slacks}}  {price}" for name, slack, price in rows)
    if len(table) > MOST_VARIABLES:
        yield f"  and {len(table) - MOST_VARIABLES} more; --json lists them all"


def _row(k: int, step: ipm.Step | None, point: ipm.Iterate) -> str:
    sigma = "" if step is None or step._shown_sigma is None else f"{step.sigma:.3f}"
    move = f"{step.kind:<15}{sigma:>7}{step.length:>9.5f}" if step else f"{'start':<31}"
    (mu, gap), measure = point._mu_and_gap, point.measures["frobenius"]
    state = f"{mu:>11.2e}{gap:>11.2e}{max(point.residuals):>10.1e}{measure:>9.3f}".replace("nan", "  -")
    return f"{k:>4}  {move}{state}{point.objective:>17.9g}"


def _findings(duality: Duality) -> dict[str, Any]:
    """Return what facial reduction proves, for JSON. That has no infinity, so a value is given as text too."""
    sides = {
        name: {
            "feasibility": side.reduction.feasibility,
            "orders": side.reduction.orders,
            "face_dimension": side.reduction.face_dimension,
            "value": side.value,
            "value_text": "undecided" if side.value is None else f"{side.value:.10g}",
            "is_attained": side.is_attained,
        }
        for name, side in (("primal", duality.primal), ("dual", duality.dual))
    }
    origin = duality.problem and duality.problem.origin
    return sides | {"problem": write(origin.model) if origin else None}


def _findings_report(duality: Duality) -> Iterator[str]:
    found = _findings(duality)
    for name in ("primal", "dual"):
        side = found[name]
        orders = " -> ".join("+".join(map(str, each)) or "none" for each in side["orders"])
        attained = {True: ", attained", False: ", not attained"}.get(side["is_attained"], "")
        attained = "" if "inf" in side["value_text"] else attained
        yield f"{name}: {side['feasibility']}; orders {orders}; value {side['value_text']}{attained}"
    if found["problem"] is None:
        yield "The reduction is undecided, so the run is on the problem as it was given."
    else:
        yield from ["", "the reduced problem:", *(f"  {printable(line)}" for line in found["problem"].splitlines())]


def printable(text: str) -> str:
    """Return the text with its control characters escaped: a name in a file must not steer the terminal."""
    return "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text)
