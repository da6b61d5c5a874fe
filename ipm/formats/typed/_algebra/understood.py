"""A sum as typed text, from its numbers: data are filled in, and the text is read back as the same sum."""

from collections.abc import Sequence

from ....problems.wording import number_text, sum_text
from .sums import CONSTANT, Expression, Piece

_ORDERS = {"norm": "", "norm1": ", 1", "norminf": ", inf"}


def text_of(expression: Expression, names: Sequence[str]) -> str:
    """Return the pieces, then the linear terms and the constant."""
    parts = [(weight, _weighted(abs(weight), piece_text(each, names))) for weight, each in expression._pieces]
    terms = [(value, names[key]) for key, value in expression.terms.items() if key != CONSTANT and value]
    terms += [(expression.constant, "")] if expression.constant else []
    parts += [(value, sum_text([(abs(value), name)])) for value, name in terms]
    return sum_text((-1.0 if value < 0 else 1.0, text) for value, text in parts)


def piece_text(piece: Piece, names: Sequence[str]) -> str:
    entries = [text_of(entry, names) for entry in piece.entries]
    if piece.kind in ("square", "product"):
        factors = [
            text if _is_variable(each) else f"({text})" for each, text in zip(piece.entries, entries, strict=True)
        ]
        return "*".join(factors) if piece.kind == "product" else f"{factors[0]}^2"
    if piece.kind in _ORDERS:
        return f"norm([{', '.join(entries)}]{_ORDERS[piece.kind]})"
    return f"{piece.kind}({', '.join(entries)})"


def _weighted(weight: float, text: str) -> str:
    return text if weight == 1 else f"{number_text(weight)}*{text}"


def _is_variable(entry: Expression) -> bool:
    return entry._is_affine and not entry.constant and [value for value in entry.terms.values() if value] == [1.0]
