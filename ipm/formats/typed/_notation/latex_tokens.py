"""The tokens of LaTeX, with comments dropped and the text's own commands expanded."""

import re
import unicodedata
from functools import cache
from typing import NamedTuple

from ....errors import InputError
from ....problems.wording import excerpt
from .latex_commands import ACCENTS_IN_WORDS, DEFINITIONS
from .placed import Placed, Source
from .words import BLANK, LETTER

EXPANDED_CHARACTERS = 500_000  # a command that calls itself twice would otherwise fill the memory
DEFINING = r"\\(?:(?:re)?newcommand|providecommand|DeclareMathOperator|def)\b"

_TOKEN = re.compile(
    rf"""
      (?P<wide>(?:\\[ ;:]|~)(?:[ ]*(?:\\[ ;:,]|~))+ | (?:\\,[ ]*){{3,}})  # small spaces in a row are as good as \quad
    | (?P<environment>\\(?:begin|end)[ ]*\{{[ ]*[A-Za-z]+[*!]?[ ]*\}})
    | \\[A-Za-z]+ | \\[\s\S]
    | (?P<comment>(?<!\d)%[^\n]*)                            # 5% is left for the reader to refuse
    | "[^"\n]*"
    | \d{{1,3}}(?:(?:\\,|\{{,\}})\d{{3}}(?!\d))+(?:\.\d+)?   # 1\,000 and 1{{,}}000
    | \d+\{{,\}}\d+                                          # 1{{,}}5
    | \d+(?:\.\d+)?(?:[eE][-+]?\d+)?
    | (?:min|max)(?=_{LETTER}\b)
    | {LETTER}{{3,}}+(?:_[^\W_]+)+                           # unit_cost has no subscript
    | {LETTER}[^\W_]*
    | {BLANK}+ | \#\d | [\s\S]
    """,
    re.VERBOSE,
)
_ACCENTED = re.compile(r"""\\(['`^~"])(?:\{([A-Za-z])\}|([A-Za-z]))""")
_AMOUNTS = re.compile(r"\$ ?\d"), re.compile(r"\d ?\$")  # $30 and 30$
_LONGEST_OPTION = 12  # tokens
_DEFINING = re.compile(DEFINING)


class _Macro(NamedTuple):
    arguments: int
    body: list[str]


