"""What the theory promises for each step and for the run, beside what happened."""

from ipm import guarantees
from ipm.guarantees import Guarantee

from ..lab import Lab
from . import markup
from .markup import number
from .pages import shown_steps
from .panel import Panel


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
