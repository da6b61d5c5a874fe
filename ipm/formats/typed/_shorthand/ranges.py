"""Constraints that stand for many: x_i >= 0 for all i, or i = 1, ..., 4."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from lark import Token

from ....problems.wording import excerpt
from .._algebra.sums import Expression
from ..tokens import _depths, mistake, relation, word
from .indices import Families, index_letters, indexed, split_factors

# These patterns read tokens that have been joined, each followed by one space.
_LETTERS = r"(?P<letters>[^\W\d_] (?:(?:,|and) [^\W\d_] )*)"
_END = r"(?:\d{1,30}|[^\W\d_]) (?:[-+] \d{1,9} )?"
_RUN = rf"{_END}(?:, {_END})*(?:, )?(?:…|to|:) (?:, )?{_END}|\d{{1,30}} (?:, \d{{1,30}} )*"
_FOR_ALL = r"(?:for|para|pour|für) (?:(?:all|each|every|any|todo|cada|tout|alle) )?|forall |∀ "
_RANGE = re.compile(
    rf"(?P<bracket>\( )?(?P<word>{_FOR_ALL})?"
    rf"(?:(?P<low>{_END})≤ )?{_LETTERS}"
    rf"(?(low)≤ (?P<high>{_END})|(?:(?:=|∈|in|from) (?P<brace>\{{ )?(?P<run>{_RUN})(?(brace)\}} ))?)"
    r"(?(bracket)\) )"
)
_LONGEST = 200  # tokens of one range
_HINT = "Write a range as in i = 1, ..., 4 or i ∈ {1, 2, 3}."


class Range(NamedTuple):
    letter: str
    run: str  # such as "1 , … , n "; empty for every value at which the names exist
    place: Token


def plain(tokens: Sequence[Token]) -> list[str]:
    """Return one spelling of each token, for the patterns above."""
    return [_plain(token) for token in tokens]


def _plain(token: Token) -> str:
    if token.type == "RELATION":
        return relation(token)
    if token.type == "SIGN":
        return "+" if token == "+" else "-"
    return "…" if token.type == "ELLIPSIS" else word(token) if len(token) > 1 else str(token)


def ranges_at(tokens: Sequence[Token], start: int) -> tuple[list[Range], int, bool]:
    """Return the range that begins here for each of its letters, where it ends, and whether it can be nothing else."""
    words = plain(tokens[start : start + _LONGEST])
    text = "".join(f"{each.replace(' ', '_')} " for each in words)
    found = _RANGE.match(text)
    if found and found.end("letters") == found.end() and re.match(r"[-+*^=∈≤≥⪰⪯] ", text[found.end() :]):
        found = _RANGE.match(text[: text.rfind(", ", 0, found.end()) + 1])  # the X of "for all i, X >> 0"
    if not found or not (found["word"] or found["run"] or found["low"]):
        return [], start, False
    if not found["word"] and not re.match(r"$|[,:∀(] |and |for ", text[found.end() :]):  # x = 1, 2y <= 3
        return [], start, False
    run = f"{found['low']}… {found['high']}" if found["low"] else found["run"] or ""
    ranges = [Range(letter, run, tokens[start]) for letter in found["letters"].split()[::2]]
    is_sure = bool(found["word"] or (found["run"] and (found["brace"] or re.search(r"[…,:]|to", run))))
    return ranges, start + found[0].count(" "), is_sure


def is_range_of(tokens: list[Token], above: list[Token]) -> bool:
    """Return whether a line holds nothing but ranges for the names of the line above."""
    ranges, end, is_sure = ranges_at(tokens, 0)
    is_whole = is_sure and (not tokens[end + 1 :] or bool(ranges_at(tokens, end + 1)[0]))
    return is_whole and any(indexed(token, ranges[0].letter) for token in split_factors(above))


def written_out(tokens: list[Token], families: Families) -> Iterator[tuple[str, list[Token]]]:
    """Yield the statement once for each value of its indices, after those values as text."""
    for body, ranges in _divided(tokens, families):
        domains = [values_of(each, body, families) for each in ranges]
        if None in domains and _is_sign_condition(body):  # y_i beside yA and yB is read as the whole family later
            ranges, domains = [], []
        for each, domain in zip(ranges, domains, strict=True):
            if not domain:
                message = f"The values of {each.letter} cannot be told: no numbered names or data go with it."
                raise mistake(each.place, message, _HINT)
        families.symbols.budget.spend(math.prod(len(each or ()) for each in domains) * 4 * len(body), tokens[0])
        is_listed = all(each.run for each in ranges)
        for numbers in product(*(each or () for each in domains)):
            values = {each.letter: value for each, value in zip(ranges, numbers, strict=True)}
            if is_listed or not families.lacks_a_member(body, values):
                yield ",".join(map(str, numbers)), families.substituted(body, values)


def _is_sign_condition(body: list[Token]) -> bool:
    return re.fullmatch("NAME (RELATION (SIGN )?NUMBER|KIND)", " ".join(token.type for token in body)) is not None


def _divided(tokens: list[Token], families: Families) -> Iterator[tuple[list[Token], list[Range]]]:
    """Yield each stretch of constraints with the ranges that stand before or after it."""
    levels, body, k = list(_depths(tokens)), list[Token](), 0
    ranges: list[Range] = []
    indices = index_letters(tokens)
    is_closed = False  # by ranges after the body
    while k < len(tokens):
        token = tokens[k]
        is_first = not k or tokens[k - 1].type in ("COMMA", "AND") or token in ("(", "∀")
        may_begin = not levels[k] and (is_first or token.type == "NAME")
        found, end, is_sure = ranges_at(tokens, k) if may_begin else ([], k, False)
        letters = [each.letter for each in found]
        if token in letters and len(indices.intersection(letters)) < len(letters):  # the t of x_i <= t, i = 1, 2
            found = []
        is_likely = is_first and all(each.letter in "ijk" and "…" in each.run for each in found)  # 1 <= i <= 4
        if found and (is_sure or (is_likely and all(families.domain(each.letter, tokens) for each in found))):
            ranges, is_closed = ranges + found, bool(body)
            k = end + (end < len(tokens) and tokens[end].type in ("COMMA", "AND", "COLON"))
            continue
        if is_closed:
            yield _checked(body, ranges)
            body, ranges, is_closed = [], [], False
        body.append(token)
        k += 1
    yield _checked(body, ranges)


def _checked(body: list[Token], ranges: list[Range]) -> tuple[list[Token], list[Range]]:
    """Return the body without its last comma, and each letter's range once: in "∀ i, i = 1..4", the one with values."""
    chosen = {each.letter: each for each in sorted(ranges, key=lambda each: bool(each.run))}
    for each in chosen.values():
        if not any(indexed(token, each.letter) for token in body):
            hint = f"Write an index as in x_{each.letter} or x[{each.letter}]."
            raise mistake(each.place, f"This range has no name with the index {each.letter} beside it.", hint)
    return body[: len(body) - (body[-1].type in ("COMMA", "AND"))], sorted(chosen.values())


