"""A polygon that is being drawn. Its corners lie on a grid, so that every test here is exact."""

from dataclasses import dataclass
from itertools import pairwise
from typing import TypeAlias

from ipm import InputError
from ipm.catalog import look_up

from .fields import Fields, read_numbers, write_list

Corner: TypeAlias = tuple[float, float]

GRID, FARTHEST, MOST_CORNERS = 0.5, 1_000, 20
# Not yet a problem; a polygon; a chain whose first and last edges run on for ever.
STATES = ("sketch", "closed", "open")
DRAWING_FIELDS = ("draw", "corners")


@dataclass(frozen=True)
class Drawing:
    state: str = "sketch"
    corners: tuple[Corner, ...] = ()

    def __post_init__(self) -> None:
        look_up(dict.fromkeys(STATES), self.state, "state of a drawing")
        if reason := self._why_not():
            raise InputError(reason)

    def _why_not(self) -> str:
        corners = self.corners
        if len(corners) > MOST_CORNERS:
            return f"A drawing has at most {MOST_CORNERS} corners."
        if any(abs(value) > FARTHEST or value % GRID for corner in corners for value in corner):
            return f"Corners lie on a grid of {GRID}, within {FARTHEST:,} of the origin."
        if len(set(corners)) < len(corners):
            return "There is already a corner there."
        if len(corners) < 3:
            return "" if self.state == "sketch" else "A region needs at least three corners."
        around = pairwise((*corners, corners[0]))
        turns = [self.turn * cross(p, q, q, r) for p, q in around for r in corners if r not in (p, q)]
        if min(turns) < 0:
            return "That would make a dent, and the region of an LP is always convex."
        if min(turns) == 0:
            return "That would put three corners on one line."
        if self.state == "open" and self.turn * cross(*corners[:2], *corners[-2:]) < 0:
            return "The first and the last edge would meet, so the region would not be open."
        return ""

    @property
    def turn(self) -> int:
        """1 if the corners go round anticlockwise, and -1 if clockwise."""
        return 1 if cross(*self.corners[:2], *self.corners[1:3]) > 0 else -1

    @property
    def edges(self) -> list[tuple[Corner, Corner]]:
        return list(pairwise((*self.corners, self.corners[0]) if self.state == "closed" else self.corners))

    @classmethod
    def from_fields(cls, fields: Fields) -> "Drawing | None":
        if "draw" not in fields:
            return None
        values = read_numbers("corners", fields.get("corners", ""))
        if len(values) % 2:
            raise InputError("corners must list two numbers for each corner.")
        return cls(fields["draw"], tuple(zip(values[::2], values[1::2], strict=True)))

    @property
    def fields(self) -> dict[str, str]:
        return {"draw": self.state, "corners": write_list(value for corner in self.corners for value in corner)}


def cross(p: Corner, q: Corner, r: Corner, s: Corner) -> float:
    """Return the cross product of q - p and s - r: positive if the second points to the left of the first."""
    return (q[0] - p[0]) * (s[1] - r[1]) - (q[1] - p[1]) * (s[0] - r[0])
