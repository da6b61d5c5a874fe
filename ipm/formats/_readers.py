"""The reader of each format."""

from ..errors import InputError
from ..problems.model import Model
from ..problems.wording import excerpt
from ._cbf import read_cbf
from ._lindo import read_lindo
from ._lp_solve import read_lp_solve
from .decoding import composed
from .lp import read_lp
from .mps import read_mps
from .sdpa import read_sdpa


def _read_typed(text: str) -> Model:
    from .typed import read_typed  # only when needed, as its parser library is slow to load

    return read_typed(text)


READERS = {
    "typed": _read_typed,
    "mps": lambda text: read_mps(composed(text)),
    "lp": lambda text: read_lp(composed(text)),
    "sdpa": read_sdpa,
    "lp_solve": lambda text: read_lp_solve(composed(text)),
    "lindo": lambda text: read_lindo(composed(text)),
    "cbf": read_cbf,
}


def model_of(text: str, format: str) -> Model:
    if format not in READERS:
        raise InputError(f"There is no format {excerpt(format)}.", hint=f"The formats are {', '.join(READERS)}.")
    return READERS[format](text)


def can_read(text: str, format: str) -> bool:
    try:
        model_of(text, format)
    except InputError:
        return False
    return True
