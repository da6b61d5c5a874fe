"""Every name of the last release still imports, and takes the arguments that it took.

A line of `names.txt` is `module:name` or `module:Class.attribute`, with the arguments of what can be called.
As in Python, `=` marks an argument that may be left out, and those after `*` go by keyword only.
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
    fault = is_called and broken_call(inspect.signature(found), listed.rstrip(")").replace(",", " ").split())
    return f"{name} {fault}" if fault else None


def broken_call(signature, words):
    arguments = [word.rstrip("=") for word in words if word != "*"]
    required = [word for word in words if word in arguments]
    positional = arguments[: words.index("*")] if "*" in words else arguments
    by_position = [name for name, each in signature.parameters.items() if each.kind == each.POSITIONAL_OR_KEYWORD]
    if lost := [each for each in arguments if each not in signature.parameters]:
        return f"no longer takes {lost[0]}"
    if moved := [each for k, each in enumerate(positional) if by_position[k : k + 1] != [each]]:
        return f"does not take {moved[0]} in its place"
    try:
        signature.bind(**dict.fromkeys(required))
        signature.bind(**dict.fromkeys(arguments))
    except TypeError as failure:
        return f"fails: {failure}"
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
        ("parse(format, text)", "does not take format in its place"),
        ("solve(problem, method=, direction=, start=, tolerance=, max_iterations=)", "max_iterations in its place"),
        ("solve(problem, colour)", "no longer takes colour"),
        ("central_point(problem)", "missing a required argument"),
        ("central_point(problem, mu=)", "missing a required argument"),
    ],
)
def test_each_kind_of_breach_is_noticed(entry, words):
    assert words in breach(import_module("ipm"), entry)
