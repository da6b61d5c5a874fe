"""The commands of LaTeX within a formula: symbols, groups, fractions, roots and scripts."""

import re
import unicodedata
from collections.abc import Callable

from ....problems import limits
from ....problems.wording import excerpt
from . import gaps
from . import latex_commands as known
from .atoms import WHOLE_FRACTION, bracketed, fraction, has_outside_brackets, is_spacing, is_sum, last_text, set_out
from .gaps import CELL, GAP, MINUS
from .latex_grids import on_one_line
from .latex_scripts import scripts
from .latex_tokens import Tokens
from .placed import Placed, Source, joined
from .words import OTHER_SENSE, RELATION, SENSE, pattern

_SENSE = pattern(f"{SENSE}|{OTHER_SENSE}")
_FORMULAS = {r"\(": r"\)", r"\[": r"\]", "$": "$"}
_LENGTH = re.compile(r"-?[\d.]*(?:pt|ex|em|mm|cm|in|mu|\\[a-z]+)")
_ONE_SCRIPT = re.compile(r"\d+(\.\d+)?|[i-l]{2}|[a-z]{3,}")  # people write x_12 and x_ij without braces
_DECIMAL_COMMA = re.compile(r"(?:\b0|\d{4})\{,\}\d|\d\{,\}(?!\d{3}(?!\d))\d")  # surely no separator of thousands
_SEPARATOR = re.compile(r"\\,|\{,\}")
_RANGE = re.compile(r"(?P<first>\d+) *(?:[,;]|\.\.+) *(?P<last>\w+(?: ?[-+] ?\d+)?)")  # as in j = \overline{1,n}
_NAMES_AT_END = re.compile(r"(?<=[R+\d}])(?:, ?[^\W\d]\w*)+$")  # the t of "x ∈ R^2, t"

Atoms = list[Placed]


