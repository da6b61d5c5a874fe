"""The example notebook in a real JupyterLab, with no way to the internet. `make test-jupyter` runs it."""

import json
import re
import secrets
import sys

import pytest
from playwright.sync_api import expect

import ipm

from browsing import Visit, middle_of
from serving import Server, free_port, running
from support import ROOT

pytestmark = pytest.mark.jupyter

IN_SPACE = 'show(ipm.solve("elliptope", "long-step"), views=["region", "gap"], height=500)'


@pytest.fixture
def jupyter(tmp_path):
    """The address of the notebook, which has one more cell at its end."""
    notebook = json.loads((ROOT / "docs" / "first-steps.ipynb").read_text("utf-8"))
    notebook["cells"].append(notebook["cells"][1] | {"id": "more", "source": IN_SPACE})
    (tmp_path / "steps.ipynb").write_text(json.dumps(notebook))
    port, token = free_port(), secrets.token_hex(16)
    flags = ["--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}", f"--IdentityProvider.token={token}"]
    flags += ["--LabApp.news_url=", "--LabApp.extension_manager=readonly", "--LabApp.expose_app_in_browser=True"]
    flags += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    homes = {f"JUPYTER_{kind}_DIR": str(tmp_path / f".{kind}") for kind in ("CONFIG", "DATA", "RUNTIME")}
    settings = tmp_path / ".CONFIG" / "lab" / "user-settings" / "@jupyterlab" / "apputils-extension"
    settings.mkdir(parents=True)
    (settings / "notification.jupyterlab-settings").write_text('{"fetchNews": "false"}')  # or it asks
    command = [sys.executable, "-m", "jupyterlab", *flags]
    with running(Server(command, port, tmp_path, IPYTHONDIR=str(tmp_path / ".ipython"), **homes)) as server:
        yield f"{server.url}doc/tree/steps.ipynb?token={token}"


def command(user, name, **arguments):
    user.page.evaluate("async given => void (await jupyterapp.commands.execute(...given))", [name, arguments])


def stage_in(user, words):
    """Scrolls to the cell with these words, and makes its stage the one that `user` works with."""
    cells = user.page.evaluate("jupyterapp.shell.currentWidget.model.toJSON().cells.map(cell => String(cell.source))")
    number = next(k for k, source in enumerate(cells) if words in source)
    user.page.evaluate("k => jupyterapp.shell.currentWidget.content.scrollToItem(k, 'end')", number)
    cell = user.page.locator(".jp-CodeCell", has_text=words)
    cell.locator(".ipm-cell").scroll_into_view_if_needed()
    user.stage = cell.locator(".ipm-stage[data-link]")
    user.stage.scroll_into_view_if_needed()
    return user.stage


def drag(user, start, end):
    user.page.mouse.move(*start)
    user.page.mouse.down()
    with user.redrawn():  # while the button is still down
        user.page.mouse.move(*end)
    user.page.mouse.up()
    user.wait_out("scene")
    user.wait_out("sketch")


def test_the_notebook_is_live(browser, jupyter, tmp_path):
    user, large = Visit(browser, viewport={"width": 1366, "height": 900}), []
    user.page.on("websocket", lambda line: line.on("framereceived", lambda data: len(data) > 1e6 and large.append(1)))
    user.page.goto(jupyter)
    user.page.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.kernelDisplayStatus === 'idle'"
    )
    user.problems.clear()  # JupyterLab's own, as it starts
    command(user, "notebook:run-all-cells")

    stage = stage_in(user, '"prices"')
    expect(stage.locator(".headline")).to_contain_text("Optimum 36")
    assert user.fields()["point"] == "3,3"
    user.page.screenshot(path=tmp_path / "first.png")
    with user.redrawn():
        stage.get_by_role("slider", name="σ").fill("0.6")
    steps = len(ipm.solve("production", "long-step", start={"doors": 3, "windows": 3}, sigma=0.6).steps)
    expect(stage.locator(".headline")).to_contain_text(f"{steps} steps")

    drag(user, middle_of(stage.get_by_role("button", name="Starting point")), user.pixel((1, 3)))
    assert [float(each) for each in user.fields()["point"].split(",")] == pytest.approx([1, 3], abs=0.05)
    drag(user, user.pixel((3, 4.5)), user.pixel((4, 6.3)))  # the glazing wall, until it no longer binds
    expect(stage.locator("tr", has_text="frames").locator("td").last).to_have_text("3")

    stage.get_by_role("button", name="By hand").click()
    stage.get_by_role("slider", name="t", exact=True).fill("0.25")
    with user.redrawn():
        stage.get_by_role("button", name="Take step").click()
    expect(stage).to_have_attribute("data-link", re.compile("moves=0.5:0.25"))
    stage.locator(".caption").click()
    user.page.keyboard.press("Home")
    expect(stage.locator(".counter")).to_contain_text("0")

    command(user, "apputils:change-theme", theme="JupyterLab Dark")
    expect(stage).to_contain_class("dark")
    user.page.screenshot(path=tmp_path / "dark.png")
    expect(stage_in(user, "def step").locator(".legend").first).to_contain_text("your iterates")
    assert user.stage.locator(".slider").count() == 0
    user.page.screenshot(path=tmp_path / "mine.png")
    expect(stage_in(user, "elliptope").locator(".gl-container canvas")).to_be_visible()
    user.page.screenshot(path=tmp_path / "space.png")

    command(user, "docmanager:save")
    assert len(large) == 1, "Plotly crosses the channel once"
    assert 10_000 < (tmp_path / "steps.ipynb").stat().st_size < 50_000
    assert user.problems == []

    user.page.reload()
    user.page.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.kernelDisplayStatus === 'idle'"
    )
    expect(stage_in(user, '"prices"').locator(".headline")).to_contain_text("Optimum 36")
