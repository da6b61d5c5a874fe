"""Which names are vectors or symmetric matrices, and of what size. The data beside a name tell: A x, trace(C X)."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from lark import Token, Tree

from ...problems.wording import excerpt
from ._algebra.symbols import Symbols
from ._algebra.tables import Shape, is_vector
from ._trees import factors_of, is_call, is_inner, is_semidefinite, name_of, shape_of, subtrees, terms_in
from .tokens import Node, is_a, leaves, mistake
from .variables import key_of

_IDENTITY = re.compile(r"I(_n|[1-9]\d{0,8})?|Id")
_DATA_HINT = "Give them on a line of their own, as in b = [8, 10], or declare a variable, as in x ∈ R^2 or X ∈ S^2."


class Shapes:
    """A search of the trees for the names that must be vectors or matrices. It enters them in the symbols."""

    def __init__(self, symbols: Symbols, trees: Sequence[Tree[Token]], matrices: Sequence[Token]) -> None:
        self._symbols, self._trees = symbols, trees
        self._nodes = [node for tree in trees for node in subtrees(tree)]
        self._declared = {key_of(name) for name in matrices}
        self._numbers = {key_of(name) for node in self._nodes for name in _sure_numbers(node)}
        self._among_matrices = [node for node in self._nodes if _holds_matrices(node)]

    def settle(self) -> None:
        """Enter what products tell, then what sums of matrices and of vectors tell. Each may help the others."""
        known = -1
        for _ in range(3):
            if known != (known := len(self._symbols.arrays)):
                self._find_identities()
                self._from_products()
                self._from_sums()

    def finish(self, tokens: Sequence[Token]) -> Iterator[str]:
        """Size the matrices that have no data beside them, and yield notices. `tokens` are the problem's names."""
        uses = Counter(map(key_of, tokens))
        for name in self._matrix_names():
            if self._is_open(name):
                yield self._size_by_entries(name, uses)
                self.settle()
        by_entries = set(map(self._symbols.owner, uses))
        for name in self._in_the_place_of_data():
            members = (key_of(each) for row in self._symbols.arrays[key_of(name)] for each in row)
            if uses[key_of(name)] == 1 and key_of(name) not in by_entries and not any(map(uses.get, members)):
                message = f"{excerpt(name)} must be a vector or a matrix, but no data are given for it."
                raise mistake(name, message, _DATA_HINT)

    def _in_the_place_of_data(self) -> Iterator[Token]:
        """Yield the vectors and matrices of variables that stand like the b of A x <= b, or the c of c^T x."""
        for node in self._nodes:
            parts = terms_in(node) if node.data == "clause" else factors_of(node)
            names = [name for name in map(name_of, parts) if key_of(name) in self._symbols.arrays]
            yield from names if node.data == "clause" or len(names) > 1 else ()

    def _is_open(self, name: Token) -> bool:
        return name.type == "NAME" and not self._symbols.knows(key_of(name)) and key_of(name) not in self._numbers

    def _shape(self, node: Node) -> Shape | None:
        return shape_of(node, self._symbols)

    def _find_identities(self) -> None:
        """Enter I where a matrix must stand, or where other matrices have names. Elsewhere it is a variable."""
        for node in self._nodes:
            parts = factors_of(node) if is_inner(node) else list(terms_in(node)) if node.data == "clause" else []
            if any("I" in factors_of(each) and "[" not in leaves(each) for each in parts):
                has_matrix = any(min(self._shape(each) or (1,)) > 1 for each in parts)
                self._symbols.identities |= {"I"} - self._numbers if has_matrix else set()
        for node in self._among_matrices:
            has_names = any(map(self._shape, leaves(node)))
            for tokens in map(leaves, terms_in(node)):
                keys = {key_of(token) for token in tokens if token.type == "NAME" and token[0] == "I"}
                found = keys if "[" not in tokens else keys & {"I"} if has_names else set()
                self._symbols.identities |= set(filter(_IDENTITY.fullmatch, found)) - self._numbers

    def _matrix_names(self) -> Iterator[Token]:
        """Yield the declared matrices, and each capital that is a whole term of a matrix inequality or of a trace."""
        for node in self._nodes:
            for name in map(name_of, terms_in(node)) if node.data == "clause" or _holds_matrices(node) else ():
                if key_of(name) in self._declared or (_holds_matrices(node) and name[0].isupper()):
                    yield name

    def _from_products(self) -> None:
        """Enter the x of A x, c^T x and x^T Q, and the X of trace(C X), C • X, A^T X and a^T X a."""
        matrices = set(map(key_of, self._matrix_names()))
        squares = [node for node in self._among_matrices if not is_vector(self._shape_of_terms(node) or (1, 1))]
        around = {id(each): node.data for node in squares for each in subtrees(node)}  # a clause, or a trace's call
        numbers = {id(term) for node in self._nodes for term in self._terms_that_are_numbers(node)}
        for node in self._nodes:
            for factor, before, after in self._open_factors(node):
                name, beside = name_of(factor), before or after or (1, 1)
                is_known = key_of(name) in (matrices if id(node) in around else self._declared)
                is_paired = bool(before and after) or _pairs_matrices(node, around.get(id(node), ""), beside)
                if is_known or (name[0].isupper() and is_paired):
                    self._symbols.add_matrix(name, max(beside) if is_vector(beside) else beside[1 if before else 0])
                elif id(node) in around and not is_vector(beside):
                    continue  # in a matrix inequality, A x is a multiple of A
                elif length := _length(before, after, factor, is_inner(node) or id(node) in numbers):
                    self._symbols.add_vector(name, length)

    def _terms_that_are_numbers(self, node: Tree[Token]) -> list[Node]:
        """Return the terms of the objective, or the a x of a x <= 1: no other term there is a vector or a variable."""
        terms = list(terms_in(node)) if node.data in ("objective", "clause") else []
        others = [each for each in terms if self._shape(each) or any(map(self._is_open, leaves(each)))]
        return terms if node.data == "objective" or len(others) == 1 else []

    def _open_factors(self, node: Tree[Token]) -> Iterator[tuple[Node, Shape | None, Shape | None]]:
        """Yield each factor of unknown shape that has a table beside it, with the shapes before and after it."""
        factors = factors_of(node)
        shapes = [None, *map(self._shape, factors), None] if len(factors) > 1 else []
        for factor, before, after in zip(factors, shapes, shapes[2:], strict=False):
            if (before or after) and self._is_open(name_of(factor)) and factor != "I":
                yield factor, before, after

    def _shape_of_terms(self, node: Tree[Token]) -> Shape | None:
        return next(filter(None, map(self._shape, terms_in(node))), None)

    def _from_sums(self) -> None:
        """Enter the X of X >> [[1, 0], [0, 1]], the x of x - (3, 4), and the s of A x + s = b."""
        matrices = set(map(key_of, self._matrix_names()))
        for node in self._nodes:
            shape = self._shape_of_terms(node) if node.data in ("sum", "clause") else None
            for name in map(name_of, terms_in(node)) if shape else ():
                if shape and self._is_open(name) and is_vector(shape):
                    self._symbols.add_vector(name, max(shape))
                elif shape and self._is_open(name) and key_of(name) in matrices:
                    self._symbols.add_matrix(name, shape[0])

    def _size_by_entries(self, name: Token, keys: Counter[str]) -> str:
        """Enter a matrix with the order of its last entry, such as X33, and return a notice."""
        entry = re.compile(rf"(?i){re.escape(key_of(name))}(?:(\d)(\d)|(\d{{1,9}}),(\d{{1,9}}))")
        indices = [int(index) for key in keys if (found := entry.fullmatch(key)) for index in found.groups() if index]
        if not (order := max(indices, default=0)):
            message = f"The order of the matrix {excerpt(name)} cannot be told: no data stand beside it."
            raise mistake(name, message, f"Give data as in C = [[1, 2], [2, 1]], or add a line such as {name} ∈ S^2.")
        self._symbols.add_matrix(name, order)
        return f"The order of {name} was taken from its entries. For another, add a line {name} ∈ S^{order + 1}."


