"""The manual's samples run, and its links lead somewhere."""

import re
import shlex

import pytest

from ipm.app.cli import main
from ipm.app.settings import RUN_FIELDS, SCREEN_FIELDS
from ipm.app.settings.vocabulary import LAYERS, VIEWS
from ipm.catalog import PARAMETERS

from support import ROOT

PAGES = {path.name: path for path in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}


def samples(name, language):
    return re.findall(rf"^```{language}\n(.*?)^```", PAGES[name].read_text("utf-8"), re.DOTALL | re.MULTILINE)


@pytest.mark.parametrize("name", [name for name in PAGES if samples(name, "python")])
def test_the_python_samples_run_in_order(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec(compile("\n".join(samples(name, "python")), name, "exec"), {})


def test_the_commands_run_in_order(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    lines = [line for name in ("README.md", "lab.md") for block in samples(name, "sh") for line in block.splitlines()]
    commands = [shlex.split(line, comments=True)[1:] for line in lines if line.startswith(("ipm solve", "ipm export"))]
    assert len(commands) >= 5
    assert [main(command) for command in commands] == [0] * len(commands)


@pytest.mark.parametrize("name", PAGES)
def test_every_relative_link_leads_to_a_file(name):
    targets = re.findall(r"\]\((?!http|\./|#)([^)#\s]+)", PAGES[name].read_text("utf-8"))
    assert [target for target in targets if not (PAGES[name].parent / target).exists()] == []


def test_the_readme_lists_every_page_and_the_lab_page_every_name():
    assert [
        name for name in PAGES if name != "README.md" and f"docs/{name}" not in PAGES["README.md"].read_text("utf-8")
    ] == []
    names = {*VIEWS, *LAYERS, *RUN_FIELDS, *SCREEN_FIELDS} - set(PARAMETERS)
    assert [name for name in names if f"`{name}`" not in PAGES["lab.md"].read_text("utf-8")] == []


@pytest.mark.parametrize("name", PAGES)
def test_every_source_file_that_is_named_exists(name):
    named = set(re.findall(r"`([\w/]+\.(?:py|js))`", PAGES[name].read_text("utf-8")))
    files = [
        f"/{path.relative_to(ROOT).as_posix()}" for top in ("ipm", "app", "tests") for path in (ROOT / top).rglob("*.*")
    ]
    assert [each for each in named if not any(file.endswith(f"/{each}") for file in files)] == []
