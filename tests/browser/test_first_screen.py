"""The Lab from end to end, with the network blocked."""

import gzip
import re

from playwright.sync_api import expect

from browsing import middle_of
from scenes import near

HOSTILE = "<img src=x onerror=alert(1)>"
# A report may come and go between two looks at the page, so the page notes each one that it shows.
NOTE_REPORTS = """report => {
    window.reports = [];
    const note = () => report.hidden || reports.push(report.textContent);
    new MutationObserver(note).observe(report, { childList: true, subtree: true });
}"""


def test_it_opens_solved_fits_the_projector_and_plays_without_the_server(user):
    lab = user.open()
    expect(lab.page.locator(".headline")).to_contain_text("Optimum 9 at x = 3, y = 3")
    assert lab.page.locator(".panel h2").all_inner_texts() == ["Feasible region", "From the side", "Problem"]
    for view in ("region", "side"):
        box = lab.panel(view).locator(".picture").bounding_box()
        assert box["width"] > 450 and box["height"] > 330
    assert lab.panel("problem").locator(".prose").evaluate("text => text.scrollHeight <= text.clientHeight")
    box = lab.stage.bounding_box()
    assert box["y"] + box["height"] <= 768
    assert lab.page.get_by_test_id("stMain").evaluate("main => main.scrollHeight <= main.clientHeight")
    assert lab.panel("region").get_by_text("2x + 5y ≤ 21").is_visible()

    lab.press("To the start")
    pictures, asked = {view: lab.painted(view) for view in ("region", "side")}, len(lab.requests)
    lab.press("Play")
    lab.page.wait_for_function("document.querySelector('.scrubber').valueAsNumber > 1")
    lab.press("To the end")
    assert all(lab.painted(view) != picture for view, picture in pictures.items())
    assert not [url for url in lab.requests[asked:] if "stage/" in url]


def test_the_welcome_offers_the_first_lesson_until_it_is_dismissed(user):
    line = user.open().page.locator(".welcome")
    expect(line.get_by_role("link", name="lesson 1")).to_have_attribute(
        "href", f"{user.base}lessons?lesson=01-barriers"
    )
    user.press("Dismiss")
    expect(line).to_have_count(0)
    expect(user.open().page.locator(".welcome")).to_have_count(0)


def test_the_lists_show_names_for_people_and_the_start_that_is_in_use(lab):
    lab.switch(example="infeasible", start="center", views="problem")
    lab.settle()
    for name, shown in (
        ("Method", "Predictor–corrector"),
        ("Direction", "Nesterov–Todd"),
        ("Start", "Self-dual embedding"),
    ):
        expect(lab.page.get_by_role("combobox", name=name)).to_have_value(shown)
    lab.choose("Problem", "Disc as a matrix inequality")
    expect(lab.panel("ellipses")).to_be_visible()
    expect(lab.page.get_by_role("combobox", name="Start")).to_have_value("On the central path")


def test_a_slider_redraws_before_it_is_released_and_keeps_zoom_and_playhead(lab):
    lab.switch(example="textbook", at=2)
    lab.page.mouse.move(*lab.pixel((0.5, 1.5)))
    lab.page.mouse.wheel(0, -300)
    expect(lab.panel("region").get_by_role("button", name="Fit")).to_be_visible()
    lab.wait_out("view")
    zoom, shape = lab.plot("region", "node._fullLayout.xaxis.range"), lab.painted("region")

    x, y = middle_of(lab.page.get_by_role("slider", name="β"))
    lab.page.mouse.move(x, y)
    lab.page.mouse.down()
    lab.page.mouse.move(x + 25, y)
    expect(lab.stage).to_have_attribute("data-link", re.compile(r"beta=0\.[6-9]"))
    assert lab.painted("region") != shape
    lab.page.mouse.up()
    lab.wait_out("sketch")
    assert lab.plot("region", "node._fullLayout.xaxis.range") == near(zoom)
    expect(lab.page.locator(".counter")).to_have_text(re.compile(r"^2 /"))


