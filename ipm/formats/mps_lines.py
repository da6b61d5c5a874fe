"""The lines of an MPS file as section headers and fields, in the free or the fixed layout."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from .fields import Field, fields_of, numbered_lines

WITH_VALUE = {"NAME", "OBJSENSE", "OBJSENS", "OBJNAME"}  # the value may follow on the same line
TABLES = {"ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS"}
UNSUPPORTED = {"QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION", "SOS", "SETS", "INDICATORS", "GENCONS"}
UNSUPPORTED |= {"PWLOBJ", "LAZYCONS", "USERCUTS", "DELAYEDROWS", "MODELCUTS"}

_FIXED_FIELDS = [(1, 3), (4, 12), (14, 22), (24, 36), (39, 47), (49, 61)]
_FIXED_GAPS = [(0, 1), (3, 4), (12, 14), (22, 24), (36, 39), (47, 49), (61, 72)]  # cards were numbered after that


class Line(NamedTuple):
    section: str  # "*" for a comment
    text: str
    fields: list[Field]  # without the section's keyword
    is_header: bool = False


def lines_of(text: str, fixed: bool) -> Iterator[Line]:
    rows_header = re.search(r"(?im)^([^\S\n]*)ROWS[^\S\n]*$", text)
    margin = len(rows_header[1]) if rows_header else 0  # pasted text may be indented as a whole
    section = ""
    for number, line in numbered_lines(text):
        words = fields_of(line, number)
        at_margin = words[0].column <= margin + 1
        if words[0].text.startswith("*") and (at_margin or words[0].text == "*" or not section):
            yield Line("*", line, words)
        elif _is_header(words, section, at_margin):
            section = words[0].text.upper()
            yield Line(section, line, words if section in UNSUPPORTED else words[1:], is_header=True)
        elif fixed and section in TABLES:
            yield Line(section, line, _fixed_fields(line, words[0], margin))
        else:
            yield Line(section, line, words)


def _is_header(words: list[Field], section: str, at_margin: bool) -> bool:
    """Return whether a line begins a section.

    A set may be called RHS and a column NAME, so a keyword alone does not make a header.
    """
    keyword = words[0].text.upper()
    if keyword in WITH_VALUE:
        return section not in TABLES or (at_margin and len(words) <= 2)
    if keyword in UNSUPPORTED:
        return at_margin and (len(words) <= 2 or keyword == "CSECTION")
    return (keyword in TABLES or keyword == "ENDATA") and len(words) == 1


def _fixed_fields(line: str, first: Field, margin: int) -> list[Field]:
    card = re.sub(r"(?<=^.{14})\$.*|(?<=^.{39})\$.*", "", line[margin : margin + 72])
    if any(card[start:end].strip() for start, end in _FIXED_GAPS):
        raise first.mistake("This line does not fit the columns of fixed MPS.", "Names with spaces need that layout.")
    fields = [Field(card[start:end].strip(), first.line, margin + start + 1) for start, end in _FIXED_FIELDS]
    return [field for field in fields if field.text] or [first]
