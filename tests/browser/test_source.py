"""The Source view keeps the present step's lines in sight, and clips none."""

import pytest
from playwright.sync_api import expect

HIDDEN = """text => {
    const box = text.getBoundingClientRect(), top = text.querySelector("summary").getBoundingClientRect().bottom;
    const isHidden = line => line.top < top - 1 || line.bottom > box.bottom + 1;
    const lines = [...text.querySelectorAll("[aria-current]")].map(line => line.getBoundingClientRect());
    return { lines: lines.filter(isHidden).length, across: text.scrollWidth - text.clientWidth };
}"""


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
        assert panel.locator(".prose").evaluate(HIDDEN) == {"lines": 0, "across": 0}
    panel.get_by_text("Show the core’s generator").click()
    expect(panel.get_by_text('full_step("corrector"')).to_be_visible()
    expect(marked.first).to_be_hidden()
    panel.get_by_text("Back to ipm/plain").click()
    expect(marked.last).to_be_in_viewport()
