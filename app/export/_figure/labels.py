"""Places for the labels of a flat figure: each takes the side of its point where it covers least."""

from dataclasses import dataclass, field
from itertools import product

import numpy as np
from numpy.typing import NDArray

from ipm.arrays import Array

from ...views.panel import Json
from .lettering import SIZE, width_of

ROWS, COLUMNS = {"top": 1, "middle": 0, "bottom": -1}, {"right": 1, "center": 0, "left": -1}
CELL, GAP = 3, 5  # pixels
INK, WORDS = 1, 40  # what it costs to cover one cell of a line, and of another label or of the world outside
LITTLE = 12  # the most that an optional label may cover: a few lines, but no dot and no words


@dataclass
class _Room:
    """The area inside the axes, as a grid of cells. Its origin is at the bottom left."""

    axes: list[Json]
    lengths: Array
    costs: Array = field(init=False)

    def __post_init__(self) -> None:
        if "scaleanchor" in self.axes[1]:
            spans = np.abs(np.ptp([axis["range"] for axis in self.axes], axis=1))
            self.lengths = spans * (self.lengths / spans).min()
        self.costs = np.zeros((self.lengths // CELL).astype(int) + 1)

    def pixels(self, points: Array) -> Array:
        low, high = np.transpose([axis["range"] for axis in self.axes])
        with np.errstate(all="ignore"):
            places = np.where([axis.get("type") == "log" for axis in self.axes], np.log10(points), points)
            return np.asarray((places - low) / (high - low) * self.lengths)

    def shows(self, pixels: Array) -> NDArray[np.bool_]:
        return np.asarray(((pixels >= -1) & (pixels <= self.lengths + 1)).all(axis=-1))

    def add_curve(self, trace: Json) -> None:
        pixels = np.clip(self.pixels(np.column_stack([trace["x"], trace["y"]]).astype(float)), -1e9, 1e9)
        if "lines" in trace["mode"]:
            pixels = self._along(pixels)
        cells = (np.clip(pixels[self.shows(pixels)], 0, self.lengths) // CELL).astype(int)
        self.costs[tuple(cells.T)] = INK if "lines" in trace["mode"] else LITTLE

    def _along(self, corners: Array) -> Array:
        """Return points on the part of a line that is in sight, about one for each cell."""
        starts, moves = corners[:-1], np.diff(corners, axis=0) + 1e-9
        crossings = np.sort([-starts / moves, (self.lengths - starts) / moves], axis=0)
        enters, leaves = np.maximum(crossings[0].max(axis=1), 0), np.minimum(crossings[1].min(axis=1), 1)
        counts = np.nan_to_num(np.maximum(leaves - enters, 0) * np.abs(moves).max(axis=1) / CELL).astype(int) + 1
        segment = np.repeat(np.arange(len(starts)), counts)
        shares = (np.arange(len(segment)) - (np.cumsum(counts) - counts)[segment]) / counts[segment]
        return np.asarray(
            starts[segment] + (enters[segment] + shares * (leaves - enters)[segment])[:, None] * moves[segment]
        )

    def cost(self, box: Array) -> float:
        low, high = (box // CELL).astype(int)
        covered = self._cells(box)
        return float(covered.sum() + WORDS / 8 * (np.prod(high - low + 1) - covered.size))

    def add_label(self, box: Array) -> None:
        self._cells(box)[:] = WORDS

    def _cells(self, box: Array) -> Array:
        low, high = np.maximum(box // CELL + [[0], [1]], 0).astype(int)
        return self.costs[low[0] : high[0], low[1] : high[1]]


def with_labels_placed(data: list[Json], layout: Json, lengths: tuple[int, int]) -> list[Json]:
    """Return the traces, with the texts last. An optional label that finds no room is left out, as on the stage."""
    room = _Room([layout["xaxis"], layout["yaxis"]], np.array(lengths, float))
    texts = sorted((each for each in data if each.get("mode") == "text"), key=_is_optional)
    curves = [each for each in data if each.get("mode") != "text"]
    for each in curves:
        if each["type"] == "scatter" and len(each["x"]):
            room.add_curve(each)
    return [*curves, *(_placed(each, room) for each in texts)]


def _is_optional(trace: Json) -> bool:
    return bool(trace.get("meta", {}).get("is_optional"))


def _placed(trace: Json, room: _Room) -> Json:
    count, others = len(trace["text"]), trace.get("meta", {}).get("others")
    wanted = [trace["textposition"]] * count if isinstance(trace["textposition"], str) else trace["textposition"]
    found = []
    for k, text in enumerate(trace["text"]):
        anchors = np.array([[trace["x"][k], trace["y"][k]], *(others[k] if others else ())], float)
        if best := _best_place(room, anchors[room.shows(room.pixels(anchors))], text, wanted[k]):
            point, position, box = best
            if room.cost(box) < LITTLE or not _is_optional(trace):
                room.add_label(box)
                found.append((*point.tolist(), text, position))
    placed = {name: [each[k] for each in found] for k, name in enumerate(("x", "y", "text", "textposition"))}
    # An unseen marker is what keeps Plotly's text away from its point.
    spacer = {"mode": "markers+text", "marker": {"size": 2 * GAP, "opacity": 0}, "cliponaxis": False, "meta": None}
    return trace | placed | spacer


def _best_place(room: _Room, anchors: Array, text: str, wanted: str) -> tuple[Array, str, Array] | None:
    half = np.array([width_of(text), 1.2 * SIZE]) / 2
    choices = []
    for (k, point), row, column in product(enumerate(anchors), ROWS, COLUMNS):
        if any(way := (COLUMNS[column], ROWS[row])):
            middle = room.pixels(point) + way * (half + GAP)
            box, position = np.array([middle - half, middle + half]), f"{row} {column}"
            choices.append((room.cost(box) + 0.1 * k + 2 * (position != wanted), (point, position, box)))
    return min(choices, key=lambda choice: choice[0])[1] if choices else None
