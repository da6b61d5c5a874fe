"""Drawing a problem by mouse, keyboard and touch; Redo; and the other choices of the Explore menu."""

from contextlib import contextmanager

from playwright.sync_api import expect

from browsing import middle_of
from painting import assert_painted
from scenes import TOLERANCE, Scene, near

SQUARE = {"draw": "closed", "corners": "2,2,8,2,8,8,2,8", "views": "region", "layers": "run"}
SQUARE["text"] = "maximize x + 2y\nsubject to\n  y >= 2\n  x <= 8\n  y <= 8\n  x >= 2\n"


def explore(lab, choice):
    lab.press("Explore")
    with lab.redrawn():
        lab.press(choice)


def expect_corners(lab, corners):
    lab.wait_out("scene")
    assert lab.fields().get("corners", "") == corners


def expect_refusal(lab, view, point, words):
    expect(lab.stage.get_by_role("alert")).to_contain_text(words)
    expect(lab.page.locator(".refusal")).to_be_visible()
    assert middle_of(lab.page.locator(".refusal .reach")) == near(lab.pixel(point, view), abs=2)


def drag(lab, start, end):
    lab.wait_out("sketch")
    start, end = lab.pixel(start), lab.pixel(end)
    lab.page.mouse.move(*start)
    lab.page.mouse.down()
    lab.page.mouse.move(*end, steps=2)
    lab.page.mouse.up()


def click(lab, point, view="region"):
    lab.wait_out("sketch")
    lab.page.mouse.click(*lab.pixel(point, view))


def test_a_polygon_is_clicked_and_a_dent_is_refused(lab):
    explore(lab, "Draw")
    expect(lab.page.get_by_role("button", name="Close the polygon")).to_be_disabled()
    for point in ((1.1, 0.9), (7, 1), (7, 5)):
        click(lab, point, "board")
    expect_corners(lab, "1,1,7,1,7,5")
    click(lab, (6, 2), "board")
    expect_refusal(lab, "board", (6, 2), "would make a dent")
    expect_corners(lab, "1,1,7,1,7,5")
    click(lab, (3, 7), "board")
    expect(lab.page.locator(".refusal")).to_be_hidden()
    click(lab, (1, 1), "board")
    expect(lab.page.locator(".headline")).to_contain_text("Optimum 17 at")
    expect(lab.panel("region").get_by_text("3x - y ≥ 2")).to_be_visible()
    with lab.redrawn():
        lab.press("Done")
    assert lab.fields()["text"].endswith("y >= 1\n  x <= 7\n  x + 2y <= 17\n  3x - y >= 2\n")
    assert "corners" not in lab.fields() and lab.page.locator(".board .corner").count() == 0


def test_corners_are_dragged_added_and_deleted_and_that_is_undone_and_redone(lab):
    lab.switch(**SQUARE)
    drag(lab, (8, 8), (9, 9))
    expect_corners(lab, "2,2,8,2,9,9,2,8")
    expect(lab.page.locator(".headline")).to_contain_text("Optimum 27 at x = 9, y = 9")
    drag(lab, (5, 2), (5, 0.5))
    expect_corners(lab, "2,2,5,0.5,8,2,9,9,2,8")
    click(lab, (2, 5))
    expect_corners(lab, "2,2,5,0.5,8,2,9,9,2,8,1.5,5")
    click(lab, (8, 2))
    lab.press("Delete this corner")
    expect_corners(lab, "2,2,5,0.5,9,9,2,8,1.5,5")
    for button, corners in (
        ("Undo", "2,2,5,0.5,8,2,9,9,2,8,1.5,5"),
        ("Undo", "2,2,5,0.5,8,2,9,9,2,8"),
        ("Undo", "2,2,8,2,9,9,2,8"),  # a whole drag is one change
        ("Redo", "2,2,5,0.5,8,2,9,9,2,8"),
    ):
        lab.press(button)
        expect_corners(lab, corners)
    drag(lab, (9, 9), (4, 4))
    expect_refusal(lab, "region", (4, 4), "would make a dent")
    expect(lab.page.get_by_role("button", name="Redo")).to_be_disabled()  # on its way the corner did move