class Formulas:
    """A recursive descent over the tokens. Each method adds atoms: names, numbers, symbols and marks of spacing."""

    def __init__(self, text: Placed, source: Source) -> None:
        self.conditions: list[Placed] = []
        self._tokens = Tokens(text, source)
        self._source = source
        self._has_decimal_commas = bool(_DECIMAL_COMMA.search(text.text))
        self._line_end = "\n"  # what the end of a line stands for here; anything else means that this is a formula
        self._has_row_ends = "\\\\" in text.text
        self._has_square_brackets = bool(re.search(r"(?<!\\)\[", text.text))
        self._depth = 0
        self._readers: dict[str, Callable[[Placed, Atoms], None]] = {
            "{": self._group,
            "_": self._scripts,
            "^": self._scripts,
            "\\\\": self._row_end,
            r"\sqrt": self._root,
            r"\hspace": self._horizontal_space,
            **dict.fromkeys(_FORMULAS, self._formula),
            **dict.fromkeys(known.IGNORED, self._ignored),
            **dict.fromkeys(known.DELIMITER_SIZES, self._delimiter),
            **dict.fromkeys([*known.STYLES, *known.OWN_LINES], self._styled),
            **dict.fromkeys(known.FRACTIONS, self._fraction),
            **dict.fromkeys(known.ACCENTS, self._accent),
        }

    def _until(self, opening: Placed, closing: str, line_end: str = "") -> Atoms:
        """Return the atoms up to the closing token, which is read too."""
        outside, self._line_end = self._line_end, line_end or self._line_end
        atoms: Atoms = []
        numerator: Placed | None = None
        while (token := self._tokens.next()).text != closing:
            if not token:
                raise self._tokens.never_closed(opening, closing)
            if token.text == r"\over" and closing == "}" and numerator is None:
                numerator, atoms = self._filled(atoms, token), []
            else:
                self._read(token, atoms)
        self._line_end = outside
        return atoms if numerator is None else [fraction(numerator, self._filled(atoms, opening))]

    def _read(self, token: Placed, atoms: Atoms) -> None:
        reader = self._readers.get(r"\begin" if token.text.startswith(r"\begin{") else token.text)
        if reader is None:
            atoms.append(self._symbol(token))
            return
        self._depth += 1
        if self._depth > limits.NESTING:
            message = f"Braces and commands are nested more than {limits.NESTING} deep."
            raise self._source.mistake(token, message, "Leave some of them out.")
        reader(token, atoms)
        self._depth -= 1

    def _symbol(self, token: Placed) -> Placed:
        text = token.text
        if text in known.SYMBOLS:
            if text in (r"\lVert", r"\lvert"):
                self._tokens.skip_spaces()
            return token.spelled(known.SYMBOLS[text])
        if text == "\\\n" and not self._has_row_ends:  # Markdown has eaten one of two backslashes
            return token.spelled("\n")
        if text.lstrip("\\").isspace():
            return token.spelled(self._line_end if "\n" in text else " ")
        if text == "-" and self._line_end != "\n":
            return token.spelled(MINUS)
        if text in ("}", r"\)", r"\]") or text.startswith(r"\end{"):
            raise self._source.mistake(token, f"This {excerpt(text)} closes nothing.", "Check what is open before it.")
        if text.startswith("\\"):
            hint = "Write out what it stands for, or leave it out. An LP file needs its sections and a last line End."
            raise self._source.mistake(token, f"The LaTeX command {excerpt(text)} is not read.", hint)
        return self._number(token) if text[0].isdigit() and not text.isdigit() else token

    def _number(self, token: Placed) -> Placed:
        """Return a number without separators of thousands, and with a point for a decimal comma."""
        if token.text.count("{,}") != 1 or "." in token.text or "\\" in token.text:
            return token.sub(_SEPARATOR, "")
        if not _DECIMAL_COMMA.search(token.text):
            reading = "a decimal comma" if self._has_decimal_commas else "a separator of thousands"
            self._source.notice(token, f"Check the number on line {{line}}: its comma was read as {reading}.")
        return token.sub(_SEPARATOR, "." if self._has_decimal_commas else "")

    def _argument(self, command: Placed, is_script: bool = False) -> Atoms:
        """Return the atoms of a group, or of one character: \\frac12 is a half."""
        self._tokens.skip_spaces()
        token = self._tokens.next()
        if token.text in ("", "}", "$", "&", "\\\\", "_", "^"):
            raise self._tokens.missing_argument(command)
        if token.text == "{":
            return self._until(token, "}")
        if token.text[0].isalnum():
            has_script = token.text[0].isalpha() and self._tokens.peek(over_spaces=False) == "_"  # as in a_ij_1
            is_whole = is_script and _ONE_SCRIPT.fullmatch(token.text) and not has_script
            length = len(token.text) if is_whole else 1
            self._tokens.push(token[length:])
            token = token[:length]
        atoms: Atoms = []
        self._read(token, atoms)
        return atoms

    def _filled(self, atoms: Atoms, command: Placed) -> Placed:
        if not (text := on_one_line(atoms)):
            raise self._tokens.missing_argument(command)
        return text

    def _group(self, brace: Placed, atoms: Atoms) -> None:
        """Add the content of braces. TeX does not show them, but people type {0, 1} and max{a, b} all the same."""
        before = last_text(atoms[-4:]).strip()
        inside = self._until(brace, "}", " " if self._tokens.peek() == r"\displaystyle" else "")
        is_bound = before == "/" or self._tokens.peek() == "^"
        is_listed = before == "∈" or bool(_SENSE.fullmatch(before))
        text = on_one_line(inside).text if is_bound or is_listed else ""
        if is_listed and has_outside_brackets(text, ",:"):
            inside = [brace, *inside, brace.spelled("}")]
        elif is_bound and (is_sum(text) or (before == "/" and sum(not is_spacing(each) for each in inside) > 1)):
            hint = "Use round brackets to group terms."
            raise self._source.mistake(brace, "These braces could be brackets, but LaTeX does not show them.", hint)
        atoms += inside

    def _formula(self, opening: Placed, atoms: Atoms) -> None:
        is_double = opening.text == "$" and self._tokens.take("$", over_spaces=False)
        inside = self._until(opening, _FORMULAS[opening.text], CELL)
        if is_double and not self._tokens.take("$", over_spaces=False):
            raise self._tokens.never_closed(opening.spelled("$$"), "$$")
        edge = opening.spelled("\n" if is_double or opening.text == r"\[" else GAP)
        atoms += [edge, *inside, edge]

    def _row_end(self, token: Placed, atoms: Atoms) -> None:
        self._tokens.take("*", over_spaces=False)
        self._tokens.skip_option(_LENGTH)
        atoms.append(token.spelled("\n"))

    def _ignored(self, command: Placed, atoms: Atoms) -> None:
        for _ in range(known.IGNORED[command.text]):
            self._tokens.take("*")
            self._tokens.option()
            self._tokens.raw_argument(command)

    def _horizontal_space(self, command: Placed, atoms: Atoms) -> None:
        self._tokens.take("*")
        self._tokens.raw_argument(command)
        atoms.append(command.spelled(GAP))

    def _delimiter(self, command: Placed, atoms: Atoms) -> None:
        """Leave out a size. The delimiter after it is read as usual, except for the invisible one."""
        self._tokens.skip_spaces()
        for sign, angle in (("<", "⟨"), (">", "⟩"), (".", "")):
            if self._tokens.take(sign):
                atoms.append(command.spelled(angle))
                return

    def _styled(self, command: Placed, atoms: Atoms) -> None:
        self._tokens.take("*")
        for _ in range(known.STYLES.get(command.text, 0)):
            self._tokens.raw_argument(command)
        inside = self._argument(command)
        if command.text in known.OWN_LINES:
            inside = [command.spelled("\n"), *inside, command.spelled("\n")]
        atoms += [*inside, command.spelled(" ")] if last_text(inside) == "." else inside

    def _fraction(self, command: Placed, atoms: Atoms) -> None:
        numerator = self._filled(self._argument(command), command)
        whole = fraction(numerator, self._filled(self._argument(command), command))
        # In a table such as [2 \frac12], a space separates two entries.
        is_spaced = bool(atoms) and atoms[-1].text == " " and not self._has_square_brackets
        before = last_text(atoms[-1 - is_spaced :])
        if before.isdecimal() and WHOLE_FRACTION.fullmatch(whole.text):
            hint = r"Write a mixed number as one fraction or a decimal, and a product with \cdot."
            raise self._source.mistake(command, "A number before a fraction could be a whole part or a factor.", hint)
        atoms.append(whole)

    def _root(self, command: Placed, atoms: Atoms) -> None:
        order = "".join(token.text for token in self._tokens.option()).strip()
        inside = self._filled(self._argument(command), command)
        if order not in ("", "2") and not order.isdecimal():
            raise self._source.mistake(command, "The order of a root must be a whole number.", "Write it as a power.")
        if order in ("", "2"):
            atoms.append(joined([command.spelled("sqrt("), inside, ")"]))
        else:
            atoms.append(joined([command.spelled("("), bracketed(inside), f"^(1/{order}))"]))

    def _accent(self, command: Placed, atoms: Atoms) -> None:
        name = self._filled(self._argument(command), command)
        if (ends := _RANGE.fullmatch(name.text)) and last_text(atoms[-4:]).strip() in ("=", "∈"):
            atoms.append(joined([name.group(ends, "first"), ", ..., ", name.group(ends, "last")]))
            return
        if not name.text[0].isalpha() or name.text[1:2] not in ("", "_"):
            hint = "Write a repeating decimal as a fraction."
            raise self._source.mistake(command, f"{excerpt(command.text)} is read only over one letter.", hint)
        letter = unicodedata.normalize("NFC", name.text[0] + known.ACCENTS[command.text])
        atoms.append(joined([name.spelled(letter), name[1:]]))

    def _scripts(self, mark: Placed, atoms: Atoms) -> None:
        while atoms and is_spacing(atoms[-1]):
            atoms.pop()
        base = atoms[-1].text if atoms else ""
        found = {mark.text: self._argument(mark, is_script=True)}
        if self._tokens.take(other := "^" if mark.text == "_" else "_"):
            found[other] = self._argument(mark, is_script=True)
        if _SENSE.fullmatch(base) and "^" not in found:
            self._under_sense(mark, found["_"], atoms)
        else:
            below, above = (on_one_line(found.get(each, [])) for each in "_^")
            atoms.append(scripts(base, below, above, self._tokens.peek(), self._source))

    def _under_sense(self, mark: Placed, below: Atoms, atoms: Atoms) -> None:
        """Keep the conditions under min or max as constraints. A mere list of the variables says nothing."""
        if _SENSE.fullmatch(last_text(atoms[-9:-1])) or last_text(atoms[-9:-1]) in ("+", MINUS, "-"):
            hint = "List the terms, as in max(a, b, c)."
            raise self._source.mistake(mark, "A maximum or minimum over an index is not read.", hint)
        rows = [line.strip(gaps.SPACING + ",") for line in set_out(below).lines()]
        self.conditions += [_without_bare_names(row) for row in rows if RELATION.search(row.text)]
        atoms.append(mark.spelled(" "))


def _without_bare_names(row: Placed) -> Placed:
    row = row.sub(gaps.ANY_SPACING, " ")
    return row.sub(_NAMES_AT_END, "") if "∈" in row.text and len(row.text) < 200 else row
