"""Everything that defines a screen, as one frozen and checked value. `docs/lab.md` lists the fields."""

from dataclasses import dataclass, field
from typing import Any

import ipm
from ipm import InputError
from ipm.catalog import Parameter, _Numbers, look_up
from ipm.formats import FORMATS
from ipm.options import Options
from ipm.problems import limits

from ..gallery import exhibit_named
from ._drawing import DRAWING_FIELDS, Drawing
from .fields import (
    Fields,
    read_flag,
    read_list,
    read_names,
    read_number,
    read_numbers,
    read_words,
    write_list,
    write_value,
    write_words,
)
from .vocabulary import FIRST_LAYERS, FIRST_VIEWS, LAYERS, VIEWS

MOST_PINS = 4
MOST_VIEWS = 7
MOST_MOVES = 200
PINS = tuple(f"pin{k + 1}" for k in range(MOST_PINS))
RUN_FIELDS = ("method", "direction", "start", "tolerance", "point", "moves", "hand", *ipm.PARAMETERS)
SCREEN_FIELDS = ("views", "layers", "axes", "mu", "trial_sigma", "trial_t", "at", "follow", "present")
_OF_ONE_PROBLEM = ("point", "moves", "mu0", "mu", "axes", "weights")  # meaningless for another problem

MOVE_LENGTH = Parameter("", "above 0 and at most 10", lambda value: 0 < value <= 10)


@dataclass(frozen=True)
class Source:
    """Where the problem comes from: the user's text if there is any, or else an exhibit of the gallery."""

    example: str = "textbook"
    knobs: tuple[tuple[str, float], ...] = ()
    text: str = ""
    format: str = ""  # empty: told from the text

    @classmethod
    def from_fields(cls, fields: Fields) -> "Source":
        if text := fields.get("text", ""):
            limits.require(len(text), limits.FILE_BYTES, "characters")
            if format := fields.get("format", ""):
                look_up(dict.fromkeys(FORMATS), format, "format")
            return cls("", (), text, format)
        exhibit = exhibit_named(fields.get("example", "textbook"))
        given = {name: read_number(name, fields[name]) for name in exhibit.knobs if name in fields}
        return cls(exhibit.name, tuple((name, exhibit.knobs[name].checked(name, v)) for name, v in given.items()))

    @property
    def fields(self) -> dict[str, str]:
        knobs = {name: write_value(value) for name, value in self.knobs}
        return {"example": self.example, **knobs, "format": self.format, "text": self.text}

    @property
    def field_names(self) -> list[str]:
        knobs = exhibit_named(self.example).knobs if self.example else ()
        return ["example", "text", "format", *knobs]


@dataclass(frozen=True)
class Run:
    """The choices that define one run."""

    method: str = "predictor-corrector"
    direction: str = "nt"
    start: str = "center"
    tolerance: float = 1e-8
    parameters: tuple[tuple[str, Any], ...] = ()  # a number, a word, or a tuple of numbers
    point: tuple[float, ...] = ()  # a start chosen in the picture, which overrides `start`
    moves: tuple[tuple[float, float], ...] = ()  # (sigma, t) of the steps taken by hand
    by_hand: bool = False  # stop after the moves, instead of handing the point to the method

    def __post_init__(self) -> None:
        _ = self.options
        limits.require(len(self.moves), MOST_MOVES, "steps by hand")
        if self.by_hand and self.start == "two-phase" and not self.point:
            raise InputError("Steps by hand cannot follow the two-phase start.", hint="Choose another start.")

    @classmethod
    def from_fields(cls, fields: Fields) -> "Run":
        method = fields.get("method", cls.method)
        return cls(
            method,
            fields.get("direction", look_up(ipm.METHODS, method, "method").direction),
            fields.get("start", cls.start),
            read_number("tolerance", fields.get("tolerance", "1e-8")),
            tuple((name, _parameter(name, fields[name])) for name in ipm.PARAMETERS if name in fields),
            read_numbers("point", fields.get("point", "")),
            tuple(map(_move, read_list(fields.get("moves", "")))),
            read_flag("hand", fields.get("hand", "")),
        )

    @property
    def fields(self) -> dict[str, str]:
        fields = {
            "method": self.method,
            "direction": "" if self.direction == ipm.METHODS[self.method].direction else self.direction,
            "start": "" if self.start == Run.start else self.start,
            "tolerance": "" if self.tolerance == Run.tolerance else write_value(self.tolerance),
            **{name: write_value(value) for name, value in self.parameters},
            "point": write_list(self.point),
            "moves": ",".join(f"{write_value(sigma)}:{write_value(t)}" for sigma, t in self.moves),
            "hand": "on" if self.by_hand else "",
        }
        return {name: value for name, value in fields.items() if value}

    @property
    def options(self) -> Options:
        look_up(ipm.STARTS, self.start, "start")
        return Options(self.method, self.direction, self.start, self.tolerance, parameters=dict(self.parameters))


