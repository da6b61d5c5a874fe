"""Sums and lists that are not written out: ∑_{i=1}^3 c_i x_i, max_i x_i, x1 + ... + x4 and x1, ..., x4."""

import re
from collections.abc import Iterator

from lark import Token

from ....problems import limits
from ....problems.wording import excerpt
from ..tokens import _ENDS_OF_OPERANDS, _depths, _made, _partners, _spelled, mistake
from ..variables import key_of
from .indices import Families, indexed
from .ranges import Range, plain, ranges_at, values_of

_SIGN = re.compile(r"(∑|Σ|sum|max|min)(?:_\{(.*)\}|_(\w))?")
_STARTS_OF_TERMS = {"NAME", "NUMBER", "OPEN", "BAR", "BARS", "NORM", "FUNCTION", "SQRT", "SERIES"}
_ENDS_OF_TERMS = {"SIGN", "RELATION", "COMMA", "AND", "KIND", "ELLIPSIS"}
_NUMBERED = re.compile(r"(.*?\D)(\d{1,9}|_[a-z]|_\{[a-z]\}|\[[a-z]\])")
_SUM_HINT = "Write a sum as in ∑_{i=1}^3 c_i x_i, with the data c = [1, 2, 3] on a line above the objective."
_DOTS_HINT = "Write as in x1, ..., x4 >= 0 or x1 + ... + x4, or write out every variable."


def has_series(tokens: list[Token]) -> bool:
    return any(token.type == "ELLIPSIS" or _is_series(tokens, k) for k, token in enumerate(tokens))


def _is_series(tokens: list[Token], k: int) -> bool:
    """Return whether a sum begins here. Σ and sum_i are also names, but no term can follow a name."""
    if tokens[k].type == "SERIES":
        return True
    if tokens[k].type not in ("NAME", "SENSE") or not (found := _SIGN.fullmatch(tokens[k])) or k + 1 == len(tokens):
        return False
    letters = re.findall(r"[^\W\d_]", found[2] or found[3] or "") or ("ijk" if found[1] in "Σsum" else "")
    return tokens[k + 1].type in _STARTS_OF_TERMS and any(indexed(each, letters) for each in tokens[k + 1 : k + 30])


def without_sums(tokens: list[Token], families: Families, depth: int = 0) -> list[Token]:
    """Return the tokens with each sum written out in brackets."""
    result: list[Token] = []
    levels, k = _levels(tokens), 0
    while k < len(tokens):
        if not _is_series(tokens, k):
            result.append(tokens[k])
            k += 1
            continue
        sign = tokens[k]
        limits.require(depth + 1, limits.NESTING, "sums within sums", sign.line)
        start = _after_upper_end(tokens, k)
        end = _end_of_term(tokens, levels, start)
        terms = list(_terms(sign, tokens[k + 2 : start], tokens[start:end], families))
        name = str(sign)[:3] if sign.startswith(("max", "min")) and len(terms) > 1 else ""
        joiner = _made("COMMA", ",", sign) if name else _made("SIGN", "+", sign)
        listed = [each for term in terms for each in (joiner, *without_sums(term, families, depth + 1))][1:]
        result += [_made("TIMES", "*", sign)] if result and result[-1].type in _ENDS_OF_OPERANDS else []
        result += [_made("FUNCTION", name, sign)] if name else []
        is_alone = not name and not k and (end == len(tokens) or tokens[end].type in _ENDS_OF_TERMS)
        result += listed if is_alone and not depth else [_made("OPEN", "(", sign), *listed, _made("CLOSE", ")", sign)]
        k = end
    return result


def _levels(tokens: list[Token]) -> list[int]:
    """Return the number of brackets and bars around each token."""
    found, bars = [], 0
    for token, level in zip(tokens, _depths(tokens), strict=True):
        bars -= token.type.startswith("CLOSING_BAR")
        found.append(level + bars)
        bars += token.type in ("BAR", "BARS")
    return found


def _after_upper_end(tokens: list[Token], k: int) -> int:
    if tokens[k + 1 : k + 2] != ["^"]:
        return k + 1
    return k + 3 + _partners(tokens[k + 2 : k + 12]).get(0, 0)


def _end_of_term(tokens: list[Token], levels: list[int], start: int) -> int:
    for k in range(start, len(tokens)):
        is_cut = tokens[k].type in _ENDS_OF_TERMS and tokens[k - 1].type not in ("TIMES", "OVER", "CARET")
        if levels[k] < levels[start - 1] or (levels[k] == levels[start - 1] and is_cut):
            return k
    return len(tokens)


