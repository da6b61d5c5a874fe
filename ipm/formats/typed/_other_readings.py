"""Typed text that is read as documented, but may be meant otherwise. Each notice says how to write the other way."""

import re
from collections.abc import Collection, Iterator, Sequence

from lark import Token

from ...problems.wording import excerpt, listing
from .tokens import CLOSING, OPENING, find, relation, word
from .variables import key_of

_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_NOT_IN_LINDO: tuple[str, ...] = ("KIND", "COMMA", "SEMICOLON", "COLON", "OPEN", "OPEN_LIST", "TIMES", "OVER", "BARS")
_NOT_IN_LINDO += ("BAR", "SUPERSCRIPT", "ELLIPSIS", "SERIES", "OTHER")


def thousands_points(tokens: Sequence[Token]) -> Iterator[str]:
    """Yield a notice if the point of a number such as 1.500 may separate thousands.

    A last 0 is no use to a decimal, and five digits are odd among whole numbers. So 3.142 gets no notice.
    """
    decimals = [token for token in tokens if token.type == "NUMBER" and "." in token]
    grouped = [token for token in decimals if _THOUSANDS.fullmatch(token)]
    others_are_whole = len(grouped) == len(decimals)
    doubtful = [token for token in grouped if token.endswith("0") or (len(token) > 5 and others_are_whole)]
    for token in doubtful[:1]:
        yield (
            f"Check {token} on line {token.line}: its point was read as a decimal point. "
            f"If it separates thousands, write {token.replace('.', '')}."
        )


def norm_orders(tokens: Sequence[Token], ordered: Collection[int | None]) -> Iterator[str]:
    """Yield a notice for each norm such as norm(u, 2): in NumPy, MATLAB and CVXPY, its last argument is the order.

    `ordered` has the places of those in which it was read as that, because a vector stands before it.
    """
    for place, *_, last in filter(_may_end_in_order, _norms(tokens)):
        if place.start_pos in ordered:
            continue
        other = (
            "leave it out" if float(last) == 2 else f"put the entries in square brackets, as in norm([x, y], {last})"
        )
        yield (
            f"Check the norm on line {place.line}: its last {last} was read as one more entry of the vector. "
            f"If it is the order of the norm, {other}. As an entry, it can stand first."
        )


def _norms(tokens: Sequence[Token]) -> Iterator[list[Token]]:
    """Yield each norm(...), from the word to the last token of its entries."""
    opened: list[int] = []
    for k, token in enumerate(tokens):
        if token.type in OPENING:
            opened.append(k)
        elif token.type in CLOSING and (start := opened.pop()) and tokens[start - 1].type == "NORM":
            yield list(tokens[start - 1 : k])


def _may_end_in_order(norm: list[Token]) -> bool:
    """Return whether the last entry of a norm may be meant as its order.

    1 and 2 are common orders. Other digits count only as the second of two arguments.
    """
    digits = "1-9" if norm.count(norm[-2]) == 1 else "12"
    return norm[-2] == "," and re.fullmatch(rf"[{digits}](\.0)?", norm[-1]) is not None


def differing_cases(names: Sequence[str]) -> Iterator[str]:
    """Yield a notice if two names differ only in capital and small letters."""
    first: dict[str, str] = {}
    pairs = [(other, name) for name in names if (other := first.setdefault(key_of(name).lower(), name)) != name]
    for one, other in pairs[:1]:
        yield (
            f"Check {excerpt(one)} and {excerpt(other)}: capital and small letters differ, so these are two variables. "
            "If they are one, write it in the same case everywhere."
        )


def primed_products(names: Sequence[str]) -> Iterator[str]:
    """Yield a notice for a name such as c'x, which is a product only beside data."""
    for name in [each for each in names if re.fullmatch(r"[^\W\d]['′ᵀ][^\W\d]+", each)][:1]:
        yield f"Check {excerpt(name)}: it was read as one name. For a product, give data or declare x ∈ R^2."


def is_lindo(lines: Sequence[Sequence[Token]]) -> bool:
    """Return whether the lines are a model from MAX to END in LINDO's bare notation.

    There every variable is nonnegative without saying so.
    """
    tokens = [token for line in lines for token in line]
    heading = find(tokens, "SUBJECT_TO")
    if not heading or find(tokens, *_NOT_IN_LINDO) or any(map(_is_negative_bound, lines)):
        return False
    is_numbered = any(line[:2] == ["2", ")"] for line in lines) and heading.isupper()
    text = " ".join(relation(token) if token.type == "RELATION" else token for token in tokens)
    has_signs = re.search(r"≥ 0( |$)|(^| )0 ≤", text)
    return tokens[-1] == "END" or ((word(tokens[-1]) == "end" or is_numbered) and not has_signs)


def _is_negative_bound(line: Sequence[Token]) -> bool:
    """Return whether the line is a bound such as x >= -5, which shows that x is not taken to be nonnegative."""
    kinds = " ".join(token.type for token in line if token.type != "SUBJECT_TO")
    return re.fullmatch("NAME RELATION SIGN NUMBER|SIGN NUMBER RELATION NAME( RELATION .*)?", kinds) is not None


def other_defaults(lines: Sequence[Sequence[Token]], free: list[str]) -> Iterator[str]:
    """Yield a notice if the text has the marks of a format in which the `free` variables would be nonnegative."""
    tokens = [token for line in lines for token in line]
    after_sense = next(tokens[k + 1 : k + 2] for k, token in enumerate(tokens) if token.type == "SENSE")
    other = "In lp_solve's format" if after_sense == [":"] and ";" in tokens else ""
    other = "In an LP file or a LINDO model" if [word(token) for token in lines[-1]] == ["end"] else other
    if other and free:
        yield (
            f"Check the bounds: in typed text a variable is free unless it is bounded, as {listing(free)} "
            f"{'is' if len(free) == 1 else 'are'} here. {other} it would be ≥ 0; for that, add {free[0]} >= 0"
            f"{'' if len(free) == 1 else ' and so on'}."
        )
