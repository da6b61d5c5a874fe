"""Sets that a variable is said to lie in: x ∈ R^3, x ∈ [0, 1], X ∈ S^2_+, "X is a symmetric 2x2 matrix"."""

import re
from typing import NamedTuple

from lark import Token

from ....problems.wording import excerpt
from ..tokens import _depths, _made, _partners, _spelled, mistake, word
from .indices import index_letters

_SIZE = r"\d{1,9}|[a-z]"
# Over the set's text without spaces and braces: a letter, then a size and a sign in either order.
_SIGN = r"_?(?:\+|[≥⪰]0|>=0)"
_SET = re.compile(rf"([RSZN])(?:{_SIGN})?(?:\^?\(?({_SIZE})(?:[x×*]({_SIZE}))?\)?)?(?:{_SIGN})?")
_ORDER = re.compile(r"(\d{1,9})(?:x|×|-?by-?)(\d{1,9})")
_MATRIX_WORDS = re.compile(r"is|a|an|real|symmetric|matrix|positive|semi-?definite|psd|of|size|order|[-,()]")
_HINT = "The sets are R^3, R^3_+, Z, {0, 1}, an interval [0, 1], and the matrices S^2 and S^2_+."


class Declaration(NamedTuple):
    name: Token
    is_matrix: bool
    size: str  # digits, a letter, or empty


def without_memberships(tokens: list[Token], declarations: list[Declaration]) -> list[Token]:
    """Return a statement with each set as constraints, and add the vectors and matrices that it declares."""
    tokens = _without_matrix_words(tokens, declarations)
    if cone := next((k for k in range(1, len(tokens))[-12:] if _is_cone(tokens[k - 1], tokens[k:])), 0):
        tokens = [*tokens[:cone], *_spelled(">> 0", tokens[cone])]
    if "∈" not in tokens and "in" not in tokens:
        return tokens
    result: list[Token] = []
    indices = index_letters(tokens)
    levels, start = list(_depths(tokens)), 0
    for k, token in enumerate(tokens):
        is_in = token == "∈" or (
            token == "in" and k and _is_set(tokens[k + 1 : k + 2]) and tokens[k - 1].type == "NAME"
        )
        if is_in and tokens[k - 1] not in indices:
            ends = (j for j in range(k + 1, len(tokens)) if not levels[j] and tokens[j].type in ("COMMA", "AND"))
            end, first = next(ends, len(tokens)), _start_of_names(tokens, k)
            if first < start or first == k or end == k + 1:
                raise mistake(token, f"{excerpt(token)} needs variables before it and a set after it.", _HINT)
            result += tokens[start:first] + _constraints(tokens[first:k], tokens[k + 1 : end], declarations)
            start = end
    return result + tokens[start:]


def _is_cone(before: Token, rest: list[Token]) -> bool:
    """Return whether the rest of a statement puts a written matrix in S^2_+, or is CVX's == semidefinite(2)."""
    if rest[0] not in ("∈", "==", "="):
        return False
    text = re.sub(r"[{}]", "", word("".join(rest)))
    is_cone = before in ("]", ")") and re.fullmatch(r"∈s(_?\+)?\^?\w+(_?\+)?", text) and "+" in text
    return bool(is_cone or re.fullmatch(r"==?semidefinite\(\w+\)", text))


def _is_set(tokens: list[Token]) -> bool:
    return any(token in ("[", "{") or re.fullmatch(r"[RSZNℝ𝕊ℤℕ]_?(\{.*)?", token) for token in tokens)


def _start_of_names(tokens: list[Token], end: int) -> int:
    """Return where the list x, y or the pair (x, y) begins that stands before `end`."""
    start = end - (end > 0 and tokens[end - 1] == ")")
    while start and tokens[start - 1].type in ("NAME", "QUOTED"):
        start -= 1
        is_listed = start == 2 or (start > 2 and tokens[start - 3].type in ("COMMA", "AND", "OPEN"))
        if not (is_listed and tokens[start - 1] == "," and tokens[start - 2].type in ("NAME", "QUOTED")):
            break
        start -= 1
    start -= start > 0 and tokens[start - 1] == "(" and tokens[end - 1] == ")"
    return start if start == 0 or tokens[start - 1].type in ("COMMA", "AND") else end


def _constraints(names: list[Token], domain: list[Token], declarations: list[Declaration]) -> list[Token]:
    if domain[0] in ("[", "(") and domain[-1] in ("]", ")"):
        return _interval(names, domain)
    if "".join(domain) == "{0,1}":
        return [*names, _made("KIND", "binary", domain[0])]
    text = re.sub(r"[{} ]", "", word("".join(domain)))
    if not (found := _SET.fullmatch(text[:1].upper() + text[1:])) or found[3] not in (None, found[2]):
        raise mistake(domain[0], f"The set {excerpt(''.join(domain))} cannot be read.", _HINT)
    if found[3] and found[1] != "S":
        hint = f"Declare it as in X ∈ S^{found[2]}."
        raise mistake(domain[0], "A matrix variable must be symmetric.", hint)
    is_signed, is_matrix = bool(re.search(_SIGN, text)) or found[1] == "N", found[1] == "S"
    if names[0] != "(" and (is_matrix or found[2] not in (None, "1")):
        declarations += [Declaration(name, is_matrix, found[2] or "") for name in names[::2]]
    if names[0] == "(" and not is_signed:
        names = names[1:-1]
    sign = (">> 0" if is_matrix else ">= 0") if is_signed else ""
    return [*names, *_spelled(f"{sign} integer" if found[1] in "ZN" else sign or "free", domain[0])]


def _interval(names: list[Token], domain: list[Token]) -> list[Token]:
    inside = domain[1:-1]
    commas = [k for k, level in enumerate(_depths(inside)) if not level and inside[k] == ","]
    if len(commas) != 1:
        raise mistake(domain[0], "An interval has two ends.", "Write as in x ∈ [0, 1].")
    low, high = inside[: commas[0]], inside[commas[0] + 1 :]
    lower, upper = _spelled(f"{'>=' if domain[0] == '[' else '>'} {'<=' if domain[-1] == ']' else '<'}", domain[0])
    return [*names, lower, *low, inside[commas[0]], *names, upper, *high]


def _without_matrix_words(tokens: list[Token], declarations: list[Declaration]) -> list[Token]:
    """Return "X is a symmetric 2x2 matrix" as "X free", and "X psd" or "[[1, x], [x, 1]] is psd" with >> 0."""
    words = [word(token) if token.type != "QUOTED" else "" for token in tokens[-14:]]
    if not {"symmetric", "psd", "semidefinite", "definite"}.intersection(words[1:]):
        return tokens
    for k in range(1, len(words)):
        order, at = _ORDER.search("".join(words[k:])), len(tokens) - len(words) + k
        rest = _ORDER.sub("", "".join(words[k:]))
        if _MATRIX_WORDS.sub("", rest) or tokens[at - 1].type not in ("NAME", "CLOSE_LIST", "CLOSE"):
            continue
        if order and order[1] != order[2]:
            raise mistake(tokens[at], "A symmetric matrix is square.", "Write as in: X symmetric 2x2.")
        if (first := _start_of_names(tokens, at)) < at and first not in _partners(tokens):
            declarations += [Declaration(name, True, order[1] if order else "") for name in tokens[first:at:2]]
        return [*tokens[:at], *_spelled(">> 0" if "psd" in rest or "semi" in rest else "free", tokens[at])]
    return tokens
