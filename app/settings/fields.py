"""Settings travel as fields: plain `name=value` text, the same in a link, a lesson and a gesture."""

import math
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

from ipm import InputError
from ipm.catalog import look_up
from ipm.problems.wording import excerpt

Fields: TypeAlias = Mapping[str, str]


def read_number(name: str, text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not abs(value) <= 1e30:
        raise InputError(f"{name} is {excerpt(text)}, but it must be a number.")
    return value


def read_list(text: str) -> list[str]:
    return [part.strip() for part in text.split(",") if part.strip()]


def read_numbers(name: str, text: str, count: int | None = None) -> tuple[float, ...]:
    values = tuple(read_number(name, part) for part in read_list(text))
    if count is not None and len(values) != count:
        raise InputError(f"{name} is {excerpt(text)}, but it must be {count} numbers with commas between them.")
    return values


def read_names(text: str, table: Mapping[str, Any], what: str) -> tuple[str, ...]:
    """Return the names in a list, each once, or raise InputError if the table lacks one. "none" is the empty list."""
    names = [] if text == "none" else read_list(text)
    for name in names:
        look_up(table, name, what)
    return tuple(dict.fromkeys(names))


def read_flag(name: str, text: str) -> bool:
    if text not in ("", "on", "off"):
        raise InputError(f"{name} is {excerpt(text)}, but it must be on or off.")
    return text == "on"


def read_words(text: str) -> dict[str, str]:
    """Return the fields within one field, such as a pinned run: `method=long-step beta=0.9`."""
    for word in text.split():
        if "=" not in word:
            raise InputError(f"{excerpt(word)} is not of the form name=value.", hint="A value holds no spaces.")
    return dict(word.split("=", 1) for word in text.split())


def write_value(value: float | str | tuple[float, ...]) -> str:
    """Return the shortest text that reads back as the same value."""
    if isinstance(value, tuple):
        return write_list(value)
    return value if isinstance(value, str) else repr(float(value)).removesuffix(".0").replace("e+", "e")


def write_list(values: Iterable[float | str]) -> str:
    return ",".join(map(write_value, values))


def write_words(fields: Fields) -> str:
    return " ".join(f"{name}={value}" for name, value in fields.items())
