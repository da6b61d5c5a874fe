"""No label collides, is clipped or lies on a line: in the gallery and the lessons, on a projector and on a phone."""

from contextlib import contextmanager
from dataclasses import asdict

import numpy as np
import pytest

from ipm.app.course.loading import load_course
from ipm.app.course.parts import Figure
from ipm.app.gallery import exhibits
from ipm.app.settings.links import to_link

from browsing import TWO_FRAMES
from painting import pixels, ranges
from scenes import near, picture
from support import ROOT

FAULTS = (ROOT / "tests" / "legibility.js").read_text("utf-8").rstrip(";\n")
PROJECTOR, PHONE = {"width": 1366, "height": 768}, {"width": 390, "height": 844}
SCREENS = {name: {"example": name, **exhibit.fields} for name, exhibit in exhibits().items()} | {
    "a link's own views": {"example": "textbook"},
    "the same with a triangle": {"example": "triangle"},
    "a flat dual": {"example": "diet", "views": "dual,pairs"},
    "a sweep": {"example": "bend", "views": "region", "layers": "sweep"},
    "a surface": {"example": "bend", "views": "surface,region", "layers": "barrier"},
    "a drawing": {"example": "production", "views": "region", "draw": "closed", "corners": "0,0,4,0,4,3,2,6,0,6"},
}
FIGURES = {
    f"{lesson.name}/{part.name}": part
    for lesson in load_course().lessons.values()
    for part in lesson.parts
    if isinstance(part, Figure)
}
# A lesson's figure over the open Lab, as wide as on its own page: opening sixteen pages would take minutes.
MOUNT = """async ([link, framing, isPresenting]) => {
    const files = document.getElementById("ipm-styles").href.replace("stage.css", "");
    const { liveStage } = await import(`${files}live.js`);
    const { overHttp } = await import(`${files}http.js`);
    const { stage, session } = liveStage(overHttp(`${location.origin}/`), Promise.resolve(), framing);
    const frame = Object.assign(document.createElement("div"), { id: "figure", stage });
    frame.style = "position: absolute; z-index: 9999999; top: 0; width: min(58rem, 100vw - 4rem); background: white";
    frame.append(stage.node);
    document.querySelector(".stApp").append(frame);
    if (isPresenting) { // as "Open in the Lab" and Present would show it
        stage.node.classList.replace("figure", "page");
        stage.present(true);
    }
    await session.open(link);
    stage.restyle();
}"""
UNMOUNT = "() => { const frame = document.getElementById('figure'); frame.stage.remove(); frame.remove() }"


def faults_of(lab, stage):
    lab.page.evaluate(TWO_FRAMES)  # a new size is reported with the next frame
    lab.wait_out("view")
    return stage.evaluate(FAULTS)


@contextmanager
def on_a_projector(lab):
    yield


@contextmanager
def on_a_phone(lab):
    lab.page.set_viewport_size(PHONE)
    try:
        yield
    finally:
        lab.page.set_viewport_size(PROJECTOR)


@contextmanager
def presenting(lab):
    lab.press("Present")
    try:
        yield
    finally:
        lab.page.keyboard.press("Escape")


@contextmanager
def mounted(lab, figure, is_presenting=False):
    lab.page.evaluate(MOUNT, [to_link(figure.settings), asdict(figure.framing), is_presenting])
    try:
        yield lab.page.locator("#figure .ipm-stage")
    finally:
        lab.page.evaluate(UNMOUNT)


def assert_none(faults):
    assert {name: found for name, found in faults.items() if found} == {}


def thirds(names):
    """Each third of the names on each screen. The default run has every name on one of them."""
    return [
        pytest.param(
            screen,
            list(names)[third::3],
            id=f"{screen.__name__}-{third}",
            marks=[] if k == third else pytest.mark.exhaustive,
        )
        for k, screen in enumerate((on_a_projector, presenting, on_a_phone))
        for third in range(3)
    ]


