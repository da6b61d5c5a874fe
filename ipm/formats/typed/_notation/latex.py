"""From LaTeX to plain typed text. Commands are read everywhere, because people often paste them without dollars."""

import re

from ....problems.wording import excerpt
from . import gaps
from . import latex_commands as known
from .atoms import last_text, set_out
from .gaps import GAP, MINUS
from .latex_formulas import Atoms, Formulas
from .latex_grids import cells_of, has_statement, lines, matrix
from .placed import Placed, Source
from .words import ANY_SUBJECT_TO, LONG_WORD, RELATIONS, any_of

_POSITION = re.compile("[tbclr]")
_ANY_OPTION = re.compile(".*", re.DOTALL)
_ENDS_IN_OPERATOR = re.compile(rf"{any_of(RELATIONS + '+-*' + MINUS)} ?$")


def from_latex(text: Placed, source: Source) -> tuple[Placed, list[Placed]]:
    """Return the plain text, and the conditions that stood under min or max."""
    translator = _Document(text, source)
    plain = gaps.resolved(set_out(translator.document()), source)
    return plain, [line for each in translator.conditions for line in gaps.resolved(each, source).lines()]


class _Document(Formulas):
    """Formulas, and the environments that hold them."""

    def __init__(self, text: Placed, source: Source) -> None:
        super().__init__(text, source)
        self._readers |= {
            r"\begin": self._environment,
            r"\item": self._item,
            r"\addConstraint": self._optidef_constraint,
        }

    def document(self) -> Atoms:
        self._tokens.skip_preamble()
        return self._until(Placed(), "")

    def _item(self, command: Placed, atoms: Atoms) -> None:
        mark = self._tokens.option()
        text = "".join(token.text for token in mark)
        atoms.append(command.spelled("\n"))
        if LONG_WORD.search(text.replace("iii", "").replace(r"\bullet", "")) or ANY_SUBJECT_TO.search(text):
            self._tokens.push_all([*mark, command.spelled(" " if ":" in text else ":")])

    def _environment(self, begin: Placed, atoms: Atoms) -> None:
        if begin.text == r"\begin":
            raise self._tokens.missing_argument(begin)
        name, end = begin.text.removeprefix(r"\begin{").rstrip("*!}"), begin.text.replace("begin", "end", 1)
        if name in known.OPTIDEF:
            atoms += lines([*self._optidef_objective(begin, name), *self._until(begin, end, " ")], begin)
            return
        self._skip_layout(begin, name)
        if name in known.PROSE:
            atoms += [begin.spelled("\n"), *self._until(begin, end, "\n"), begin.spelled("\n")]
        elif name in known.MATRICES:
            atoms.append(matrix(self._until(begin, end, " "), begin, self._source))
        elif name == "Vmatrix":
            atoms += [begin.spelled("||"), matrix(self._until(begin, end, " "), begin, self._source)]
            atoms.append(begin.spelled("||"))
        elif name in known.GRIDS | known.CASES | known.ROWS:
            atoms += self._grid(begin, name, self._until(begin, end, " "), last_text(atoms[-4:]))
        else:
            hint = "Write rows in align, array or cases, and a matrix in pmatrix or bmatrix. Determinants are not read."
            raise self._source.mistake(begin, f"The LaTeX environment {excerpt(name)} is not read.", hint)

    def _skip_layout(self, begin: Placed, name: str) -> None:
        """Read the arguments that place an environment and describe its columns."""
        self._tokens.skip_option(_ANY_OPTION if name in known.PROSE else _POSITION)
        if name in known.WITH_LAYOUT and self._tokens.peek() == "{":
            self._tokens.raw_argument(begin)

    def _grid(self, begin: Placed, name: str, inside: Atoms, before: str) -> Atoms:
        """Return rows of cells as the lines of a problem, or as a matrix if they hold no statement."""
        is_statement = has_statement(inside)
        if name in known.CASES and (not is_statement or _ENDS_IN_OPERATOR.search(before[-2:])):
            hint = "Write a convex one as max(a, b), and a concave one as min(a, b)."
            raise self._source.mistake(begin, "A function that is defined by cases is not read.", hint)
        if name not in known.GRIDS or is_statement or (len(cells_of(inside)) < 2 and before not in ("(", "[", "||")):
            return lines(inside, begin)
        if before == "|":
            raise self._source.mistake(begin, "A determinant is not read.", r"Write a norm with \| on each side.")
        return [matrix(inside, begin, self._source)]

    def _optidef_objective(self, begin: Placed, name: str) -> Atoms:
        """Return the first line of the package optidef: {variables}{objective}{label}{name of the result}."""
        for opening, closing in ("||", "[]", "<>"):
            self._tokens.option(opening, closing)
        atoms = [begin.spelled(known.OPTIDEF[name])]
        self._under_sense(begin, self._argument(begin), atoms)
        atoms += self._argument(begin)
        while self._tokens.peek() == "{":
            self._tokens.raw_argument(begin)
        return atoms

    def _optidef_constraint(self, command: Placed, atoms: Atoms) -> None:
        atoms += [command.spelled("\n"), *self._argument(command), command.spelled(" "), *self._argument(command)]
        if self._tokens.peek() == "{":
            atoms += [command.spelled(GAP), *self._argument(command)]
