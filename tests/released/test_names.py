"""Every name of the last release still imports, and takes the arguments that it took.

A line of `names.txt` is `module:name` or `module:Class.attribute`, with the arguments of what can be called.
"""

import inspect
from collections import defaultdict
from importlib import import_module
from pathlib import Path

import pytest

RELEASED = defaultdict(list)
for line in Path(__file__).with_name("names.txt").read_text("utf-8").splitlines():
    module, _, entry = line.partition(":")
    RELEASED[module].append(entry)


def look_up(module, name):
    *owners, last = name.split(".")
    owner = getattr(module, owners[0]) if owners else module
    if last in getattr(owner, "__dataclass_fields__", ()) and not hasattr(owner, last):
        return None  # a field without a default is no attribute of its class
    return getattr(owner, last)


def breach(module, entry):
    """What a program written against this entry would run into, or nothing."""
    name, is_called, listed = entry.partition("(")
    try:
        found = look_up(module, name)
    except AttributeError:
        return f"{name} is gone"
    if not is_called:
        return None
    arguments, signature = listed.rstrip(")").replace(",", " ").split(), inspect.signature(found)
    by_position = [name for name, each in signature.parameters.items() if each.kind == each.POSITIONAL_OR_KEYWORD]
    if moved := [each for k, each in enumerate(arguments) if each in by_position and by_position.index(each) != k]:
        return f"{name} takes {moved[0]} in another place"
    if lost := [each for each in arguments if each not in signature.parameters]:
        return f"{name} no longer takes {lost[0]}"
    try:
        signature.bind(**dict.fromkeys(arguments))
    except TypeError as failure:
        return f"{name}: {failure}"
    return None


@pytest.mark.parametrize("name", RELEASED)
def test_a_module_keeps_its_released_names(name):
    module = import_module(name)
    assert [found for entry in RELEASED[name] if (found := breach(module, entry))] == []


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ("dissolve(problem)", "is gone"),
        ("Trace.colour", "is gone"),
        ("parse(format, text)", "in another place"),
        ("solve(problem, colour)", "no longer takes colour"),
        ("central_point(problem)", "missing a required argument"),
    ],
)
def test_each_kind_of_breach_is_noticed(entry, words):
    assert words in breach(import_module("ipm"), entry)
