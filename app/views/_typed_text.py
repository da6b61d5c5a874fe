"""Typed text that the reader has written from a model's numbers, set with bars, subscripts and superscripts."""

import re
from collections.abc import Iterator, Sequence

from ipm.problems.wording import number_text

from . import markup
from ._mathematics import THIN, exact, symbol

# What each opening becomes, and what its closing bracket then becomes. A norm's closing has a table of its own.
_BRACKETS = {
    "(": ("(", ")"),
    "abs(": ("|", "|"),
    "max(": ("max(", ")"),
    "min(": ("min(", ")"),
    "sqrt(": ("√(", ")"),
}
_SIGNS = {
    "norm([": "‖(",
    "])": ")‖",
    "], 1)": ")‖<sub>1</sub>",
    "], inf)": ")‖<sub>∞</sub>",
    "^2": "<sup>2</sup>",
    "-": "−",
    "*": "·",
}
_NUMBER = r"\d+\.?\d*(?:e[-+]?\d+)?"
_QUOTED = r'"(?:[^"]|"")*"'


def typeset(text: str, variables: Sequence[str], longest: int | None = None) -> str:
    """Return the text as mathematics. It is cut after `longest` characters, if that is given."""
    words = _words(text, variables)
    if longest is not None and len(text) > longest:
        words = [*_words(text[:longest], variables)[:-1], "…"]  # the last word may be a part of one
    written = "".join(_set(words, set(variables)))
    written = re.sub(r"(?<=[|‖])(?=[|‖])", THIN, written)  # two bars side by side would look like a norm's
    return re.sub(r"(?<=\d)·(?=[|‖√(]|max\(|min\()", THIN, written).replace(")·(", ")(")


def _words(text: str, variables: Sequence[str]) -> list[str]:
    """Return the text cut into words. A name such as x[1] is one word, whatever it holds."""
    odd = sorted((name for name in variables if re.match(r"[^\W\d]\w*\W", name)), key=len, reverse=True)
    fixed = map(re.escape, [*_BRACKETS, *_SIGNS])
    names = [re.escape(name) for name in odd if name in text and not re.search(r'[-+*/^ ()"]', name)]
    return re.findall("|".join([_QUOTED, *fixed, _NUMBER, *names, r"[^\W\d]\w*", "."]), text)


def _set(words: list[str], variables: set[str]) -> Iterator[str]:
    closings: list[str] = []
    for word in words:
        if word in _BRACKETS:
            opening, closing = _BRACKETS[word]
            closings.append(closing)
            yield opening
        elif word == ")" and closings:
            yield closings.pop()
        else:
            yield _SIGNS.get(word) or _word(word, variables)


def _word(word: str, variables: set[str]) -> str:
    if re.fullmatch(_QUOTED, word):
        return symbol(word[1:-1].replace('""', '"'))
    if re.fullmatch(_NUMBER, word):
        return exact(float(word)) if word == number_text(float(word)) else word
    return symbol(word) if word in variables else markup.text(word)