def test_an_open_region_is_drawn_and_changed_by_keyboard_alone(lab):
    keys = lab.page.keyboard

    def press(*names):
        for name in names:
            keys.press(name)
        lab.wait_out("scene")

    lab.page.get_by_role("button", name="Explore").focus()
    press("Enter", "Escape")
    expect(lab.page.get_by_role("button", name="Draw")).to_be_hidden()
    press("Enter", "Tab", "Enter")
    expect(lab.page.get_by_role("button", name="New corner at 1, 1")).to_be_focused()
    press("ArrowUp", "ArrowUp", "Enter", "ArrowDown", "ArrowDown", "Enter", "ArrowRight", "ArrowRight", "Space")
    expect_corners(lab, "1,2,1,1,2,1")
    lab.page.get_by_role("button", name="Leave it open").press("Enter")
    expect(lab.page.locator(".headline")).to_contain_text("Optimum 3 at x = 1, y = 1")
    lab.page.get_by_role("button", name="Corner 3 at 2, 1").focus()
    counter = lab.page.locator(".scrubber").input_value()
    press("ArrowRight", "ArrowRight", "ArrowUp")
    lab.page.get_by_role("button", name="Add a corner on edge 2").press("Enter")
    expect_corners(lab, "1,2,1,1,2,1,3,1.5")
    lab.page.get_by_role("button", name="Corner 2 at").press("Delete")
    expect_corners(lab, "1,2,2,1,3,1.5")
    assert lab.page.locator(".scrubber").input_value() == counter
    assert lab.serious_findings(".ipm-stage .picture") == []


@contextmanager
def finger(lab):
    with lab.devtools() as session:

        def touch(*pixels):
            for k, (x, y) in enumerate(pixels):
                event = {"type": "touchMove" if k else "touchStart", "touchPoints": [{"x": x, "y": y}]}
                session.send("Input.dispatchTouchEvent", event)
            session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})

        session.send("Emulation.setTouchEmulationEnabled", {"enabled": True})
        yield touch
        session.send("Emulation.setTouchEmulationEnabled", {"enabled": False})


def test_a_polygon_is_drawn_and_changed_by_touch(lab):
    def expect_soon(corners):  # a tap becomes a click a little later
        lab.page.wait_for_function(f"document.querySelector('.ipm-stage').dataset.link.match(/corners={corners}(#|$)/)")
        lab.wait_out("scene")
        lab.wait_out("sketch")

    lab.switch(draw="sketch", corners="2,2,8,2,8,8")
    with finger(lab) as touch:
        touch(lab.pixel((2, 8), "board"))
        expect_soon("2,2,8,2,8,8,2,8")
        touch(lab.pixel((2, 2), "board"))
        expect(lab.page.locator(".headline")).to_contain_text("Optimum 24")
        lab.wait_out("sketch")
        touch(*map(lab.pixel, ((8, 8), (8.5, 8.5), (9.5, 9))))
        expect_soon("2,2,8,2,9.5,9,2,8")
        touch(*map(lab.pixel, ((5, 2), (5, 1), (5, 0))))
        expect_soon("2,2,5,0,8,2,9.5,9,2,8")
        touch(lab.pixel((2, 2)))
        touch(middle_of(lab.page.get_by_role("button", name="Delete this corner")))
        expect_soon("5,0,8,2,9.5,9,2,8")


def test_sweep_plays_by_itself_from_one_request_and_leads_back(lab):
    lab.switch(example="bend", views="problem", tolerance=TOLERANCE)
    asked = len(lab.requests)
    explore(lab, "Sweep")
    lab.page.wait_for_function("document.querySelector('.scrubber').valueAsNumber > 3.5")
    expect(lab.page.get_by_role("button", name="Pause")).to_be_visible()
    assert len([url for url in lab.requests[asked:] if "stage/scene" in url]) == 1
    assert_painted(lab.panel("region"), Scene(example="bend", views="region", layers="sweep")["region"], 20)
    with lab.redrawn():
        lab.press("Back to the run")
    expect(lab.panel("side")).to_be_visible()


def test_without_motion_the_race_opens_at_its_end(lab):
    lab.switch(example="klee-minty-2", views="problem", tolerance=TOLERANCE)
    lab.page.emulate_media(reduced_motion="reduce")
    explore(lab, "Race")
    steps = Scene(example="klee-minty-2", views="race").sent["steps"]
    expect(lab.page.locator(".counter")).to_have_text(f"{steps} / {steps}")
    lab.page.emulate_media(reduced_motion="no-preference")
    expect(lab.panel("race").locator(".legend")).to_contain_text("simplex: 3 steps")
    expect(lab.panel("race").locator(".reading")).to_contain_text("simplex 1,")