def _terms(sign: Token, upper: list[Token], body: list[Token], families: Families) -> Iterator[list[Token]]:
    if not body:
        raise mistake(sign, f"A term is missing after {excerpt(sign)}.", _SUM_HINT)
    bodies = [body]
    for each in _ranges(sign, upper, body):
        if not (values := values_of(each, body, families)):
            message = f"The values of {each.letter} cannot be told: no numbered names or data go with it."
            raise mistake(sign, message, _SUM_HINT)
        families.symbols.budget.spend(2 * len(bodies) * len(values) * len(body), sign)
        bodies = [
            families.substituted(term, {each.letter: value})
            for term in bodies
            for value in values
            if each.run or not families.lacks_a_member(term, {each.letter: value})
        ]
    yield from bodies or [[_made("NUMBER", "0", sign)]]


def _ranges(sign: Token, upper: list[Token], body: list[Token]) -> list[Range]:
    found = _SIGN.fullmatch(sign)
    below = (found[2] or found[3] or "") if found else ""
    if not below:
        letters = [letter for letter in "ijk" if any(indexed(token, letter) for token in body)]
        below = ",".join(letters) if len(letters) == 1 else ""
    below = ",".join(below) if below.isalpha() else below
    top = [each for each in plain(upper) if each not in "()"]
    tokens = _spelled(f"for {below}" + (f" to {' '.join(top)}" if top else ""), sign)
    ranges, end, _ = ranges_at(tokens, 0)
    if not ranges or end < len(tokens):
        raise mistake(sign, f"The range of {excerpt(sign)} cannot be read.", _SUM_HINT)
    return ranges


def without_dots(tokens: list[Token], families: Families) -> list[Token]:
    """Return the tokens with the terms or names that each ellipsis stands for."""
    result: list[Token] = []
    levels, start = _levels(tokens), 0
    for k in (k for k, token in enumerate(tokens) if token.type == "ELLIPSIS"):
        joiner = tokens[k - 1]
        if not k or joiner not in (",", "+", "-", "−") or k < start:
            raise mistake(tokens[k], "What these dots stand for cannot be told.", _DOTS_HINT)
        after = k + 1 + (tokens[k + 1 : k + 2] == [joiner])
        first = _term_before(tokens, levels, k - 1)
        last = tokens[after : _end_of_term(tokens, levels, after)]
        earlier = _term_before(tokens, levels, k - 2 - len(first)) if k - len(first) > 2 else []
        between = _between(earlier, first, last, tokens[k], families)
        result += tokens[start:k] + [each for term in between for each in (*term, joiner)][:-1]
        start = after + len(last)
    return result + tokens[start:]


def _term_before(tokens: list[Token], levels: list[int], end: int) -> list[Token]:
    start = end
    while start and levels[start - 1] >= levels[end]:
        if levels[start - 1] == levels[end] and tokens[start - 1].type in _ENDS_OF_TERMS:
            break
        start -= 1
    return tokens[start:end]


def _between(
    earlier: list[Token], first: list[Token], last: list[Token], dots: Token, families: Families
) -> Iterator[list[Token]]:
    """Yield the terms after the first, up to the last. The two may differ only in one index."""
    if (found := _pattern(first, last)) is None:
        raise mistake(dots, "What these dots stand for cannot be told from the terms beside them.", _DOTS_HINT)
    pattern, low, high = found
    before = _pattern(earlier, first) or ([], low, low)
    is_run = before[0] == pattern and int(before[1]) < int(low)  # x1, x3, ..., x9 goes in steps of two
    run = f"{before[1]} , {low} , … {high} " if is_run else f"{low} , … {high} "
    values = values_of(Range("ι", run, dots), pattern, families) or []
    families.symbols.budget.spend(2 * len(values) * len(pattern), dots)
    if len(later := [value for value in values if value > int(low)]) == 0:
        raise mistake(dots, "These dots do not count up.", _DOTS_HINT)
    yield from (families.substituted(pattern, {"ι": value}) for value in later)


def _pattern(first: list[Token], last: list[Token]) -> tuple[list[Token], str, str] | None:
    """Return two terms as one with the index ι, and the index of each."""
    pattern, ends = [], set()
    for one, other in zip(first, last, strict=False):
        names = [_NUMBERED.fullmatch(key_of(each)) for each in (one, other) if each.type == "NAME"]
        if one != other and len(names) == 2 and names[0] and names[1] and names[0][1] == names[1][1]:
            ends.add((names[0][2], names[1][2].strip("_{}[]")))
            pattern.append(_made("NAME", f"{names[0][1]}_{{ι}}", one))
        elif one == other:
            pattern.append(one)
    if not len(first) == len(last) == len(pattern) or len(ends) != 1 or not min(ends)[0].isdecimal():
        return None
    return pattern, *ends.pop()
