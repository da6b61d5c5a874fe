"""Ways to get a first point. `solve` also accepts a point itself."""

from ..catalog import STURM, Entry
from .big_m import big_m
from .center import center
from .embedding import embedding
from .infeasible import infeasible
from .two_phase import two_phase

XING = "Xing, Linear Conic Optimization IV"
_NAMED_BY_XING = f"{XING} names the method; the construction is our own"

STARTS = {
    "center": Entry(center, "On the central path, at the first μ.", f"{STURM}, chapter 3", title="On the central path"),
    "infeasible": Entry(
        infeasible,
        "Deep in the cone but infeasible; each step removes part of the error.",
        "Kojima, Megiddo and Mizuno",
        title="Infeasible point",
    ),
    "big-m": Entry(
        big_m, "An artificial variable at the price M makes a known point feasible.", _NAMED_BY_XING, title="Big M"
    ),
    "two-phase": Entry(
        two_phase, "An auxiliary problem finds a strictly feasible point first.", _NAMED_BY_XING, title="Two phases"
    ),
    "embedding": Entry(
        embedding,
        "A larger self-dual problem with a known centre; detects infeasibility.",
        f"{STURM}, chapter 4",
        title="Self-dual embedding",
    ),
}
