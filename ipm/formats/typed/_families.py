"""A name that stands for its whole family: the x of x >= 0 or of norm(x), beside x1 and x2."""

import re
from collections.abc import Iterator, Sequence

from lark import Token, Tree

from ...problems.wording import listing
from ._algebra.symbols import Symbols
from ._trees import factors_of, is_call, name_of, subtrees
from .clauses import chains_of
from .tokens import _entries, is_a, leaves, unquoted
from .variables import key_of, vector_lookalikes

_INDEX = re.compile(r"(?<=.)[_\[]?[ijk](,?[ijk])?\]?$")


def enter_families(symbols: Symbols, trees: Sequence[Tree[Token]], tokens: Sequence[Token]) -> Iterator[str]:
    """Make a vector of each name that can only be meant as one, and yield a notice for it."""
    quoted = {key_of(unquoted(token)) for token in tokens if token.type == "QUOTED"}
    spellings = {key_of(token): str(token) for token in dict.fromkeys(reversed(tokens)) if token.type == "NAME"}
    known = [name for rows in symbols.arrays.values() for row in rows for name in row]
    names = [name for key, name in reversed(spellings.items()) if not symbols.knows(key) and key not in quoted]
    alike = vector_lookalikes([*names, *dict.fromkeys(known)])
    families = {key_of(name): members for name in names if len(members := _in_order(name, alike.get(name, []))) > 1}
    if not families:
        return
    as_vector = {key_of(name) for tree in trees for name in _taken_as_vectors(tree)}
    relatives = {key_of(name): members for name, members in alike.items()}
    harmless = {id(token) for tree in trees for token in (*_in_bounds(tree), *_in_norms(tree, relatives))}
    as_number = {key_of(token) for tree in trees for token in leaves(tree) if id(token) not in harmless}
    for key, members in families.items():
        if key in as_vector or key not in as_number:
            symbols.arrays[key] = [[member] for member in members]
            yield f"{spellings[key]} was read as standing for {listing(members)}."


def _in_order(name: str, members: list[str]) -> list[str]:
    """Return the members by their numbers, or none unless each is the name and an index such as 1, A or _a."""
    stem = _INDEX.sub("", key_of(name))
    members = [each for each in members if key_of(each) != stem and _INDEX.sub("", key_of(each)) != stem]
    indices = {
        each: re.fullmatch(rf"{re.escape(stem)}(?:([\d,]{{1,20}})|[A-Z]\w*|_\w+)", key_of(each)) for each in members
    }
    numbers = {each: [int(k) for k in (found[1] or "").split(",") if k] for each, found in indices.items() if found}
    return sorted(members, key=numbers.__getitem__) if len(numbers) == len(members) else []


def _taken_as_vectors(tree: Tree[Token]) -> Iterator[Token]:
    """Yield the x of x^T, 1^T x, sum(x) and max(x), none of which makes sense for a number."""
    for node in subtrees(tree):
        if node.data == "turned":
            yield name_of(node)
        elif is_call(node, "sum", "max", "min", "sum_squares") and len(_entries(node)) == 1:
            yield name_of(_entries(node)[0])
        elif len(factors := factors_of(node)) == 2 and is_a(factors[0], "turned"):
            yield name_of(factors[1])


def _in_bounds(tree: Tree[Token]) -> Iterator[Token]:
    """Yield the names that are compared with nothing but numbers."""
    for chain in chains_of(tree, []) if tree.data == "clauses" else ():
        tied = {id(side) for each in chain.comparisons() if not each.as_bound() for side in (each.left, each.right)}
        yield from (name for name in chain.listed() if id(name) not in tied)


def _in_norms(tree: Tree[Token], families: dict[str, list[str]]) -> Iterator[Token]:
    """Yield the names within norms and absolute values. But in norm(x, x1), x is plainly meant as a number."""
    for node in subtrees(tree):
        if node.data in ("norm", "absolute") or is_call(node, "abs", "norm1", "norm2", "norminf", "norm_inf"):
            keys = set(map(key_of, leaves(node)))
            alone = {key for key in keys.intersection(families) if keys.isdisjoint(map(key_of, families[key]))}
            yield from (token for token in leaves(node) if key_of(token) in alone)