def test_a_typed_problem_is_solved_and_a_mistake_keeps_the_text_and_the_picture(lab):
    lab.type_problem("maximize 3x + 5y\nsubject to\n 3x + 2y <= 18\n x <= 4\n y <= 6\n x, y >= 0")
    expect(lab.page.locator(".headline")).to_contain_text("Optimum 36 at x = 2, y = 6")

    wrong = "maximize 3x + 5y\nsubject to\n x*y <= 18"
    box = lab.type_problem(wrong)
    expect(lab.stage.get_by_role("alert")).to_contain_text(re.compile(r"Line 3, column \d+"))
    expect(lab.page.locator(".headline")).to_contain_text("Optimum 36")
    lab.choose("Method", "Long step")
    expect(lab.page).to_have_url(re.compile("long-step"))
    expect(lab.page.get_by_role("slider", name="σ")).to_be_visible()
    expect(box).to_have_value(wrong)

    lab.type_problem("minimize x\n x + y <= 1\n x + y >= 1\n x, y >= 0")
    expect(lab.page.locator(".notices")).to_contain_text("There is no central path, because")

    lab.choose("Problem", "Triangle")
    expect(box).to_have_value(re.compile("minimize x1 \\+ 2x2"))


def test_an_upload_is_solved_and_a_large_one_shows_progress_and_the_iterates_it_got(lab):
    lab.switch(method="short-step")
    lab.unfold("Type or upload")
    upload = lab.page.locator("input[type=file]")
    sdpa = gzip.compress(b"* caf\xe9\n1\n1\n2\n1.0\n0 1 1 2 -3\n1 1 1 1 1\n1 1 2 2 1\n")
    upload.set_input_files({"name": "SMALL.DAT-S.GZ", "mimeType": "application/gzip", "buffer": sdpa})
    expect(lab.page.locator(".headline")).to_contain_text("Optimum 3 ")
    expect(lab.page.get_by_text("code page 1252 was assumed")).to_be_visible()

    # A cube: quick to read, but its thousand costly steps take many times the server's budget on any machine.
    names = [f"x{k}" for k in range(500)]
    large = "\n".join(["max " + " + ".join(names), *(f"0 <= {name} <= 1" for name in names)]).encode()
    lab.choose("Method", "Barrier update")
    lab.page.get_by_role("combobox", name="update").select_option("small")
    expect(lab.stage).to_have_attribute("data-link", re.compile("update=small"))
    lab.settle()
    lab.page.locator(".report").evaluate(NOTE_REPORTS)
    upload.set_input_files({"name": "large.txt", "mimeType": "text/plain", "buffer": large})
    expect(lab.page.locator(".headline")).to_contain_text("Unfinished after")
    assert any(each.startswith("Solving: step") for each in lab.page.evaluate("reports"))
    expect(lab.panel("region")).to_contain_text("too large to draw")
    assert lab.plot("gap", "node._fullData.length") > 0


def test_the_users_names_stay_text(lab):
    text = f'title: "{HOSTILE}"\nmaximize "$x$" + "<b>"\n"{HOSTILE}": "$x$" + 2"<b>" <= 2\n"$x$", "<b>" >= 0'
    lab.switch(text=text, views="region,vspace,newton,table,problem,eigenvalues")
    expect(lab.page.locator(".headline")).to_contain_text(f"{HOSTILE} Optimum 2 at $x$ = 2, <b> = 0")
    assert lab.panel("region").locator(".labels .upright").inner_text() == "<b>"
    expect(lab.panel("region")).to_contain_text("<img src=x")
    assert lab.stage.locator("img").count() == 0


def test_the_sidebar_follows_the_stage_and_never_talks_back(lab):
    for example in ("triangle", "segment", "production", "diet"):
        lab.switch(example=example, method="damped", views="problem")
        lab.wait_out("address")  # the report is on its way, and crosses the next change
    lab.settle()
    expect(lab.page.get_by_role("combobox", name="Problem")).to_have_value("Unbounded region")
    lab.choose("Views", "Table")
    expect(lab.panel("table")).to_be_visible()
    lab.press("Undo")
    expect(lab.page.get_by_role("combobox", name="Views")).to_have_value("Custom")
    assert lab.fields() == {"v": "1", "example": "diet", "method": "damped", "views": "problem"}


def test_a_panel_that_only_changes_size_is_drawn_again(lab):
    lab.switch(example="textbook")
    lab.switch(example="textbook", views="region")
    assert lab.plot("region", "node._fullLayout.width") == lab.plot("region", "node.clientWidth")
