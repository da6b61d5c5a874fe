"""No release arrives unasked, and no browser test waits for a fixed time."""

import json
import re
import tomllib

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name
from packaging.version import Version

from support import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
DECLARED = [*PROJECT["dependencies"], *(each for extra in PROJECT["optional-dependencies"].values() for each in extra)]
REQUIRED = {canonicalize_name(each.name): each.specifier for each in map(Requirement, DECLARED)}
LINES = (ROOT / "constraints.txt").read_text("utf-8").splitlines()
PINS = {canonicalize_name(line.partition("==")[0]): line.partition("==")[2] for line in LINES}


def test_the_constraints_are_names_and_versions_and_pin_every_requirement_within_its_bounds():
    assert [line for line in LINES if not re.fullmatch(r"[\w.-]+==\d[\w.]*", line)] == []
    assert [name for name in REQUIRED.keys() - {PROJECT["name"]} if PINS[name] not in REQUIRED[name]] == []


@pytest.mark.parametrize("name", ["streamlit", "plotly", "cvxpy"])
def test_the_cap_admits_no_minor_release_beyond_the_tested_one(name):
    tested = Version(PINS[name])
    assert f"<{tested.major}.{tested.minor + 1}" in map(str, REQUIRED[name])


def test_the_javascript_tools_have_exact_versions():
    versions = json.loads((ROOT / "package.json").read_text("utf-8"))["devDependencies"].values()
    assert versions and all(re.fullmatch(r"\d+\.\d+\.\d+", each) for each in versions)


def test_no_browser_test_waits_for_a_fixed_time_or_swallows_a_timeout():
    files = [
        ROOT / "tests" / "browsing.py",
        ROOT / "tests" / "test_wheel.py",
        *(ROOT / "tests" / "browser").glob("*.py"),
    ]
    forbidden = re.compile(r"wait_for_timeout|sleep\(|setTimeout|TimeoutError")
    assert [path.name for path in files if forbidden.search(path.read_text("utf-8"))] == []