@pytest.mark.parametrize(("screen", "names"), thirds(SCREENS))
def test_the_gallery_is_legible(lab, screen, names):
    faults = {}
    with screen(lab):
        for name in names:
            lab.switch(**SCREENS[name], at=3)
            faults[name] = faults_of(lab, lab.stage)
    assert_none(faults)


@pytest.mark.parametrize(("screen", "names"), thirds(FIGURES))
def test_the_lessons_figures_are_legible(lab, screen, names):
    faults = {}
    lab.switch(views="problem")
    with screen(lab):
        for name in names:
            with mounted(lab, FIGURES[name], screen is presenting) as stage:
                faults[name] = faults_of(lab, stage)
    assert_none(faults)


@pytest.mark.parametrize(
    ("move", "words"),
    [
        ("label.style.left = '0px'", "is clipped"),
        ("label.style.cssText = label.nextSibling.style.cssText", "collides with"),
        ("label.style.top = `${plot._fullLayout.yaxis.c2p(2) + plot._fullLayout.yaxis._offset}px`", "lies on walls"),
        ("canvas.getContext('2d').fillRect(0, 0, 2000, 2000)", "lies on a mark"),
        ("label.hidden = true", "found no place"),
    ],
)
def test_each_kind_of_fault_is_noticed(lab, move, words):
    lab.switch(example="textbook", views="region")
    parts = "const [plot, canvas] = label.closest('.picture').children"
    lab.panel("region").get_by_text("x2 ≤ 2").evaluate(f"label => {{ {parts}; {move} }}")
    assert any('"x2 ≤ 2"' in fault and words in fault for fault in faults_of(lab, lab.stage))


def test_a_lone_figure_has_axes_that_fit_its_polygon(lab):
    lab.switch(views="problem")
    with mounted(lab, next(iter(FIGURES.values()))) as stage:
        corners = stage.locator("div.plot").evaluate(
            "plot => plot._fullData.filter(each => each.name === 'outline').flatMap(({x, y}) => [[...x], [...y]])"
        )
        assert np.all(np.ptp(corners, axis=1) > 0.55 * np.ptp(ranges(stage), axis=1))
        assert stage.locator(".nsewdrag").bounding_box()["height"] > 360


def test_on_a_phone_the_play_bar_stays_in_view_beside_each_picture(lab):
    lab.switch(example="textbook")
    with on_a_phone(lab):
        for view in ("region", "distance"):
            lab.panel(view).evaluate("panel => panel.scrollIntoView({ block: 'start' })")
            panel, bar = lab.panel(view).bounding_box(), lab.page.locator(".play-bar").bounding_box()
            assert panel["y"] >= -1 and panel["y"] + panel["height"] <= bar["y"] <= 845 - bar["height"]
        for control in lab.page.locator(".desk :is(button, input)").all():
            box = control.bounding_box()
            assert box["x"] >= 0 and box["x"] + box["width"] <= 390


@pytest.mark.parametrize("example", ["textbook", "spectrahedron"])
def test_the_newton_view_fills_its_panel_without_scrolling(lab, example):
    lab.switch(example=example, views="newton")
    text = lab.panel("newton").locator(".prose")
    room, sheet = text.bounding_box(), text.locator(".sheet").bounding_box()
    assert 0.7 * room["height"] < sheet["height"] <= room["height"]
    assert text.evaluate(
        "text => text.scrollWidth <= text.clientWidth && parseFloat(getComputedStyle(text).fontSize) >= 15"
    )


def test_on_a_phone_each_of_max_cuts_bars_still_has_its_name_right_above_it(lab):
    figure = FIGURES["16-relaxations/luck"]
    feet = np.array([bar[0] for bar in picture("application", **figure.settings.fields).pieces("every edge")])
    lab.switch(views="problem")
    with on_a_phone(lab), mounted(lab, figure) as stage:
        assert faults_of(lab, stage) == []
        boxes = [each.bounding_box() for each in stage.get_by_text("ends at").all()]
        assert [(box["x"], box["y"] + box["height"] + 10) for box in boxes] == near(pixels(stage, feet), abs=8)
