"""The sections of a CPLEX LP file, as tokens.

A token's kind is one letter, so that the syntax of a section is a regular expression over its string of kinds:
L label, v variable, n number, i infinity, s sign, r relation, f the word "free", ? anything else.
"""

import re
from dataclasses import dataclass, field

from ..problems import limits
from .fields import Field, numbered_lines, truncated

LP_TOKENS = 1_000_000

_HEADERS = {
    "minimize": r"min(imi[sz]e|imum)?",
    "maximize": r"max(imi[sz]e|imum)?",
    "rows": r"subject\s+to|such\s+that|s\.t\.?|st\.?",
    "unsupported": r"semi-continuous|semis?|sos[12]?|lazy\s+constraints|user\s+cuts|general\s+constraints|pwlobj",
    "bounds": r"bounds?",
    "integers": r"gen(erals?)?|integers?",
    "binaries": r"bin(ary|aries)?",
    "end": r"end",
}
_HEADER = re.compile(rf"\s*(?:{'|'.join(f'(?P<{k}>{v})' for k, v in _HEADERS.items())})(?::?$|\s+)", re.IGNORECASE)
_LETTER = r"[^\s:<>=+\-−*^\[\]]"
_NAME = rf"(?![\d.,/;]){_LETTER}+(?:\[[^\s\[\]]*\]{_LETTER}*)*"  # Gurobi and JuMP write x[1,2]
_TOKEN = re.compile(
    r"(?P<L>(?<!\S)[^\s:<>=]{1,255}\s{0,9}:|(?<!\S):)"
    r"|(?P<n>[0-9]+,[0-9]+|(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    rf"|(?P<v>{_NAME})|(?P<s>[-+−])|(?P<r><=|>=|=<|=>|==|[<>=])|\S"
)
_WORDS = {"inf": "i", "infinity": "i", "free": "f", "nan": "?"}


@dataclass
class Section:
    name: str
    tokens: list[Field] = field(default_factory=list)
    letters: list[str] = field(default_factory=list)  # the kind of each token


def sections_of(text: str) -> list[Section]:
    sections: list[Section] = []
    count = 0
    for number, line in numbered_lines(_without_comments(text)):
        header = _HEADER.match(line)
        starts_section = header is not None and _is_header(header, sections)
        if header and starts_section:
            sections.append(Section(str(header.lastgroup)))
        for match in _TOKEN.finditer(line, header.end() if header and starts_section else 0):
            count += 1
            limits.require(count, LP_TOKENS, "names, numbers and signs", number)
            _add(sections, Field(match[0], number, match.start() + 1), match.lastgroup or "?")
    if not sections or sections[-1].name != "end":
        raise truncated(text, "its End line")
    return sections[:-1]


def _without_comments(text: str) -> str:
    """Turn comments into blanks, so that everything keeps its place. One that opens with \\* may span lines."""
    comment = r"\\\*[^\\]*\*\\|\\[^\n]*"
    return re.sub(comment, lambda match: re.sub(r"[^\n]", " ", match[0]), text)


def _is_header(header: re.Match[str], sections: list[Section]) -> bool:
    """Return whether a keyword begins a section.

    A variable or a row may be called "end" or "bin"; what stands around the word tells them apart.
    """
    rest = header.string[header.end() :]
    if header.lastgroup in ("minimize", "maximize") or not sections:
        return not sections
    if sections[-1].letters[-1:] == ["s"] or re.match(r"[:<>=]|free\b", rest, re.IGNORECASE):
        return False
    if header.lastgroup == "rows":
        return len(sections) == 1
    return not header[0].endswith(":") and not rest.startswith(("+", "-"))


def _is_arithmetic(name: str) -> bool:
    """Return whether a name is really a piece of a formula.

    The format allows ( ) , / in names, but the pieces of 2(x + y), x/2 and "x,y >= 0" are not meant as names.
    """
    if name.count("(") != name.count(")") or name.startswith("("):
        return True
    return re.fullmatch(r"\w++(,[\w,]*+|/[\d.]++)", name) is not None


def _add(sections: list[Section], token: Field, kind: str) -> None:
    if not sections or sections[0].name not in ("minimize", "maximize"):
        hint = "A comment begins with a backslash. To read a typed problem from a file, name it .txt."
        raise token.mistake("An LP file must begin with Minimize or Maximize.", hint)
    if sections[-1].name == "end":
        raise token.mistake("{} stands after End.", "End must be the last line.")
    if sections[-1].name == "unsupported":
        hint = "Semi-continuous variables, ordered sets and lazy or general constraints cannot be read."
        raise token.mistake("This section is not part of a linear program.", hint)
    if token.text == "*" and sections[-1].letters[-1:] == ["n"]:
        return
    if kind == "v" and _is_arithmetic(token.text):
        hint = "An LP file has no brackets, fractions or lists: write each term as in 0.5 x, and each bound by itself."
        raise token.mistake("{} would be read as one name.", hint)
    sections[-1].tokens.append(token)
    sections[-1].letters.append(_WORDS.get(token.text.lower(), kind))
