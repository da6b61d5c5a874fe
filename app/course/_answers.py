"""A number as a student types it, and whether it is right. `export/_site/answers.js` does the same on a static page."""

import math
import re
from dataclasses import dataclass

from ipm import InputError
from ipm.problems.wording import excerpt

USUAL_TOLERANCE = "0.5%"  # three significant digits are always enough
_NUMBER = r"[-+]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:e[-+]?[0-9]+)?"
_TYPED = re.compile(rf"({_NUMBER})(?: */ *({_NUMBER})| *(%))?")
_AMBIGUOUS = re.compile(r"(?<![0-9])[1-9][0-9]{0,2},[0-9]{3}(?![0-9])")  # 1,250 is a thousand in English alone


def typed_number(text: str) -> float:
    """Return the value of a decimal, a fraction or a percentage. A comma may stand for the decimal point."""
    plain = text.strip().lower().replace("−", "-").replace("–", "-")
    if not (match := _TYPED.fullmatch(plain)):
        raise InputError(f"{excerpt(text)} is not a number.", hint="Write one such as 0.25, 1/4 or 2.5e-1.")
    if _AMBIGUOUS.search(plain):
        raise InputError(f"The comma in {excerpt(text)} can be read in two ways.", hint="Use a point, or leave it out.")
    above, below = (float(part.replace(",", ".")) for part in (match[1], match[2] or ("100" if match[3] else "1")))
    if below == 0 or not math.isfinite(above / below):
        raise InputError(f"{excerpt(text)} is not a finite number.")
    return above / below


@dataclass(frozen=True)
class Answer:
    value: float
    tolerance: float  # the largest error that is accepted

    @classmethod
    def read(cls, value: str, tolerance: str = USUAL_TOLERANCE) -> "Answer":
        """Return the answer of an exercise. A tolerance with a percent sign is relative."""
        right, allowed = typed_number(value), typed_number(tolerance)
        if allowed < 0:
            raise InputError(f"tolerance is {excerpt(tolerance)}, but it must not be negative.")
        allowed *= abs(right) if tolerance.strip().endswith("%") else 1
        return cls(right, allowed + 1e-12 * abs(right))  # so that rounding does not refuse the ends of the range

    def accepts(self, text: str) -> bool:
        try:
            return abs(typed_number(text) - self.value) <= self.tolerance
        except InputError:
            return False