def _parameter(name: str, text: str) -> Any:
    parameter = ipm.PARAMETERS[name]
    if isinstance(parameter, _Numbers):
        return read_numbers(name, text)
    return text if parameter.choices else read_number(name, text)


def _move(text: str) -> tuple[float, float]:
    sigma, _, t = text.partition(":")
    checked_sigma = ipm.PARAMETERS["sigma"].checked("A move's sigma", read_number("A move's sigma", sigma))
    return checked_sigma, MOVE_LENGTH.checked("A move's t", read_number("A move's t", t))


@dataclass(frozen=True)
class Viewer:
    """The part of the screen that the browser changes by itself."""

    at: float | None = None  # the playhead, in steps
    follow: bool = False
    present: bool = False


@dataclass(frozen=True)
class Settings:
    source: Source = field(default_factory=Source)
    run: Run = field(default_factory=Run)
    pins: tuple[Run, ...] = ()
    views: tuple[str, ...] = FIRST_VIEWS
    layers: tuple[str, ...] = FIRST_LAYERS
    axes: tuple[int, ...] = ()  # the variables to project on, counted from 1
    mu: float | None = None  # of the point that slides along the path
    trial: tuple[float, float] = (0.5, 1.0)  # (sigma, t) of the next step by hand
    viewer: Viewer = Viewer()
    drawing: Drawing | None = None

    def __post_init__(self) -> None:
        if not 1 <= len(self.views) <= MOST_VIEWS:
            raise InputError(f"A screen holds from 1 to {MOST_VIEWS} views, not {len(self.views)}.")
        if self.mu is not None:
            ipm.PARAMETERS["mu0"].checked("mu", self.mu)

    @classmethod
    def from_fields(cls, given: Fields) -> "Settings":
        """Return the settings that the fields describe. An empty value stands for the default."""
        fields = {name: value for name, value in given.items() if value}
        source = Source.from_fields(fields)
        _refuse_unknown(fields, [*source.field_names, *RUN_FIELDS, *PINS, *SCREEN_FIELDS, *DRAWING_FIELDS])
        at, mu = (read_number(name, fields[name]) if name in fields else None for name in ("at", "mu"))
        return cls(
            source,
            Run.from_fields(fields),
            tuple(_pin(fields[name]) for name in PINS if name in fields),
            read_names(fields["views"], VIEWS, "view") if "views" in fields else FIRST_VIEWS,
            read_names(fields["layers"], LAYERS, "layer") if "layers" in fields else FIRST_LAYERS,
            tuple(map(int, read_numbers("axes", fields["axes"], 2))) if "axes" in fields else (),
            mu,
            _move(f"{fields.get('trial_sigma', cls.trial[0])}:{fields.get('trial_t', cls.trial[1])}"),
            Viewer(at, *(read_flag(name, fields.get(name, "")) for name in ("follow", "present"))),
            Drawing.from_fields(fields),
        )

    @property
    def fields(self) -> dict[str, str]:
        """The inverse of `from_fields`, with the defaults left out."""
        fields = {
            **self.source.fields,
            **self.run.fields,
            **{name: write_words(pin.fields) for name, pin in zip(PINS, self.pins, strict=False)},
            "views": "" if self.views == FIRST_VIEWS else write_list(self.views),
            "layers": "" if self.layers == FIRST_LAYERS else write_list(self.layers) or "none",
            "axes": write_list(self.axes),
            "mu": "" if self.mu is None else write_value(self.mu),
            "trial_sigma": "" if self.trial[0] == Settings.trial[0] else write_value(self.trial[0]),
            "trial_t": "" if self.trial[1] == Settings.trial[1] else write_value(self.trial[1]),
            **(self.drawing.fields if self.drawing else {}),
            "at": "" if self.viewer.at is None else write_value(self.viewer.at),
            "follow": "on" if self.viewer.follow else "",
            "present": "on" if self.viewer.present else "",
        }
        return {name: value for name, value in fields.items() if value}


def _pin(text: str) -> Run:
    fields = read_words(text)
    _refuse_unknown(fields, list(RUN_FIELDS))
    return Run.from_fields(fields)


def _refuse_unknown(fields: Fields, known: list[str]) -> None:
    for name in fields:
        look_up(dict.fromkeys(known), name, "setting")
