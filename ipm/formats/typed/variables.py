"""The variables of typed text: which spellings mean the same one, and which names are probably slips."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Sequence

from lark import Token

from ...problems import limits
from ...problems.wording import excerpt, listing
from .tokens import mistake, quoted, tokenize, unquoted

_LONGEST_PRODUCT = 40  # characters; longer names are not searched for two names run together
_LONGEST_STEM = 12  # characters of the name that a family shares
_LATIN = str.maketrans("аеорсухіјѕкԁһАВЕКМНОРСТУХІЈЅοΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", "aeopcyxijskdhABEKMHOPCTYXIJSoABEZHIKMNOPTYX")


class Variables:
    """The variables of one problem, numbered in the order in which they first appear."""

    def __init__(self, names: Sequence[str] = ()) -> None:
        self.names = list(names)
        self.quoted: set[str] = set()  # quotes say that a name is meant exactly as it stands
        self.first: dict[str, Token] = {}
        self.uses: Counter[str] = Counter()
        self._by_spelling = {name: index for index, name in enumerate(names)}
        self._by_key: dict[str, int] = {}

    def index(self, token: Token) -> int:
        """Return the number of a variable, which is added if it is new."""
        spelling = _spelling(token)
        if spelling not in self._by_spelling:
            index = len(self.names)
            if token.type == "NAME":
                index = self._by_key.setdefault(key_of(spelling), index)
            if index == len(self.names):
                self._add(spelling, token)
            self._by_spelling[spelling] = index
        name = self.name(token)
        self.uses[name] += 1
        if token.type == "QUOTED":
            self.quoted.add(name)
        return self._by_spelling[spelling]

    def name(self, token: Token) -> str:
        """Return the first spelling of the same variable."""
        spelling = _spelling(token)
        return self.names[self._by_spelling[spelling]] if spelling in self._by_spelling else spelling

    def _add(self, name: str, token: Token) -> None:
        if not name:
            raise mistake(token, "A name cannot be empty.", "Write something between the quotes.")
        limits.require(len(self.names) + 1, limits.VARIABLES, "variables", token.line)
        self.names.append(str(name))  # not the parser's own kind of string
        self.first[name] = token

    def is_unquoted(self, name: str) -> bool:
        return name in self.first and name not in self.quoted

    def check_products(self) -> None:
        """Raise InputError if a name such as xy is the names of two variables run together."""
        keys = {key_of(name) for name in self.names}
        for name in filter(self.is_unquoted, self.names):
            if factors := _factors(key_of(name), keys):
                message = f"{excerpt(name)} looks like a product of the variables {factors}, which is not linear."
                raise mistake(self.first[name], message, f'If it is a variable of its own, write it as "{name}".')

    def check_vectors(self, only_bounded: Collection[str]) -> None:
        """Raise InputError if one of these names seems to stand for a vector.

        Beside x1 and x2, the bound x >= 0 and norm(x) would speak of a new variable, not of those two.
        """
        vectors = vector_lookalikes(self.names)
        for name in filter(self.is_unquoted, only_bounded):
            if name in vectors:
                message = f"{excerpt(name)} is a variable of its own; it does not stand for {listing(vectors[name])}."
                raise mistake(self.first[name], message, "Name each variable, as in x1, x2 >= 0 or norm(x1, x2).")


def vector_lookalikes(names: Sequence[str]) -> dict[str, list[str]]:
    """Return the names such as x and x_j, each with the x1, x2 or xA, xB that it seems to stand for."""
    keys = {name: _in_latin(key_of(name)) for name in names}
    families: dict[str, list[str]] = {}
    for name, key in keys.items():
        for length in range(1, min(len(key), _LONGEST_STEM + 1)):
            if not key[length - 1].isdigit():  # x12 is no member of x1
                families.setdefault(key[:length].lower(), []).append(name)
    found = {}
    for name, key in keys.items():
        for stem in (re.sub(r"(?<=.)[_\[]?[ijk](,?[ijk])?\]?$", "", key), key):
            members = [each for each in families.get(stem.lower(), ()) if each != name]
            if len(members) > 1 or any(not keys[each][len(stem)].islower() for each in members):
                found[name] = members
    return found


def _in_latin(name: str) -> str:
    """Return the name with each Cyrillic or Greek letter that looks like a Latin one replaced by it."""
    return name.translate(_LATIN)


def _spelling(token: Token) -> str:
    return unquoted(token) if token.type == "QUOTED" else unicodedata.normalize("NFC", token)


def key_of(name: str) -> str:
    """Return what x1, x_1, x_{1}, x₁ and x[1] have in common."""
    if name.isascii() and name.isalnum():
        return str(name)
    plain = re.sub(r"[{} ]", "", unicodedata.normalize("NFKC", name))
    plain = re.sub(r"(?<=\d)(?:_|\]?\[)(?=\d)", ",", plain)
    return re.sub(r"[_\[](?=\d)|(?<=\d)\]", "", plain)


def _factors(key: str, keys: Collection[str]) -> str:
    cuts = range(1, len(key)) if len(key) <= _LONGEST_PRODUCT else ()
    return next((f"{key[:k]} and {key[k:]}" for k in cuts if key[:k] in keys and key[k:] in keys), "")


def spellings(names: Sequence[str], has_matrices: bool = False) -> list[str]:
    """Return each name as it must be typed: in quotes wherever it could be read as anything else."""
    keys, looks = set(map(key_of, names)), Counter(_in_latin(key_of(name)) for name in names)

    def is_plain(name: str) -> bool:
        is_word = [(token.type, _spelling(token)) for token in tokenize(name)] == [("NAME", name)]
        is_numeric = re.fullmatch(r"[eE]\d*", _in_latin(name)) or (name == "i" and has_matrices)
        return is_word and not is_numeric and looks[_in_latin(key_of(name))] == 1 and not _factors(key_of(name), keys)

    return [name if is_plain(name) else quoted(name) for name in names]
