"""The method's code: the reading text where there is one, with the lines of the present step marked."""

import ast
import inspect
import re
from functools import cache
from pathlib import Path

from ipm.cones import Semidefinite
from ipm.directions import DIRECTIONS, _same_direction
from ipm.guarantees import PRELUDE
from ipm.plain import lp, sdp

from ..lab import Lab
from . import markup
from .panel import Panel

_TITLE = "Source code"
_WORDS = re.compile(
    r'(?P<comment>"""(?:.|\n)*?"""|#.*)|(?P<string>"[^"\n]*")'
    r"|(?P<keyword>\b(?:def|while|for|in|if|else|not|and|or|is|yield|return|raise|break|lambda|True|False|None)\b)"
)


def source_view(lab: Lab) -> Panel:
    """Show the plain code of the method, with the core's generator one click away; or else the generator alone."""
    options = lab.trace.options
    if options.is_given:
        return Panel(_TITLE, html='<p class="absent">These iterates come from your own code.</p>')
    core = Path(inspect.getfile(options.entry.function))
    if not options.entry.has_plain_version:
        return Panel(_TITLE, note=f"ipm/methods/{core.name}", html=_generator(core))
    plain = Path(inspect.getfile(lp if lab.problem.cone.is_polyhedral else sdp))
    html = _both_listings(core, plain, options.entry.function.__name__)
    return Panel(_TITLE, note=_note(lab, plain.name), html=html, step_marks=_step_marks(lab))


def _note(lab: Lab, file: str) -> str:
    """Say what is marked, and in what the run differs from what the plain code would do."""
    cone, last, direction = lab.problem.cone, lab.trace.iterates[-1], lab.trace.options.direction
    differences = {
        f"takes the {DIRECTIONS[direction].title} direction": not _same_direction(direction, "nt", cone),
        "has other cones than one real matrix": not cone.is_polyhedral and cone != Semidefinite(cone.rank),
        "works on an enlarged problem": last._is_enlarged,
    }
    found = " and ".join(words for words, differs in differences.items() if differs)
    note = f"ipm/plain/{file}, with the lines of this step marked."
    if any(step.kind in PRELUDE for step in lab.trace.steps):
        note += " Steps before the method’s own mark none."
    return f"{note} Unlike that code, this run {found}." if found else note


def _step_marks(lab: Lab) -> list[str]:
    """Return the mark of the step that leads to each iterate. As in the other views, the start shows the first."""
    steps = lab.trace.steps
    return ["" if step.kind in PRELUDE else step.kind for step in (*steps[:1], *steps)]


@cache
def _both_listings(core: Path, plain: Path, function: str) -> str:
    """Return the plain file, below a fold that holds the core's generator."""
    switch = (
        f'<summary><span class="if-closed">Show the core’s generator, ipm/methods/{core.name}</span>'
        f'<span class="if-open">Back to ipm/plain/{plain.name}</span></summary>'
    )
    return f"<details>{switch}{_generator(core)}</details>{_listing(plain.read_text('utf-8'), function)}"


@cache
def _generator(file: Path) -> str:
    """Return the listing of a method's file, without its imports."""
    code = re.sub(r"^(from|import) .*\n", "", file.read_text("utf-8"), flags=re.MULTILINE)
    return _listing(re.sub(r"\n{3,}", "\n\n", code))


def _listing(code: str, function: str = "") -> str:
    """Return the code with an element for each line, so that a long one can wrap under its own indentation."""
    steps = _steps_by_line(code, function) if function else {}
    lines = []
    for number, line in enumerate(_WORDS.sub(_coloured, markup.text(code)).splitlines(), 1):
        indent = len(line) - len(line.lstrip(" "))
        marks = f' data-step="{steps[number]}"' if number in steps else ""
        lines.append(f'<span class="line" style="--indent:{indent}"{marks}>{line}\n</span>')
    return f"<pre>{''.join(lines)}</pre>"


def _coloured(match: re.Match[str]) -> str:
    """Wrap a word in its class, line by line, since a docstring may span several."""
    return re.sub(r"\S.*", lambda part: f'<span class="{match.lastgroup}">{part[0]}</span>', match[0])


def _steps_by_line(code: str, function: str) -> dict[int, str]:
    """Return the kind of step that runs each line of a method's loop, or "every". A branch's comment names its kind.

    The method's first line is listed too, as the place to scroll to.
    """
    method = next(node for node in ast.parse(code).body if getattr(node, "name", "") == function)
    loop, lines = next(node for node in ast.walk(method) if isinstance(node, ast.While)), code.splitlines()
    steps = {method.lineno: "none"} | dict.fromkeys(_lines_of(loop.body), "every")
    for choice in (node for node in loop.body if isinstance(node, ast.If)):
        for branch in (choice.body, choice.orelse):
            head = branch[0].lineno - 1
            steps |= dict.fromkeys([head, *_lines_of(branch)], re.findall(r"# (\w+):", lines[head - 1])[0])
    return steps


def _lines_of(statements: list[ast.stmt]) -> range:
    return range(statements[0].lineno, (statements[-1].end_lineno or 0) + 1)
