"""What axe-core says of the Lab and of the gallery."""

from contextlib import nullcontext

import pytest
from playwright.sync_api import expect

from ipm.app.gallery import exhibits


@pytest.mark.parametrize("is_dark", [False, True], ids=["light", "dark"])
def test_axe_finds_nothing_serious_in_the_lab(lab, is_dark):
    with lab.in_the_dark() if is_dark else nullcontext():
        lab.switch(example="textbook")
        assert lab.serious_findings(".ipm-stage") == []
        lab.switch(example="infeasible", hand="on", views="region,newton,source,table,guarantees,compare")
        assert lab.serious_findings(".ipm-stage") == []
        lab.press("Export")
        assert lab.serious_findings("dialog") == []
        lab.press("Close")


def test_the_gallery_has_a_picture_of_every_example_that_leads_to_it(user):
    user.page.goto(user.base + "gallery")
    cards = user.page.locator(".ipm-gallery a")
    expect(cards).to_have_count(len(exhibits()))
    loads = "image => { image.loading = 'eager'; return image.decode().then(() => image.naturalWidth) }"
    assert all(user.page.evaluate(f"Promise.all([...document.querySelectorAll('.ipm-gallery img')].map({loads}))"))
    assert user.serious_findings(".ipm-gallery") == []
    cards.filter(has_text="Production planning").click()
    expect(user.page.locator(".headline")).to_contain_text("Optimum 36")
