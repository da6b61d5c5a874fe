"""Settings survive their link, and a damaged link is refused with its cause."""

import random

import pytest

import ipm
from ipm.app.server.service import Request, answer
from ipm.app.settings.links import from_link, to_link

from app_support import settings_of

CHOICES = {
    "example": ["textbook", "redundant", "sturm-4.1"],
    "text": ["", "min x\r\nx >= 1 # é & 100% + #?", "max x\n" + "x <= 1\n" * 200],
    "method": ["long-step", "damped", "barrier-update"],
    "direction": ["", "hkm", "sgn"],
    "beta": ["", "0.123456789012345"],
    "mu0": ["", "1e22", "1e-7"],
    "point": ["", "0.5,-1e-9"],
    "moves": ["", "0.5:1,0:0.25"],
    "hand": ["", "on"],
    "pin2": ["", "method=mehrotra start=embedding point=1,2"],
    "views": ["", "table,gap"],
    "layers": ["", "none", "dikin,run"],
    "axes": ["", "2,1"],
    "at": ["", "0", "2.5"],
    "follow": ["", "on"],
    "trial_t": ["", "0.3"],
}


@pytest.mark.parametrize("seed", range(40))
def test_a_link_gives_back_its_settings(seed):
    rng = random.Random(seed)
    fields = {name: rng.choice(values) for name, values in CHOICES.items()}
    settings = settings_of(**fields)
    assert from_link("http://localhost/lab/" + to_link(settings)) == settings


@pytest.mark.parametrize(
    ("link", "words"),
    [
        ("?v=2", "format '2'"),
        ("?method=long-stop", "Did you mean long-step"),
        ("?beta=nan", "must be a number"),
        ("?beta=1.5", "below 1"),
        ("?bta=0.5", "Did you mean beta"),
        ("?example=redundant&copies=1e9", "from 0 to 60"),
        ("?method=mehrotra&direction=primal", "needs sigma > 0"),
        ("?length=50#text=min%20x", "incomplete"),
        ("#packed=!!!!x", "cannot be unpacked"),
    ],
)
def test_a_damaged_link_is_refused_with_its_cause(link, words):
    with pytest.raises(ipm.InputError, match=words):
        from_link(link)


def test_no_damage_to_a_link_gives_anything_but_a_scene_or_our_own_message(caplog):
    rng = random.Random(0)
    whole = "?example=triangle&method=damped&sigma=0.5&point=0.2,0.3&moves=0.5:1"
    whole += "&axes=1,2&pin1=beta%3D0.4&tolerance=1e-2&at=1"
    for _ in range(150):
        at = rng.randrange(len(whole))
        answer(
            Request(
                whole[:at]
                + rng.choice(["", "-", "e9", ",", ":", "=", "&", "0", "%00"])
                + whole[at + rng.randrange(3) :]
            )
        )
    assert caplog.text == ""


@pytest.mark.parametrize("text", CHOICES["text"][1:], ids=["plain", "packed"])
def test_a_link_with_a_problem_that_is_cut_anywhere_is_refused(text):
    link = to_link(settings_of(text=text, method="long-step", views="gap"))
    for end in range(len("?v=1&l"), len(link)):
        with pytest.raises(ipm.InputError):
            from_link(link[:end])


def test_so_is_a_packed_problem_without_its_length():
    fragment = "#" + to_link(settings_of(text=CHOICES["text"][2])).partition("#")[2]
    assert from_link(fragment).source.text == CHOICES["text"][2]
    for end in range(2, len(fragment)):
        with pytest.raises(ipm.InputError, match="cut short"):
            from_link(fragment[:end])
