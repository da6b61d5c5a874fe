"""What the theory promises for each step and for the run, beside what happened; and the method's own code."""

import inspect
import re
from functools import cache
from pathlib import Path

import ipm
from ipm import guarantees
from ipm.guarantees import Guarantee

from ..lab import Lab
from . import markup
from .markup import number
from .pages import shown_steps
from .panel import Panel

WORDS = re.compile(
    r'(?P<comment>"""(?:.|\n)*?"""|#.*)|(?P<string>"[^"\n]*")'
    r"|(?P<keyword>\b(?:def|while|for|in|if|else|not|and|or|is|yield|return|raise|break|lambda|True|False|None)\b)"
)


def guarantees_view(lab: Lab) -> Panel:
    whole = _claim(guarantees.for_run(lab.trace), "Steps of the whole run")
    pages = ["".join(map(_claim, guarantees.for_step(step))) if step else "" for step in shown_steps(lab)] or [""]
    return Panel("Guarantees", pages=[{"html": f'<ul class="claims">{page}{whole}</ul>'} for page in pages])


def _claim(claim: Guarantee, quantity: str = "") -> str:
    head = f"{quantity or markup.sentence(claim.quantity)}: <b>{number(round(claim.actual, 12))}</b>"
    if not claim.applies:
        return f'<li class="unmet">{head}. No guarantee: {markup.sentence(claim.unmet)}.'
    verdict = "broken" if claim.is_broken else "holds"
    bound = f"{claim.relation} {number(round(claim.bound, 12))}"
    return f'<li class="{verdict}">{head} {bound} {verdict}. <small>{markup.text(claim.source)}</small>'


def source_view(lab: Lab) -> Panel:
    method = ipm.METHODS[lab.trace.options.method]
    file = Path(inspect.getfile(method.function))
    return Panel("Source code", note=f"ipm/methods/{file.name}", html=_listing(file))


@cache
def _listing(file: Path) -> str:
    """The file without its imports."""
    code = re.sub(r"\n{3,}", "\n\n", re.sub(r"^(from|import) .*\n", "", file.read_text("utf-8"), flags=re.MULTILINE))
    marked = WORDS.sub(lambda match: f'<span class="{match.lastgroup}">{match[0]}</span>', markup.text(code))
    return f"<pre>{marked}</pre>"
