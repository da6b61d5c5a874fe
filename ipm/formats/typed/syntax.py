"""From the tokens of a statement to its tree, with a message of its own for each common slip."""

import re
from itertools import pairwise

from lark import Token, Tree, UnexpectedToken

from ...errors import InputError
from ...problems import limits
from ...problems.wording import excerpt
from ._shorthand.operators import with_operators
from .tokens import CLOSING, OPENING, VARIABLE, find, grammar, mistake, touching

MATRIX_HINT = "Write a matrix row by row, as in [[1, x], [x, 1]] >> 0."
KIND_HINT = "Write as in: x, y free."
_BARS, _CLOSING_BARS = ("BAR", "BARS", "OPEN_ANGLE"), ("CLOSING_BAR", "CLOSING_BARS", "CLOSE_ANGLE")
_SUM_HINT = "Write sums of terms such as 3x, -y/2 or 2(x + y), and relate them by <=, >= or =."
_HINTS = {
    r"\|+|[‖∥].*": "Write an absolute value as |x| or abs(x), and a length as norm(x, y) or ||x, y||.",
    r"∀": "An index belongs to a name, as in x_i >= 0 for all i, beside x_1 and x_2.",
    r"[∈{}]": "Write bounds as in 0 <= x <= 1 or x ∈ [0, 1], and group terms with round brackets.",
    r'["“”]': 'A name in quotes needs a straight quote at each end, as in "unit cost".',
    r"\\": "An LP file, whose comments begin with a backslash, needs its sections and a last line End.",
    r"[$€£%]": "Write numbers without units, and 5% as 0.05. A comment begins with #.",
    r"\.": "A point belongs between digits, as in 2.5. To number a constraint, write a label such as c1: before it.",
    r":": "A label comes first on its line, or after a semicolon.",
    r"[\[\]]": MATRIX_HINT,
}


def tree_of(tokens: list[Token], rule: str) -> Tree[Token]:
    return _parsed(with_operators(tokens), rule)


def _parsed(tokens: list[Token], rule: str, is_data: bool = False) -> Tree[Token]:
    _check_brackets(tokens)
    if not is_data or tokens[0] != "(":
        _check_commas(tokens)
    _check_numbering(tokens)
    _check_neighbours(tokens)
    parser = grammar().parse_interactive(start=rule)
    try:
        for token in tokens:
            parser.feed_token(token)
        tree: Tree[Token] = parser.feed_eof(tokens[-1])  # type: ignore[no-untyped-call]
    except UnexpectedToken as error:
        raise _unexpected(error.token, tokens[-1], rule) from None
    return tree


def _check_brackets(tokens: list[Token]) -> None:
    """Raise InputError unless the brackets match. Bars count towards the depth; the grammar pairs them."""
    opened: list[Token] = []
    bars = 0
    for token in tokens:
        bars += (token.type in _BARS) - (token.type in _CLOSING_BARS)
        if token.type in OPENING:
            opened.append(token)
        elif token.type in CLOSING and (not opened or opened.pop() + token not in ("()", "[]")):
            raise mistake(token, f"This {excerpt(token)} has no opening bracket.", "Check the brackets before it.")
        if len(opened) + bars > limits.NESTING:
            raise mistake(token, f"Brackets are nested more than {limits.NESTING} deep.", "Multiply some out.")
    if opened:
        hint = MATRIX_HINT if opened[-1] == "[" else "Add a ')' where the expression ends."
        raise mistake(opened[-1], f"This {excerpt(opened[-1])} is never closed.", hint)


def _check_commas(tokens: list[Token]) -> None:
    """Raise InputError for a decimal comma. 1,5 is two numbers only in a list, a point or a pair of arguments."""
    opened: list[int] = []
    commas: dict[int, list[int]] = {}  # by the bracket around them
    for k, token in enumerate(tokens):
        if token.type in OPENING:
            opened.append(k)
        elif token.type in CLOSING:
            opened.pop()
        elif token.type == "COMMA" and k:
            commas.setdefault(opened[-1] if opened else -1, []).append(k)
    has_points = find(tokens, "BARS", "NORM", "TRANSPOSE") or sum(tokens[k] == "(" for k in commas if k >= 0) > 1
    for start, places in commas.items():
        before = tokens[start - 1].type if start > 0 else ""
        is_pair = before == "FUNCTION" and len(places) == 1
        is_plain = start >= 0 and all(
            each.type in ("NUMBER", "SIGN", "COMMA") for each in tokens[start + 1 : places[-1]]
        )
        is_point = is_plain and before != "NORM" and (has_points or before == "FUNCTION" or len(places) > 1)
        has_thousands = any(re.fullmatch(r"0\d\d", tokens[k + 1]) for k in places if start >= 0)
        if start < 0 or not (tokens[start] == "[" or ((is_pair or is_point) and not has_thousands)):
            for k in places:
                _check_comma(tokens[k - 1 : k + 2])


def _check_comma(around: list[Token]) -> None:
    if [token.type for token in around] == ["NUMBER", "COMMA", "NUMBER"] and all(
        touching(*p) for p in pairwise(around)
    ):
        message = f"{excerpt(''.join(around))} has a decimal comma or a thousands separator."
        hint = (
            "Write 1.5 with a point and 1000 without a comma. A comma that separates two things needs a space after it."
        )
        raise mistake(around[1], message, hint)


def _check_numbering(tokens: list[Token]) -> None:
    """Raise InputError for the "(2)" of "(2) x + y <= 1", which would otherwise be read as a factor."""
    if len(tokens) < 4 or (tokens[0], tokens[2]) != ("(", ")") or not tokens[1].isdigit():
        return
    if not touching(tokens[2], tokens[3]) and tokens[3].type not in ("RELATION", "TIMES", "OVER"):
        hint = f"Write ({tokens[1]}): with a colon for a label, or leave out the brackets for a number."
        raise mistake(tokens[0], f"({tokens[1]}) could be a number or the label of this line.", hint)


def _check_neighbours(tokens: list[Token]) -> None:
    for left, right in pairwise(tokens):
        if left == right == "-" and touching(left, right):
            raise mistake(left, "'--' could be two signs or begin a remark.", "Write + instead, or # before a remark.")
        if left.type == "KIND" and right.type in VARIABLE:
            raise mistake(left, f"{excerpt(left)} must follow its variables.", KIND_HINT)


def _unexpected(token: Token, last: Token, rule: str) -> InputError:
    if token.type == "$END":
        return mistake(last, f"Something is missing after {excerpt(last)}.", _SUM_HINT)
    if token.type == "NAN":
        return mistake(token, f"{excerpt(token)} is not a number.", "Every coefficient must be finite.")
    if token.type == "SENSE":
        hint = "A problem has one objective. The largest of several terms is written max(a, b)."
        return mistake(token, f"{excerpt(token)} begins a second objective.", hint)
    if token.type == "RELATION" and rule == "objective":
        return mistake(token, f"The objective cannot contain {excerpt(token)}.", "Give each constraint its own line.")
    if token.type in ("KIND", "AND", "NORM", "SQRT"):
        hint = f'To declare variables, write as in: x, y free. As a name, write it in quotes: "{token}".'
        return mistake(token, f"The reserved word {excerpt(token)} cannot stand here.", hint)
    hint = next((hint for pattern, hint in _HINTS.items() if re.fullmatch(pattern, token)), _SUM_HINT)
    return mistake(token, f"{excerpt(token)} cannot stand here.", hint)