def _holds_matrices(node: Tree[Token]) -> bool:
    return (node.data == "clause" and is_semidefinite(node.children)) or is_call(node, "trace", "tr")


def _pairs_matrices(product: Tree[Token], around: str, beside: Shape) -> bool:
    """Return whether a product is surely one of two matrices. X A in a matrix inequality may be a multiple of A."""
    if around == "clause":
        return any(is_a(each, "turned") for each in product.children)
    return around == "call" or (is_inner(product) and not is_vector(beside) and "@" not in product.children)


def _sure_numbers(node: Tree[Token]) -> Iterator[Token]:
    """Yield the names that are terms of the objective, or that bound a norm. So t is a number in A x - b <= t."""
    if node.data == "objective" or (node.data == "clause" and any(is_a(term, "norm") for term in terms_in(node))):
        yield from map(name_of, terms_in(node))


def _length(before: Shape | None, after: Shape | None, factor: Node, gives_number: bool) -> int:
    """Return the length of a name between these tables, or 0 where it may be a number that scales them."""
    if before and (not is_vector(before) or before[0] == 1):
        return before[1]
    beside = before or after or (1, 1)
    if is_vector(beside):
        return max(beside) if gives_number or is_a(factor, "turned") else 0
    return beside[0] if is_a(factor, "turned") else 0
