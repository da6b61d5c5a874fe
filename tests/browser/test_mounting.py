"""The stage's loader, called in orders that Streamlit only produces by chance."""

import pytest
from playwright.sync_api import expect

import ipm
from ipm.app.stage import files_version

HOST = """async version => {
    const { default: run } = await import(`./stage/${version}/loader.js`);
    const data = { entry: "lab", page: "glossary", version, changes: [] };
    window.reports = [];
    window.newPlace = () => document.body.appendChild(document.createElement("div"));
    window.call = parentElement => run({ parentElement, data, setStateValue: (_, report) => reports.push(report) });
    window.place = newPlace();
    window.cleanUp = call(place);
}"""


@pytest.fixture
def host(user):
    """An empty page, on which the test plays Streamlit's part."""
    empty = '<!doctype html><link rel="icon" href="data:,"><body>'
    user.page.route("**/glossary", lambda request: request.fulfill(content_type="text/html", body=empty))
    user.page.goto(user.base + "glossary")
    user.page.evaluate(HOST, files_version())
    user.page.wait_for_function("reports.some(report => report.text)")
    return user


def test_the_stage_outlives_an_overtaken_update_but_not_its_place(host):
    host.switch(example="triangle")
    stage = host.stage.element_handle()
    host.page.evaluate("() => { call(place)(); cleanUp = call(place) }")
    assert stage.evaluate("node => node.isConnected")
    expect(host.page.get_by_role("button", name="Undo")).to_be_enabled()

    host.page.evaluate("() => { place.remove(); cleanUp() }")
    assert host.page.evaluate("place.children.length") == 0


def test_a_new_stage_reports_its_own_text_under_a_new_number(host):
    host.page.evaluate("() => { place.remove(); cleanUp() }")
    host.page.evaluate("() => { history.replaceState(null, '', '?example=triangle'); call(newPlace()) }")
    host.page.wait_for_function("reports.at(-1).example === 'triangle'")
    *earlier, last = host.page.evaluate("reports.filter(report => report.text)")
    assert last["text"] == ipm.example_texts()["triangle"] and last["number"] > earlier[-1]["number"]
