"""The example problems, which are typed text in `assets/examples`."""

from functools import cache
from importlib.resources import files

from ..catalog import look_up
from ..problems.problem import Problem
from . import parse


@cache
def example_texts() -> dict[str, str]:
    """Return the text of each example, by name."""
    found = (files("ipm.assets") / "examples").iterdir()
    return dict(sorted((file.name.removesuffix(".txt"), file.read_text("utf-8")) for file in found))


def example(name: str) -> Problem:
    return parse(look_up(example_texts(), name, "example"), "typed")
