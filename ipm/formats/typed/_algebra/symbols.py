"""The names that stand for more than one variable: data, vectors and matrices of variables, and their entries."""

import re
from dataclasses import dataclass, field

from lark import Token

from ....problems import limits
from ....problems.wording import excerpt
from .._budget import Budget
from ..tokens import _made, mistake
from ..variables import Variables, key_of
from .sums import Expression, number
from .tables import Identity, Shape, Table, Value, described, is_vector, terms_in

_ENTRY = re.compile(r"(.*\D)(\d{1,9},\d{1,9})|(.*\D)(\d{1,9})")


@dataclass
class Symbols:
    """A table of such names, by their keys. Any other name is a single variable."""

    variables: Variables
    budget: Budget = field(default_factory=Budget)
    values: dict[str, Value] = field(default_factory=dict)
    arrays: dict[str, list[list[str]]] = field(default_factory=dict)  # the names of the variables in each
    awaited: set[str] = field(default_factory=set)  # defined further down
    used: set[str] = field(default_factory=set)
    identities: set[str] = field(default_factory=set)  # such as I and I2

    def __bool__(self) -> bool:
        return bool(self.values or self.arrays or self.awaited or self.identities)

    def add_vector(self, name: Token, length: int) -> None:
        limits.require(length, limits.VARIABLES, "variables", name.line)
        self.budget.spend(length, name)
        self.arrays[key_of(name)] = [[f"{_stem(name)}{k + 1}"] for k in range(length)]

    def add_matrix(self, name: Token, order: int) -> None:
        """Make the name a symmetric matrix, whose variables are the entries of its upper triangle."""
        limits.require(order * (order + 1) // 2, limits.VARIABLES, "variables", name.line)
        self.budget.spend(order**2, name)
        gap, indices = "_" if order > 9 else "", range(1, order + 1)
        self.arrays[key_of(name)] = [[f"{_stem(name)}{min(i, j)}{gap}{max(i, j)}" for j in indices] for i in indices]

    def shape(self, key: str) -> Shape | None:
        """Return the shape of a vector or a matrix, and None for any other name."""
        if key in self.arrays:
            return len(self.arrays[key]), len(self.arrays[key][0])
        if isinstance(value := self.values.get(key), Table):
            return value.shape
        entry = None if key in self.values else self._entry(key)
        if entry and len(entry[1]) == 1 and (whole := self.shape(entry[0])) and min(whole) > 1:
            return whole[1], 1
        return None

    def knows(self, key: str) -> bool:
        return self._is_whole(key) or key in self.identities or self._entry(key) is not None

    def owner(self, key: str) -> str:
        """Return the table of which this is an entry, or nothing."""
        return (self._entry(key) or ("",))[0]

    def look_up(self, token: Token) -> Value | None:
        key = key_of(token)
        if self._is_whole(key):
            self.budget.spend(terms_in(value := self._whole(key, token)), token)
            return value
        if key in self.identities:
            return self._identity(key, token)
        entry = self._entry(key)
        return self._picked(*entry, token) if entry else None

    def _is_whole(self, key: str) -> bool:
        return key in self.values or key in self.arrays or key in self.awaited

    def _identity(self, key: str, token: Token) -> Value:
        if not key[1:].isdigit():
            return Identity(number(1.0))
        self.budget.spend(int(key[1:]) ** 2, token)
        return Table.diagonal([number(1.0)] * int(key[1:]))

    def _whole(self, key: str, token: Token) -> Value:
        self.used.add(key)
        if key not in self.values and key not in self.arrays:
            raise mistake(token, f"{excerpt(key)} is used before it is defined.", "Put its definition first.")
        if key not in self.values:
            names = self.arrays[key]
            index = {name: self.variables.index(_made("NAME", name, token)) for row in names for name in row}
            self.values[key] = Table([[Expression({index[name]: 1.0}) for name in row] for row in names])
        return self.values[key]

    def _entry(self, key: str) -> tuple[str, list[int]] | None:
        """Return the array and the indices that a name such as x2, A12 or a1,2 speaks of."""
        if not (parts := _ENTRY.fullmatch(key)):
            return None
        stem, digits = filter(None, parts.groups())
        is_pair = "," in digits or len(digits) == 2
        if not self._is_whole(stem) and (is_pair or stem.upper() not in self.arrays):
            stem = stem.upper() if self._is_matrix(stem.upper()) else stem  # the entries of A are a_ij
        if not self._is_whole(stem) or not self.shape(stem):
            return None
        return stem, list(map(int, digits if self._is_matrix(stem) and len(digits) == 2 else digits.split(",")))

    def _is_matrix(self, key: str) -> bool:
        return self._is_whole(key) and (shape := self.shape(key)) is not None and not is_vector(shape)

    def _picked(self, stem: str, indices: list[int], token: Token) -> Value:
        """Return an entry, or for one index of a matrix its row, as a vector."""
        table = self._whole(stem, token)
        assert isinstance(table, Table)
        bounds = (max(table.shape),) if table.is_vector else table.shape
        if len(indices) > len(bounds) or not all(1 <= k <= most for k, most in zip(indices, bounds, strict=False)):
            message = f"{excerpt(token)} is no entry of {stem}, which is {described(table)}."
            raise mistake(token, message, "Entries are counted from 1. Give any other variable another letter.")
        if table.is_vector:
            return table.rows[0][indices[0] - 1] if table.shape[0] == 1 else table.rows[indices[0] - 1][0]
        row = table.rows[indices[0] - 1]
        value = row[indices[1] - 1] if len(indices) == 2 else Table.column(row)
        self.budget.spend(terms_in(value), token)
        return value


def _stem(name: str) -> str:
    return f"{key_of(name)}_" if key_of(name)[-1].isdigit() else str(name)
