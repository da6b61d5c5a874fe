"""Reading a scene as the browser gets it: a curve or a mark by its name, a table's cells, a sentence's numbers.

gap = picture("gap", method="long-step")
assert gap.points("iterates") == near([(each.time, each.gap) for each in gap.moments])
"""

import html
import re
from functools import cached_property, reduce
from operator import or_

import numpy as np

from ipm.app.settings.vocabulary import LAYERS

import truth
from app_support import lab_of, reply_to

NUMBER = r"(−?∞|–|[−-]?\d[\d,]*(?:\.\d+)?(?:e[−-]?\d+)?)"
# min x1 + 2 x2 over the unit disc. An SDPA file's problem is (D), so its variables are y.
DISC_AS_SDPA = "2\n1\n2\n1 2\n0 1 1 1 -1\n0 1 2 2 -1\n1 1 1 1 1\n1 1 2 2 -1\n2 1 1 2 1\n"
TOLERANCE = 1e-3  # short runs are quick, and `truth` needs no care about rounding in them
EVERY_LAYER = ",".join(LAYERS)
# The screens that the browser draws. `test_every_view.py` checks that they hold every kind of drawing.
SAMPLE = [
    {"example": "textbook", "views": "region,vspace,distance,gap,eigenvalues,step", "layers": EVERY_LAYER},
    {"example": "segment", "views": "region,dual,vspace,newton,guarantees,table"},
    {
        "example": "triangle",
        "views": "vspace,cones,source,compare,problem",
        "pin1": "method=mehrotra",
        "layers": EVERY_LAYER,
    },
    {"example": "elliptope", "views": "region,dual,newton", "layers": EVERY_LAYER, "method": "long-step"},
    {"example": "infeasible", "views": "region,tau-kappa,spectra,gap", "start": "embedding", "method": "mehrotra"},
    {"example": "triangle", "views": "side,pairs,vspace,primal-dual,matrices", "method": "central-region"},
    {"example": "disc-matrix", "views": "ellipses,side,target"},
    {"example": "optimal-edge", "views": "limit,error,race,surface,potential,contours"},
    {"example": "sturm-4.3", "views": "line,estimates", "start": "embedding", "method": "mehrotra"},
    {"example": "spectrahedron", "views": "ellipses"},
    {"example": "max-cut", "views": "application", "method": "mehrotra"},
    {"example": "trust-region", "views": "application", "method": "mehrotra"},
    {"example": "geometric-mean", "views": "application", "method": "mehrotra"},
]


def picture(view, **fields):
    return Scene(**{"views": view, **fields})[view]


class Scene:
    def __init__(self, **fields):
        fields = {"tolerance": TOLERANCE, **fields}
        self.sent, lab = reply_to(**fields)["scene"], lab_of(**fields)
        self.trace, self.problem, self.pins = lab.trace, lab.problem, [each.trace for each in lab.pins]
        self.source, self.samples = lab.settings.source, lab.track.samples
        self.captions = [plain(each) for each in self.sent["captions"]]
        self.iterates = truth.iterates(self.trace)

    def __getitem__(self, view):
        return Picture(the([panel for panel in self.sent["panels"] if panel["id"] == view], view), self)

    @cached_property
    def moments(self):
        return truth.moments(self.trace, self.samples)


class Picture:
    """A panel or one of its pages. It also has the attributes of its scene, such as `trace` and `moments`."""

    def __init__(self, panel, scene):
        self.panel, self.scene = panel, scene
        self.text, self.note, self.alt = (plain(panel.get(part, "")) for part in ("html", "note", "alt"))

    def __getattr__(self, name):
        return getattr(self.scene, name)

    def page(self, k):
        return Picture(self.panel["pages"][k], self.scene)

    @property
    def names(self):
        return [plain(each["name"]) for each in (*self.panel["data"], *self.panel.get("marks", ()))]

    @property
    def legend(self):
        return [plain(each["name"]) for each in self.panel["data"] if each["showlegend"]]

    def curves(self, name):
        """Plotly's traces of that name."""
        return [each for each in self.panel["data"] if plain(each["name"]) == name]

    def curve(self, name):
        return the(self.curves(name), f"{name} among {self.names}")

    def points(self, name):
        return finite(points_of(self.curve(name)))

    def pieces(self, name):
        return pieces_of(points_of(self.curve(name)))

    def labels(self, name):
        """Pairs of a text and its place."""
        return list(zip(map(plain, self.curve(name)["text"]), self.points(name), strict=True))

    def marks(self, name, owner=None):
        return [Mark(each) for each in self.panel["marks"] if (plain(each["name"]), each.get("owner")) == (name, owner)]

    def mark(self, name, owner=None):
        return the(self.marks(name, owner), f"{name} among {self.names}")

    def handles(self, kind):
        return [each for each in self.panel["handles"] if each["kind"] == kind]

    @property
    def axes(self):
        layout = self.panel["layout"].get("scene", self.panel["layout"])
        return [layout[name] for name in ("xaxis", "yaxis", "zaxis") if name in layout]

    @property
    def titles(self):
        return [plain(axis["title"]["text"]) for axis in self.axes]

    @property
    def box(self):
        """The least and the greatest corner of what can be seen."""
        ends = [10 ** np.array(axis["range"]) if axis.get("type") == "log" else axis["range"] for axis in self.axes]
        return np.sort(ends).T

    def shows(self, points):
        low, high = self.box
        return bool(np.all((low <= points) & (points <= high)))

    @property
    def table(self):
        """A dict for each row, by the columns' headings. Several tables are read as one, side by side."""
        tables = []
        for table in re.findall("<table>(.*?)</table>", self.panel["html"]):
            rows = table.split("<tr>")[1:]
            header, *body = ([plain(cell) for cell in re.split("<t[hd](?: [^>]*)?>", row)[1:]] for row in rows)
            tables.append([dict(zip(header, row, strict=True)) for row in body])
        return [reduce(or_, parts) for parts in zip(*tables, strict=True)]

    def window(self, playhead):
        """The least and the greatest corner of what a view that zooms by itself shows then."""
        tracking = self.panel["tracking"]
        ends = Mark({**tracking, "points": tracking["ranges"]}).row(playhead)
        return np.array(
            [10**each if axis.get("type") == "log" else each for axis, each in zip(self.axes, ends, strict=True)]
        ).T

    def shows_at(self, playhead, points):
        low, high = self.window(playhead)
        return bool(np.all((low <= points) & (points <= high)))


