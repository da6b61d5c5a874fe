"""From the source in the settings to the problem and its text."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import ipm
from ipm.formats import write
from ipm.problems import limits

from ..gallery import exhibit_named
from ..settings import Source
from .caches import cached

LONGEST_SMALL_TEXT, LARGEST_SMALL_X, LARGEST_SMALL_MATRIX = 20_000, 160, 16_000

_small_only = ContextVar("small_only", default=False)
# In a notebook, a source stands for the caller's own problem, which its text may describe only roughly or not at all.
_kept_problem: ContextVar[tuple[Source, ipm.Problem] | None] = ContextVar("kept_problem", default=None)


class TooLarge(BaseException):
    """A signal that the work belongs in another process.

    Like a cancellation, it is no error and passes the handlers of errors.
    """


@contextmanager
def small_problems_only() -> Iterator[None]:
    """Raise TooLarge within the block, as soon as a problem that is being read proves large."""
    token, observing = _small_only.set(True), limits.observer.set(_stop_large_array)
    try:
        yield
    finally:
        _small_only.reset(token)
        limits.observer.reset(observing)


def _stop_large_array(entries: float) -> None:
    """Raise TooLarge before a large array is made. A few lines of an SDPA file can ask for hundreds of megabytes."""
    if entries > 10 * LARGEST_SMALL_MATRIX:
        raise TooLarge


def problem_of(source: Source) -> ipm.Problem:
    kept = _kept_problem.get()
    return kept[1] if kept and kept[0] == source else _read_problem(source)


@cached(48)
def _read_problem(source: Source) -> ipm.Problem:
    if _small_only.get() and len(source.text) > LONGEST_SMALL_TEXT:
        raise TooLarge
    problem = _built(source)
    if _small_only.get() and (problem.cone.dimension > LARGEST_SMALL_X or problem.A.size > LARGEST_SMALL_MATRIX):
        raise TooLarge
    return problem


def _built(source: Source) -> ipm.Problem:
    if source.text:
        return ipm.parse(source.text, source.format or None)
    exhibit = exhibit_named(source.example)
    if exhibit.family is None:
        return ipm.parse(exhibit.text, "typed")
    instance = instance_of(source)
    return ipm.standard_form(instance if isinstance(instance, ipm.Model) else instance.model())


@cached(48)
def instance_of(source: Source) -> Any:
    """Return the member of a family that the knobs choose: a model, or an application that can read its answer back."""
    family = exhibit_named(source.example).family
    assert family
    return family.instance(**dict(source.knobs))


@cached(48)
def text_of(source: Source) -> str:
    """Return what the text box shows."""
    if typed := source.text or exhibit_named(source.example).text:
        return typed
    origin = problem_of(source).origin
    assert origin
    return write(origin.model)


def title_of(source: Source, problem: ipm.Problem) -> str:
    written = problem.origin.model.title if problem.origin else ""
    return exhibit_named(source.example).title if source.example else written or "Your problem"


def source_for(problem: ipm.Problem) -> Source:
    """Return a source for a problem that came from Python or from a file. Only a small one is written out."""
    is_small = problem.origin is not None and problem.A.size <= 10_000
    return Source("", (), write(problem.origin.model) if problem.origin and is_small else "(not shown)")
