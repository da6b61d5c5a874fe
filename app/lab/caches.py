"""The caches of the live path. Each is bounded, and keyed by just what its value depends on."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])

_clearers: list[Callable[[], None]] = []


def cached(size: int) -> Callable[[F], F]:
    """Return a decorator that remembers the `size` latest results, until `clear_caches` is called."""

    def decorate(function: F) -> F:
        remembering = lru_cache(maxsize=size)(function)
        _clearers.append(remembering.cache_clear)
        return cast(F, remembering)

    return decorate


def clear_caches() -> None:
    for clear in _clearers:
        clear()