def values_of(each: Range, body: list[Token], families: Families) -> Sequence[int] | None:
    """Return the values of a letter. Where they are not given, or end in an n without a value, the names tell."""
    if not each.run:
        return families.domain(each.letter, body)
    listed, *last = re.split(r"(?:, )?(?:…|to|:) (?:, )?", each.run)
    numbers = [_number(text, each, body, families) for text in (*listed.split(", "), *last)]
    if not last:
        return numbers
    step = numbers[1] - numbers[0] if len(numbers) > 2 else 1
    families.symbols.budget.spend(abs(numbers[-1] - numbers[0]) // max(step, 1), each.place)
    values = range(numbers[0], numbers[-1] + 1, max(step, 1))
    if step < 1 or list(values[: len(numbers) - 1]) != numbers[:-1] or numbers[-1] not in values:
        raise mistake(each.place, f"{excerpt(each.run.replace(' ', ''))} does not count up in even steps.", _HINT)
    return values


def _number(text: str, each: Range, body: list[Token], families: Families) -> int:
    first, *added = text.split()
    offset, given = int("".join(added) or 0), families.symbols.values.get(first)
    if first.isdecimal():
        return int(first) + offset
    if isinstance(given, Expression) and given.is_number and complex(given.constant).real % 1 == 0:
        families.symbols.used.add(first)
        return int(given.constant.real) + offset
    if domain := families.domain(each.letter, body):
        shifts = [by for token in body if (name := indexed(token, each.letter)) for at, by in name.indices if at]
        return domain[-1] + max(0, *shifts) + offset
    raise mistake(each.place, f"No value is given for {first}.", f"Write {first} = 4 above the objective, or a number.")
