"""Warnings for what lp_solve or LINDO reads in one way, and a person might mean in another."""

import re

from ..problems.wording import excerpt
from ._sums import Columns
from .fields import Field


class Doubts:
    """The first warning of each kind, so that a habit of the writer does not fill the screen."""

    def __init__(self) -> None:
        self._by_kind: dict[str, str] = {}

    @property
    def notices(self) -> list[str]:
        return list(self._by_kind.values())

    def add(self, kind: str, token: Field, reading: str) -> None:
        self._by_kind.setdefault(kind, f"Check {excerpt(token.text)} on line {token.line}: {reading}")

    def check_formulas(self, columns: Columns) -> None:
        """Doubt a name such as x/2, which these formats allow. Beside a variable x, refuse it."""
        hint = "This format has no fractions or powers: write 0.5 x, or type the problem."
        for token in columns.first_uses:
            if formula := re.fullmatch(r"([^/^]++)[/^][\d.]++", token.text):
                if formula[1] in columns:
                    raise token.mistake("{} would be read as one name.", hint)
                self.add("formula", token, f"it was read as one name. {hint}")


def variable_in_exponent(number: Field, columns: Columns) -> str:
    """Return the e1 of 2e1, or the e of 2e+1, if that is a variable too."""
    exponent = re.search(r"[eE]\d*", number.text)
    return exponent[0] if exponent and exponent[0] in columns else ""
