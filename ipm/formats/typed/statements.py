"""Dividing typed text into a title, an objective and constraints, where lines may be wrapped or shared."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from itertools import chain, groupby

from lark import Token

from ...errors import InputError
from ...problems.wording import excerpt, is_label
from ._bullets import without_bullets
from ._definitions import Definition, declares, definitions_in, has_set, is_heading, is_used_below, names_in
from ._notation import plain_text
from ._shorthand.brackets import with_commas
from ._shorthand.operators import with_angles, with_extremes
from ._shorthand.ranges import is_range_of
from .tokens import CLOSING, OPENING, RESERVED, _made, find, mistake, tokenize, unquoted, word

_UNFINISHED = {"SIGN", "TIMES", "OVER", "RELATION", "COLON", "SENSE"}  # a line that ends in one of these goes on
_HEADINGS = {"constraints", "where", "with"}
_TITLE_HINT = "A title is one line above the objective; if it looks like mathematics, write title: before it."


@dataclass
class Statement:
    """The tokens of one line, and of the lines that continue it."""

    tokens: list[Token] = field(default_factory=list)
    label: str = ""
    depth: int = 0  # of the brackets that are still open
    has_relation: bool = False
    is_sealed: bool = False  # by a semicolon or "subject to"

    def extend(self, tokens: list[Token]) -> "Statement":
        self.tokens += tokens
        self.depth += sum((token.type in OPENING) - (token.type in CLOSING) for token in tokens)
        self.has_relation |= find(tokens, "RELATION", "KIND") is not None or "∈" in tokens
        return self


@dataclass(frozen=True)
class Outline:
    title: str
    maximize: bool
    objective: Statement  # its label is the z of "max z = ..."
    constraints: list[Statement]
    notices: list[str]
    lines: Sequence[list[Token]] = ()  # from the objective on
    above: Sequence[Token] = ()  # the line that was taken for a title, unless it is marked as one
    _definitions: Sequence[Definition] = ()  # those above the objective


def outline(text: str) -> Outline:
    """Divide typed text into its title, its objective and its constraints, without evaluating any of them."""
    plain = plain_text(text)
    text, tokens = plain.text, tokenize(plain.text)
    for token in [] if plain.is_unchanged else tokens:
        token.line, token.column = plain.place(token.start_pos or 0)
    tokens = with_extremes(with_commas(with_angles(tokens) if "<" in tokens else tokens))
    lines = [list(line) for ends, line in groupby(tokens, lambda token: token.type == "NEWLINE") if not ends]
    if not lines:
        raise InputError("There is no problem here yet.", 1, 1, "Start with an objective, such as: maximize 3x + 5y")
    notices = list(plain.notices)
    lines, definitions = _without_preamble(without_bullets(lines, notices))
    above = lines.pop(0) if _has_title(lines) else []
    sense = _sense_at(lines[0])
    if sense is None:
        raise _missing_objective(lines)
    lines[0] = lines[0][sense:]
    has_end = len(lines) > 1 and [word(token) for token in lines[-1]] == ["end"]
    objective, *constraints = _join_signed(_join_unfinished(lines[:-1] if has_end else lines), notices)
    maximize = word(objective.tokens[0]).startswith("max")
    parts = _objective(objective, text), [_labelled(each, text) for each in constraints]
    unmarked = () if _is_marked_title(above) else above
    if has_set(unmarked) and "symmetric" not in unmarked:
        notices.append(f"Check line {above[0].line}: it was taken for a title. A set belongs among the constraints.")
    return Outline(_title(above, text), maximize, *parts, notices, lines, unmarked, definitions)


def _without_preamble(lines: list[list[Token]]) -> tuple[list[list[Token]], list[Definition]]:
    """Return the lines without the definitions above the objective, and those. A declaration moves below it."""
    lines = [*_cut_before_objective(lines[0]), *lines[1:]]
    starts = [k for k, line in enumerate(lines) if _sense_at(line) is not None]
    if starts[:1] == [0] and starts[1:] and _has_title([lines[0], *lines[starts[1] :]]):
        starts.pop(0)
    above, below = (lines[: starts[0]], lines[starts[0] :]) if starts else ([], lines)
    kept, declarations, definitions = [], [], list[Definition]()
    names = (names_in(below[0]), names_in(chain(*below[1:]))) if above else (set(), set())
    used = names[0] | names[1]
    for line in above:
        formulas = [each for each in definitions_in(line, [":"]) if is_used_below(each, *names)]
        definitions += (found := [] if _is_marked_title(line) else definitions_in(line) or formulas)
        if not found and ((len(above) > 1 and "∈" in line) or declares(line, used)):
            declarations.append(line[word(line[0]) == "let" :])
        elif not found and not (len(above) > 1 and is_heading(line)):
            kept.append(line)
    return [*kept, *below, *declarations], definitions


def _cut_before_objective(line: list[Token]) -> list[list[Token]]:
    """Return "c = [1, 2]; min c'x" as two lines."""
    sense = next((k for k, token in enumerate(line) if token.type == "SENSE"), 0)
    is_cut = sense > 1 and line[sense - 1] == ";" and definitions_in(line[:sense])
    return [line[:sense], line[sense:]] if is_cut else [line]


def _sense_at(line: list[Token]) -> int | None:
    """Return where min or max stands, if the line is an objective.

    A tag such as "(P)", "Primal:" or "z* =" may come first.
    """
    at = next((k for k, token in enumerate(line) if token.type == "SENSE"), None)
    if not at:
        return at
    is_tag = line[at - 1].type in ("COLON", "CLOSE") and not find(line[:at], "RELATION")
    return at if is_tag or re.fullmatch(r"[^\W\d]\w*\*?=", "".join(line[:at])) else None


def _has_title(lines: list[list[Token]]) -> bool:
    """Return whether the first line is a title.

    Only a line right above the objective is a title, so a mistyped "maximze x" is never taken for one.
    """
    first, *rest = lines
    if not rest or _sense_at(rest[0]) is None:
        return bool(rest) and _is_marked_title(first)
    if _is_marked_title(first):
        return True
    if _sense_at(first) is None and not find(first, "KIND"):
        return not find(_outside_brackets(first), "RELATION")
    # "Max cut" and "Integer program" are titles, but "max x" and "x, y integer" are part of the problem.
    used = {str(token) for line in rest for token in line}
    is_prose = any(token.type == "NAME" and len(token) > 2 and token not in used for token in first)
    return is_prose and not any(token.type == "RELATION" and token != "=" for token in first + rest[0])


def _outside_brackets(line: list[Token]) -> list[Token]:
    """Return the line without the remark in "Example (n = 2)". A bracket that is never closed hides nothing."""
    types = [token.type for token in line]
    if "OPEN" in types and types[-1] == "CLOSE" and types.count("OPEN") == types.count("CLOSE") == 1:
        return line[: types.index("OPEN")]
    return line


def _is_marked_title(line: list[Token]) -> bool:
    return len(line) > 2 and word(line[0]) == "title" and line[1].type == "COLON"


def _title(line: list[Token], text: str) -> str:
    return _source(line[2:] if _is_marked_title(line) else line, text)


def _source(tokens: list[Token], text: str) -> str:
    if len(tokens) == 1 and tokens[0].type == "QUOTED":
        return unquoted(tokens[0])
    return " ".join(text[tokens[0].start_pos : tokens[-1].end_pos].split()) if tokens else ""


def _missing_objective(lines: list[list[Token]]) -> InputError:
    senses = [keyword for keyword, kind in RESERVED.items() if kind == "SENSE"]
    hint = "Begin with minimize or maximize; to find any feasible point, write: minimize 0."
    if any(_sense_at(line) is not None for line in lines):
        return mistake(lines[0][0], "The objective must come first.", _TITLE_HINT)
    for first, *_ in lines[:2]:
        for keyword in get_close_matches(word(first)[:20], senses, n=1, cutoff=0.65):
            return mistake(first, f"{excerpt(first)} does not begin an objective.", f"Did you mean '{keyword}'?")
    return mistake(lines[0][0], "The problem has no objective.", hint)


def _pieces(line: list[Token]) -> Iterator[list[Token] | None]:
    """Yield the pieces of the line, cut at semicolons and at "subject to". None stands for each cut."""
    if word(line[0]) in _HEADINGS and [token.type for token in line[1:]] in ([], ["COLON"]):
        yield None
        return
    if word(line[0]) in _HEADINGS and line[1].type in ("NAME", "NUMBER") and _colon_at(line) is None:
        yield None  # as in "where x >= 0"
        line = line[1:]
    for is_cut, run in groupby(line, lambda token: token.type in ("SUBJECT_TO", "SEMICOLON")):
        piece = list(run)
        if is_cut:
            yield None
        elif piece := piece[piece[0].type in ("COLON", "COMMA", "AND") :]:
            yield piece


def _join_unfinished(lines: list[list[Token]]) -> list[Statement]:
    """Return the statements, joining the lines that cannot stand alone."""
    statements: list[Statement] = []
    for piece in (piece for line in lines for piece in _pieces(line)):
        if piece is None:
            statements[-1].is_sealed = True
        elif len(statements) > 1 and is_range_of(piece, statements[-1].tokens):
            statements[-1].extend([_made("COMMA", ",", piece[0]), *piece])
        elif statements and _continues(statements[-1], piece, is_objective=len(statements) == 1):
            statements[-1].extend(piece)
        else:
            statements.append(Statement().extend(piece))
    return statements


def _continues(statement: Statement, piece: list[Token], is_objective: bool) -> bool:
    last = statement.tokens[-1].type
    if statement.is_sealed or (_colon_at(piece) is not None and last != "SENSE"):
        return False
    is_open_list = last == "COMMA" and not (statement.has_relation or is_objective)
    return statement.depth > 0 or last in _UNFINISHED or is_open_list or piece[0].type in ("RELATION", "TIMES", "OVER")


def _join_signed(statements: list[Statement], notices: list[str]) -> list[Statement]:
    """Join a line that begins with a sign to the line above, unless both are complete without each other."""
    joined, has_tail = statements[:1], False
    for statement in statements[1:]:
        above, first = joined[-1], statement.tokens[0]
        is_complete = above.has_relation or len(joined) == 1
        may_continue = first.type == "SIGN" and not above.is_sealed and _colon_at(statement.tokens) is None
        if may_continue and not (is_complete and statement.has_relation):
            if first != "+" and len(joined) > 1:
                notices.append(f"Line {first.line} was read as a continuation of the line above it.")
            above.extend(statement.tokens).is_sealed = statement.is_sealed
            has_tail = is_complete
        elif may_continue and has_tail:
            hint = "To wrap a line, end it with its + or - sign."
            raise mistake(first, "The line above could belong to this constraint or to the line before it.", hint)
        else:
            joined.append(statement)
            has_tail = False
    return joined


def _colon_at(tokens: list[Token]) -> int | None:
    """Return where the label ends, if there is one."""
    at = next((k for k, token in enumerate(tokens) if token.type in ("COLON", "RELATION")), None)
    return at if at is not None and tokens[at].type == "COLON" else None


def _labelled(statement: Statement, text: str) -> Statement:
    is_numbered = re.fullmatch(r"\d+\)", "".join(statement.tokens[:2]))  # as in "2) x + y <= 4"
    colon = 1 if is_numbered else _colon_at(statement.tokens)
    if colon is None or is_range_of(statement.tokens[:colon], statement.tokens[colon:]):
        return Statement(_body(statement.tokens, 0))
    label = _source(statement.tokens[:colon], text)
    if label and not is_label(label):
        raise mistake(statement.tokens[0], "A label cannot look like a constraint.", "Take the relation out of it.")
    return Statement(_body(statement.tokens, colon + 1), label)


def _objective(statement: Statement, text: str) -> Statement:
    """Return the objective without its keyword, or a name as in "max z =", "max. f(x, y) =" or "max profit:"."""
    tokens = statement.tokens
    start = (_colon_at(tokens) or 0) + 1 + (tokens[1:2] == ["."])
    equals = next((k for k, token in enumerate(tokens) if token == "="), start)
    name = _source(tokens[start:equals], text)
    if re.fullmatch(r"[^\W\d][\w ]*\*?(\([\w, ]*\))?", name):
        return Statement(_body(tokens, equals + 1), name)
    return Statement(_body(tokens, start))


def _body(tokens: list[Token], start: int) -> list[Token]:
    """Return what follows a keyword or a label, without the punctuation of a sentence at its end."""
    body = tokens[start : len(tokens) - (tokens[-1] in (",", ".") or tokens[-1].type == "AND")]
    if [word(token) for token in body[-3:]] == ["unrestricted", "in", "sign"]:
        body = body[:-2]
    if not body:
        hint = "Write an objective as in: maximize 3x + 5y, and a constraint as in: wood: 3x + 2y <= 18."
        raise mistake(tokens[-1], f"Something is missing after {excerpt(tokens[-1])}.", hint)
    return body
