"""What the gallery offers."""

import pytest

import ipm
from ipm.app.gallery import exhibits
from ipm.app.settings import Settings


def test_every_example_is_on_show():
    assert set(ipm.example_texts()) <= set(exhibits())


@pytest.mark.parametrize("name", exhibits())
def test_an_exhibits_fields_are_settings_that_differ_from_the_defaults(name):
    fields = exhibits()[name].fields
    assert fields.items() <= Settings.from_fields({"example": name, **fields}).fields.items()
