"""While a hand moves, the canvas stands in for Plotly, and nothing jumps when Plotly catches up."""

import io

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect
from scipy.ndimage import uniform_filter

from browsing import middle_of

COUNT_DRAWINGS = """() => {
    const react = (Plotly.plainReact ??= Plotly.react);
    window.drawings = 0;
    Plotly.react = (...given) => (drawings++, react(...given));
}"""
GRIPS = {
    "slider": (lambda lab: middle_of(lab.page.get_by_role("slider", name="β")), (14, 0)),
    "start": (lambda lab: middle_of(lab.page.locator(".handles .start")), (-12, 9)),
    "objective": (lambda lab: middle_of(lab.page.locator(".handles .objective")), (14, 3)),
    "constraint": (lambda lab: lab.pixel((1.5, 1.5)), (-14, 14)),
}
HIDE_HANDLES = ".handles, .fit, .readout { opacity: 0 }"  # they react to the pointer itself


def photo(lab):
    """Blurred a little, since a canvas and an SVG smooth their edges differently."""
    picture = Image.open(io.BytesIO(lab.page.locator(".panels").screenshot(style=HIDE_HANDLES))).convert("L")
    return uniform_filter(np.array(picture, float), 3)


def changed(one, other):
    """The fraction of the ink that differs."""
    return np.sum(np.abs(one - other) > 30) / np.sum(one < 200)


@pytest.mark.parametrize(
    ("grip", "views"),
    [
        ("slider", "region,side,vspace,distance,gap"),
        ("start", "region,pairs,step"),
        ("objective", "region,side,problem"),
        ("constraint", "region,side,eigenvalues"),
    ],
)
def test_a_drag_never_waits_for_plotly_and_its_last_picture_is_plotlys(lab, grip, views):
    lab.switch(example="textbook", views=views, mu0=1, at=2)
    (x, y), (right, down) = GRIPS[grip][0](lab), GRIPS[grip][1]
    lab.page.mouse.move(x, y)
    lab.page.mouse.down()
    first = photo(lab)
    lab.page.evaluate(COUNT_DRAWINGS)
    for k in (1, 2):
        with lab.redrawn():
            lab.page.mouse.move(x + k * right, y + k * down)
        lab.wait_out("scene")
    held = photo(lab)
    assert lab.page.evaluate("drawings") == 0 and changed(first, held) > 0.1
    lab.page.mouse.up()
    lab.wait_out("sketch")
    assert lab.page.evaluate("drawings") > 0
    assert changed(held, photo(lab)) < changed(held, np.roll(held, (1, 1), (0, 1))) / 10, (
        "far less than one pixel's jump"
    )


def test_the_axes_that_a_drag_held_still_give_way_at_the_next_change(lab):
    lab.switch(example="textbook", views="region")
    lab.page.mouse.move(*lab.pixel((0.5, 2)))
    lab.page.mouse.down()
    with lab.redrawn():
        lab.page.mouse.move(*lab.pixel((0.5, 0.8)))
    lab.page.mouse.up()
    lab.wait_out("sketch")
    assert lab.plot("region", "node._fullLayout.yaxis.range[1]") > 2
    with lab.redrawn():
        lab.page.get_by_role("slider", name="β").fill("0.3")
    assert lab.plot("region", "node._fullLayout.yaxis.range[1]") < 1.5
    expect(lab.page.get_by_role("button", name="Fit")).to_be_hidden()


def test_playback_zooms_the_side_view_on_the_canvas_alone(lab):
    lab.switch(example="textbook", views="side", at=2)
    lab.page.evaluate(COUNT_DRAWINGS)
    lab.press("One step forward")
    lab.page.wait_for_function("document.querySelector('.scrubber').valueAsNumber === 3")
    lab.wait_out("sketch")
    assert lab.page.evaluate("drawings") == 1
