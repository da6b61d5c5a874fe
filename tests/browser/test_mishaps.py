"""What the page does when a file does not arrive, the browser lacks something, or the problem may be misread."""

import random

import pytest
from playwright.sync_api import expect

from ipm.app.settings.links import to_link

from app_support import settings_of


@pytest.mark.parametrize("failure", ["abort", "empty"])
def test_plotly_that_does_not_load_gets_a_message_and_a_second_try(user, failure):
    def fail(route):
        return route.abort() if failure == "abort" else route.fulfill(content_type="text/javascript", body="")

    user.page.route("**/plotly.min.js", fail, times=1)
    user.page.goto(user.base + "?example=triangle&views=region")
    expect(user.page.locator(".ipm-not-loaded")).to_contain_text(
        "Plotly, which draws the pictures, could not be loaded"
    )
    user.press("Try again")
    expect(user.stage).to_contain_text("Optimum 0")
    expect(user.page.locator(".ipm-not-loaded")).to_have_count(0)
    user.problems[:] = [each for each in user.problems if "plotly.min.js" not in each]


def test_the_canvas_is_cleared_without_reset(lab):
    lab.page.evaluate("delete CanvasRenderingContext2D.prototype.reset")
    pictures = []
    for method in ("long-step", "short-step", "long-step"):
        lab.switch(example="triangle", views="region", method=method)
        lab.settle()
        pictures.append(lab.painted("region"))
    assert pictures[0] == pictures[2] != pictures[1]


def test_a_warning_stands_whole_and_first_beside_the_answer(lab):
    lab.switch(text="max: 3x - 4y; c1: x + y <= 6.000; c2: x - y <= 10;")
    notices = lab.stage.locator(".notices")
    expect(notices.locator("p").first).to_contain_text("Is this what you meant? Check the bounds")
    expect(notices.locator("p").nth(1)).to_contain_text("write 6000")
    expect(notices.locator("p").nth(1)).to_be_in_viewport(ratio=1)


def test_an_address_that_firefox_would_refuse_is_not_written(lab):
    noise = random.Random(0).randbytes(790_000).hex()  # packs to over a million characters
    text = "NAME\nROWS\n N c\nCOLUMNS\n x c 1\n" + "".join(
        f"* {noise[k : k + 200]}\n" for k in range(0, len(noise), 200)
    )
    link = to_link(settings_of(text=text + "ENDATA\n", views="problem"))
    assert 1_048_576 < len(link) < 1_500_000
    with lab.redrawn():
        lab.page.evaluate("link => dispatchEvent(new HashChangeEvent('hashchange', { newURL: link }))", link)
    lab.settle()
    assert len(lab.page.url) < 200 and "length=" in lab.page.url
    lab.press("Share")
    expect(lab.page.get_by_role("dialog")).to_contain_text("too long for some browsers")
    lab.press("Close")