class Mark:
    """Something that moves. `tests/browser/test_drawing.py` holds the stage's painting to `at`."""

    def __init__(self, sent):
        self.sent, self.rows = sent, sent["points"].astype(float)

    def position(self, playhead):
        exact = playhead * self.sent["samples"]
        held = {"step": np.ceil(exact - 1e-6), "iterate": np.floor(exact + 1e-6)}.get(self.sent.get("hold"), exact)
        return min(held, len(self.rows) - 1)

    def row(self, playhead):
        row, share = divmod(self.position(playhead), 1)
        here = self.rows[int(row)]
        return np.atleast_2d(here + share * (self.rows[int(row) + 1] - here) if share > 1e-9 else here)

    def at(self, playhead):
        """The points that are drawn then."""
        return finite(self.row(playhead))

    def over(self, moments):
        """At each of them; a single point stands for itself."""
        rows = np.array([self.row(each.time) for each in moments])
        return rows[:, 0] if rows.shape[1] == 1 else rows


def the(found, what):
    assert len(found) == 1, f"{len(found)} of {what}"
    return found[0]


def points_of(curve):
    return np.column_stack([curve[axis] for axis in "xyz" if axis in curve]).astype(float)


def finite(points):
    return points[np.isfinite(points).all(axis=-1)]


def pieces_of(points):
    """NaN breaks a line."""
    pieces = map(finite, np.split(points, np.flatnonzero(np.isnan(points).any(axis=1))))
    return [piece for piece in pieces if len(piece)]


def plain(markup):
    """As it is read, with _ before a subscript and ^ before an exponent."""
    marked = markup.replace("<sub>", "_").replace("<sup>", "^").replace("<br>", " ")
    return html.unescape(re.sub("<[^>]*>", "", marked))


def matrices_in(markup):
    """The cells of each matrix, as they are read, row by row."""
    found = []
    for count, cells in re.findall(r'<span class="matrix" style="--columns:(\d+)">(.*?</span>)</span>', markup):
        found.append(np.reshape([plain(each) for each in re.findall("<span.*?>(.*?)</span>", cells)], (-1, int(count))))
    return found


def number(written):
    return float(written.replace("−", "-").replace(",", "").replace("∞", "inf").replace("–", "nan"))


def numbers(sentence, words):
    """Those that stand at the {} of these words, which the sentence must contain."""
    found = re.search(NUMBER.join(map(re.escape, words.split("{}"))), sentence)
    assert found, f"{sentence!r} does not say {words!r}"
    return [number(each) for each in found.groups()]


class near:
    """Like `pytest.approx`, but for nested lists too, and it refuses to compare nothing.

    The default allows for single precision.
    """

    __array_ufunc__ = None  # so that an array leaves the comparison to this side

    def __init__(self, expected, rel=1e-5, abs=1e-7):
        self.expected, self.rel, self.abs = np.array(expected), rel, abs

    def __eq__(self, actual):
        actual = np.array(actual)
        assert actual.size > 0 and self.expected.shape in ((), actual.shape), (actual.shape, self.expected.shape)
        np.testing.assert_allclose(actual, self.expected, self.rel, self.abs)
        return True


def rounded(expected, digits=3, abs=1e-7):
    return near(expected, rel=0.501 * 10.0 ** (1 - digits), abs=abs)
