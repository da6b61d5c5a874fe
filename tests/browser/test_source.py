"""The Source view keeps the present step's lines in sight, and clips none."""

import pytest
from playwright.sync_api import expect

IS_IN_SIGHT = """text => {
    const box = text.getBoundingClientRect(), top = text.querySelector("summary").getBoundingClientRect().bottom;
    const isHidden = line => line.top < top - 1 || line.bottom > box.bottom + 1;
    const lines = [...text.querySelectorAll("[aria-current]")].map(line => line.getBoundingClientRect());
    return lines.length > 0 && !lines.some(isHidden) && text.scrollWidth === text.clientWidth;
}"""


def wait_for_marks_in_sight(user):
    """The lines wrap anew when the font arrives, so only what holds after that counts."""
    text = user.panel("source").locator(".prose").element_handle()
    user.page.wait_for_function(f"text => ({IS_IN_SIGHT})(text) && document.fonts.status === 'loaded'", arg=text)


@pytest.mark.parametrize("example", ["textbook", "elliptope"])
def test_the_marks_follow_the_playhead_and_the_core_is_one_click_away(lab, example):
    panel = lab.panel("source")
    lab.switch(example=example, views="source,newton,step", at=0)
    for kind, other in (("predictor", "corrector"), ("corrector", "predictor")):
        lab.press("One step forward")
        expect(lab.stage.locator(".caption")).to_contain_text(f", {kind}:")
        marked = panel.locator(".line[aria-current]")
        expect(marked.first).to_contain_text(f"# {kind}:")
        assert other not in "".join(marked.all_inner_texts()) and "yield" in marked.last.inner_text()
        wait_for_marks_in_sight(lab)
    panel.get_by_text("Show the core’s generator").click()
    expect(panel.get_by_text('full_step("corrector"')).to_be_visible()
    expect(marked.first).to_be_hidden()
    panel.get_by_text("Back to ipm/plain").click()
    expect(marked.last).to_be_in_viewport()


def test_a_small_panel_opens_on_the_marked_lines_though_its_font_comes_late(visit):
    wait_for_marks_in_sight(visit().open("?example=lens&method=long-step&views=gap,source,distance,table&at=2"))
