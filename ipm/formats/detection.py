"""Which format a text is in, by the name of its file or else by its content."""

import re
from pathlib import PurePath

_EXTENSIONS = {".mps": "mps", ".fmps": "mps", ".lp": "lp", ".dat-s": "sdpa", ".sdpa": "sdpa"}
_BLANKS = r"[^\S\n]*+"
_SENSE = r"(max|min)(imi[sz]e|imum)?"


def format_of(text: str, name: str = "") -> str:
    extension = PurePath(name.lower().removesuffix(".gz")).suffix
    if extension in _EXTENSIONS:
        return _EXTENSIONS[extension]
    if _is_mps(text):
        return "mps"
    if _is_lp(text):
        return "lp"
    return "sdpa" if _is_sdpa(text) else "typed"


def _has_line(text: str, pattern: str) -> bool:
    return re.search(f"(?im)^{_BLANKS}({pattern}){_BLANKS}$", text) is not None


def _is_mps(text: str) -> bool:
    return _has_line(text, r"ROWS\s++[NLGE][^\S\n].*") or (_has_line(text, "COLUMNS") and _has_line(text, "ENDATA"))


def _is_lp(text: str) -> bool:
    """Return whether the text is an LP file.

    Typed text looks much the same but has other default bounds, so only marks that it never has will do.
    """
    if re.match(r"\s*+\\(?![a-z]+[{_]|(max|min|text)\b)", text):  # a comment, not LaTeX
        return True
    has_frame = re.match(rf"(?i)\s*+{_SENSE}\s", text) and _has_line(text, "end")
    has_section = _has_line(text, r"bounds?|generals?|integers?|binary|binaries|\\.*")
    is_laid_out = _has_line(text, _SENSE) and _has_line(text, r"subject to|such that|s\.t\.|st")
    has_typed_marks = re.search(r"[≤≥⪰⪯]|>>|<<|norm\(|\|\||, |(^|\s)#", text)
    return bool(has_frame and (has_section or (is_laid_out and not has_typed_marks)))


def _is_sdpa(text: str) -> bool:
    """Return whether the text is an SDPA file: after the comments come two lines that each begin with a count."""
    count = rf"[({{]?\+?\d++(?![.:)]){_BLANKS}"
    comments = r'(?:\s*+["*].*+)*+'
    has_objective = re.search(rf'(?im)^[^"*\n]*?\b{_SENSE}\b', text[:2000])
    return re.match(rf"{comments}\s*+{count}.*+(\n{comments}\s*+{count}|\s*+$)", text) is not None and not has_objective
