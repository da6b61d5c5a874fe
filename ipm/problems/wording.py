"""Numbers and sums as they are written on a blackboard, for names of constraints, messages and typed text."""

import re
from collections.abc import Iterable
from fractions import Fraction

SYMBOLS = {"<=": "≤", ">=": "≥", "=": "="}


def decimal_text(value: float) -> str:
    """Return the shortest decimal that is read back as exactly this number."""
    text = repr(float(value) + 0.0).removesuffix(".0")  # adding 0.0 turns -0.0 into 0.0
    return re.sub(r"e\+?(-?)0*", r"e\1", text)


def number_text(value: float) -> str:
    """Return the same as `decimal_text`, but 1/3 for 0.3333333333333333."""
    text = decimal_text(value)
    if len(text) > 15 and abs(value) < 1000:
        fraction = Fraction(value).limit_denominator(1000)
        if float(fraction) == value:
            return str(fraction)
    return text


def sum_text(terms: Iterable[tuple[float, str]]) -> str:
    """Return coefficients and names as a sum such as 3x - y + 1. The constant has an empty name."""
    text = "".join(f" {'-' if value < 0 else '+'} {_term_text(abs(value), name)}" for value, name in terms)
    return ("-" if text.startswith(" -") else "") + text[3:] if text else "0"


def _term_text(size: float, name: str) -> str:
    number = number_text(size)
    if size == 1 or not name:
        return name or number
    is_short = re.fullmatch(r"[\d.]+", number) and re.match(r'[^eE"](?![^\W\d_])', name)  # 2e1 would be 20
    return number + name if is_short else f"{number} {name}"


def bound_name(variable: str, relation: str, value: float) -> str:
    return f"{variable} {SYMBOLS[relation]} {decimal_text(value)}"


def is_label(name: str) -> bool:
    """Return whether the name of a constraint was chosen by the user, rather than being the constraint itself."""
    return bool(name) and not re.search(" [≤≥=⪰⪯] ", name)


def excerpt(text: str) -> str:
    """Return a piece of the input, short and printable, for a message."""
    shown = "".join(character if character.isprintable() else ascii(character)[1:-1] for character in text[:40])
    return f"'{shown}…'" if len(text) > 40 else f"'{shown}'"


def listing(names: list[str]) -> str:
    """Return the first five names, and how many more there are, for a message."""
    return ", ".join(names[:5]) + (f" and {len(names) - 5} more" if len(names) > 5 else "")


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def relaxation_notices(integers: list[str]) -> list[str]:
    notice = f"The integer marks on {listing(integers)} were dropped: this is the continuous relaxation."
    return [notice] if integers else []
