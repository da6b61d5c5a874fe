"""From the tokens of a statement to its tree, with a message of its own for each common slip."""

import re
from itertools import pairwise

from lark import Token, Tree, UnexpectedToken

from ...errors import InputError
from ...problems import limits
from ..wording import excerpt
from .tokens import CLOSING, OPENING, VARIABLE, grammar, mistake, touching

MATRIX_HINT = "Write a matrix row by row, as in [[1, x], [x, 1]] >> 0."
KIND_HINT = "Write as in: x, y free."
POWER_HINT = "Only linear terms are allowed; x^2 + y^2 <= 4 can be written as norm(x, y) <= 2."
_SUM_HINT = "Write sums of terms such as 3x, -y/2 or 2(x + y), and relate them by <=, >= or =."
_HINTS = {
    r"\|": "Write an absolute value as norm(x), and a length as norm(x, y) or ||x, y||.",
    r"\.{2,}|[…⋯∑Σ∀]": "Write out every variable, as in x1, x2, x3 >= 0.",
    r"[∈{}]": "Write bounds as in 0 <= x <= 1; a variable without bounds is free.",
    r'["“”]': 'A name in quotes needs a straight quote at each end, as in "unit cost".',
    r"\\": "LaTeX is not read: write <= for \\le. An LP file needs its sections and a last line End.",
    r"[$€£%]": "Write numbers without units, and 5% as 0.05. A comment begins with #.",
    r"\.": "A point belongs between digits, as in 2.5. To number a constraint, write a label such as c1: before it.",
    r":": "A label comes first on its line, or after a semicolon.",
    r"[\[\]]": MATRIX_HINT,
}


def tree_of(tokens: list[Token], rule: str) -> Tree[Token]:
    _check_brackets(tokens)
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
    """Raise InputError unless the brackets match.

    Also find decimal commas, because only within square brackets is 1,5 surely two numbers.
    """
    opened: list[Token] = []
    for k, token in enumerate(tokens):
        if token.type in OPENING:
            opened.append(token)
            if len(opened) > limits.NESTING:
                raise mistake(token, f"Brackets are nested more than {limits.NESTING} deep.", "Multiply some out.")
        elif token.type in CLOSING:
            if not opened or opened.pop() + token not in ("()", "[]"):
                raise mistake(token, f"This {excerpt(token)} has no opening bracket.", "Check the brackets before it.")
        elif token.type == "COMMA" and k and not (opened and opened[-1] == "["):
            _check_comma(tokens[k - 1 : k + 2])
    if opened:
        hint = MATRIX_HINT if opened[-1] == "[" else "Add a ')' where the expression ends."
        raise mistake(opened[-1], f"This {excerpt(opened[-1])} is never closed.", hint)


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
        hint = "A problem has one objective. For the largest of several terms, add a variable t that is >= each."
        return mistake(token, f"{excerpt(token)} begins a second objective.", hint)
    if token.type == "RELATION" and rule == "objective":
        return mistake(token, f"The objective cannot contain {excerpt(token)}.", "Give each constraint its own line.")
    if re.fullmatch("[²³¹⁰-⁹]", token):
        return mistake(token, "A power of a variable is not linear.", POWER_HINT)
    if token.type in ("KIND", "AND", "NORM", "SQRT"):
        hint = f'To declare variables, write as in: x, y free. As a name, write it in quotes: "{token}".'
        return mistake(token, f"The reserved word {excerpt(token)} cannot stand here.", hint)
    hint = next((hint for pattern, hint in _HINTS.items() if re.fullmatch(pattern, token)), _SUM_HINT)
    return mistake(token, f"{excerpt(token)} cannot stand here.", hint)