class Tokens:
    """The tokens that are still to be read. An empty token stands for the end."""

    def __init__(self, text: Placed, source: Source, has_packages: bool = True) -> None:
        text = text.sub(_ACCENTED, _accented)
        self._stack = [_token(text, match) for match in _TOKEN.finditer(text.text) if match.lastgroup != "comment"]
        self._stack.reverse()
        self._source = source
        self._expanded = 0
        self.macros: dict[str, _Macro] = dict(_package_macros()) if has_packages else {}

    def next(self) -> Placed:
        """Return the next token that is neither a definition nor the call of one."""
        while self._stack:
            token = self._stack.pop()
            if token.text in self.macros:
                self._expand(token)
            elif token.text[0] == "\\" and _DEFINING.fullmatch(token.text):
                self._define(token)
            else:
                return token
        return Placed()

    def push(self, token: Placed) -> None:
        self._stack += [token] if token else []

    def push_all(self, tokens: list[Placed]) -> None:
        self._stack += reversed(tokens)

    def skip_option(self, form: re.Pattern[str]) -> None:
        """Read an optional argument if it has this form. Other square brackets begin a formula."""
        ahead = "".join(token.text for token in reversed(self._stack[-_LONGEST_OPTION:]))
        if ahead.startswith("[") and form.fullmatch(ahead[1:].partition("]")[0].replace(" ", "")):
            self.option()

    def peek(self, over_spaces: bool = True) -> str:
        """Return the text of the next token, which stays unread."""
        ahead = (token.text for token in reversed(self._stack))
        return next((text for text in ahead if not (over_spaces and text.isspace())), "")

    def take(self, text: str, over_spaces: bool = True) -> bool:
        """Read the next token if it is this one, and return whether it was."""
        is_next = self.peek(over_spaces) == text
        if is_next:
            self.skip_spaces()
            self._stack.pop()
        return is_next

    def skip_spaces(self) -> None:
        while self._stack and self._stack[-1].text.isspace():
            self._stack.pop()

    def skip_preamble(self) -> None:
        """Read up to \\begin{document}, if there is one. Only the definitions before it matter."""
        if any(token.text == r"\begin{document}" for token in self._stack):
            while (token := self.next()) and token.text != r"\begin{document}":
                pass
            self.push(token)

    def option(self, opening: str = "[", closing: str = "]") -> list[Placed]:
        """Read an optional argument, and return its tokens."""
        if self.peek() != opening:
            return []
        self.skip_spaces()
        return self._until(self._stack.pop(), closing)

    def raw_argument(self, command: Placed) -> list[Placed]:
        """Read an argument, and return its tokens as they stand."""
        self.skip_spaces()
        if not self._stack:
            raise self.missing_argument(command)
        token = self._stack.pop()
        return self._until(token, "}") if token.text == "{" else [token]

    def missing_argument(self, command: Placed) -> InputError:
        hint = r"Put each argument in braces, as in \frac{1}{2} or x_{1}."
        return self._source.mistake(command, f"Something is missing after {excerpt(command.text)}.", hint)

    def never_closed(self, opening: Placed, closing: str) -> InputError:
        dollars = self._source.text.count("$")
        if closing == "$" and any(len(form.findall(self._source.text)) == dollars for form in _AMOUNTS):
            hint = "Write amounts of money without a unit. A formula needs a $ at each end."
            return self._source.mistake(opening, "This '$' looks like a sign of currency, which is not read.", hint)
        hint = f"Add {closing} where it ends." + (" Write amounts of money without a unit." if closing == "$" else "")
        return self._source.mistake(opening, f"This {excerpt(opening.text)} is never closed.", hint)

    def _until(self, opening: Placed, closing: str) -> list[Placed]:
        tokens: list[Placed] = []
        depth = 0
        while self._stack:
            token = self._stack.pop()
            if token.text == closing and not depth:
                return tokens
            depth += (token.text == "{") - (token.text == "}")
            tokens.append(token)
        raise self.never_closed(opening, closing)

    def _define(self, command: Placed) -> None:
        self.take("*")
        name = "".join(token.text for token in self.raw_argument(command)).strip()
        count = "".join(token.text for token in self.option()) or "0"
        arguments = int(count) if count in tuple("0123456789") else -1
        while self.take(f"#{arguments + 1}"):  # as in \def\pair#1#2{...}
            arguments += 1
        if arguments < 0 or not name.startswith("\\"):
            raise self._source.mistake(command, "This definition cannot be read.", r"Write as in \newcommand{\R}{R}.")
        has_default = bool(self.option())
        body = [token.text for token in self.raw_argument(command)]
        # The name of an operator is one word. A command with a default is left unknown, and refused if it is used.
        is_operator = command.text == r"\DeclareMathOperator"
        self.macros[name] = _Macro(arguments, [r"\operatorname", "{", *body, "}"] if is_operator else body)
        if has_default:
            del self.macros[name]

    def _expand(self, call: Placed) -> None:
        macro = self.macros[call.text]
        if macro.arguments:
            self.take("*")
        arguments = {f"#{k + 1}": self.raw_argument(call) for k in range(macro.arguments)}
        for text in reversed(macro.body):
            tokens = arguments[text] if text in arguments else [call.spelled(text)]
            self._expanded += 1 + sum(len(token.text) for token in tokens)
            if self._expanded > EXPANDED_CHARACTERS:
                message = f"The command {excerpt(call.text)} expands to too much text."
                raise self._source.mistake(call, message, "Does it call itself? Write out what it stands for.")
            self.push_all(tokens)


@cache
def _package_macros() -> dict[str, _Macro]:
    tokens = Tokens(Placed(DEFINITIONS, range(len(DEFINITIONS))), Source(DEFINITIONS), has_packages=False)
    while tokens.next():
        pass
    return tokens.macros


def _token(text: Placed, match: re.Match[str]) -> Placed:
    token = text[match.start() : match.end()]
    if match.lastgroup is None:
        return token
    return token.spelled(r"\quad" if match.lastgroup == "wide" else match[0].replace(" ", ""))


def _accented(match: re.Match[str]) -> str:
    return unicodedata.normalize("NFC", (match[2] or match[3]) + ACCENTS_IN_WORDS[match[1]])
