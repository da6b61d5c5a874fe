"""The room that words need, estimated from their letters: there is no browser here to measure them."""

import html
import re

SIZE = 15  # pixels of type


def plain(markup: str) -> str:
    return html.unescape(re.sub("<[^>]*>", "", markup))


def width_of(markup: str, size: float = SIZE) -> float:
    return 0.56 * size * len(plain(markup))


def wrapped(markup: str, width: float, size: float = SIZE) -> list[str]:
    """Return the text in lines that fit the width. Plotly carries a tag such as <i> over a break."""
    lines: list[str] = []
    for word in re.findall(r"(?:<[^>]*>|[^ <])+", markup):
        if lines and width_of(f"{lines[-1]} {word}", size) <= 1.12 * width:  # prose has many narrow letters
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines
