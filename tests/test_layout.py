"""The folders, as `docs/architecture.md` describes them. import-linter holds their order."""

import ast
import re
import tomllib

import pytest

import ipm
from ipm._moved import MOVED

from support import ROOT

SOURCES = [path for folder in ("ipm", "app") for path in (ROOT / folder).rglob("*.py")]
TESTS = [path for path in (ROOT / "tests").rglob("*.py") if "released" not in path.parts]
PACKAGES = {
    path.parent.relative_to(ROOT).as_posix().replace("/", "."): path.parent
    for path in SOURCES
    if path.stem == "__init__"
}


def nodes(paths, kind):
    return [(path, node) for path in paths for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, kind)]


def is_text(node):
    return isinstance(node, ast.JoinedStr) or (isinstance(node, ast.Constant) and isinstance(node.value, str))


def test_the_wheel_lists_every_folder_of_code():
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["tool"]["setuptools"]["packages"]
    found = {re.sub("^app", "ipm.app", name) for name in PACKAGES}
    assert set(listed) == found | {"ipm.assets", "ipm.lessons"}
    assert {path.parent for path in SOURCES} == set(PACKAGES.values()), "a folder lacks its __init__.py"


@pytest.mark.parametrize(("package", "most"), [("ipm", 13), ("app", 4)])
def test_few_modules_lie_loose(package, most):
    assert len([path for path in (ROOT / package).glob("*.py") if path.stem != "__init__"]) <= most


def test_each_folder_has_its_tests_and_its_line_in_the_manual():
    manual = (ROOT / "docs" / "architecture.md").read_text("utf-8")
    for name in PACKAGES.keys() - {"ipm", "app"}:
        mirror = "browser" if name == "app.stage" else name.removeprefix("ipm.").replace(".", "/")
        assert list((ROOT / "tests" / mirror).glob("test_*.py")), name
        assert f"{name.rpartition('.')[2]}/" in manual, name


def test_the_project_imports_nothing_by_an_old_path():
    old = [
        (path.name, name)
        for path, node in nodes([*SOURCES, *TESTS], ast.ImportFrom)
        for name in (node.module, *(f"{node.module}.{alias.name}" for alias in node.names))
        if not node.level and name in MOVED
    ]
    assert old == []


def test_nothing_compares_a_methods_name():
    def names_a_method(node):
        return any(isinstance(each, ast.Constant) and each.value in ipm.METHODS for each in ast.walk(node))

    assert [(path.name, node.lineno) for path, node in nodes(SOURCES, ast.Compare) if names_a_method(node)] == []


def test_no_text_is_multiplied_by_a_flag():
    products = [(path, node) for path, node in nodes(SOURCES, ast.BinOp) if isinstance(node.op, ast.Mult)]
    flagged = [
        (path, node) for path, node in products if is_text(node.left) and not isinstance(node.right, ast.Constant)
    ]
    assert [(path.name, node.lineno) for path, node in flagged] == []
