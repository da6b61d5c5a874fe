"""The stage in Chromium against plain Streamlit: a change, playback, and the first picture. All are medians."""

from functools import partial
from pathlib import Path
from statistics import median

import numpy as np
from threadpoolctl import threadpool_limits

from ipm.app.server.service import Request

from benchmarks.rows import at_least, at_most
from browsing import Visit, chromium, middle_of
from serving import lab_server, post, streamlit_server

ROUNDS, TURNS = 5, 21
VALUES = [0.4 + k / 100 for k in range(TURNS)]
GESTURES = {  # the changes that each sends on the first screen
    "slider": [{"beta": f"{v:.2f}"} for v in VALUES],
    "dragged start": [{"dragged": f"{2.5 * v},{4 * v}"} for v in VALUES],
    "dragged objective": [{"objective": f"{v},0.5"} for v in VALUES],
    "dragged constraint": [{"constraint": f"3,{2.6 + 2 * v},1"} for v in VALUES],
}
FIRST_SCREEN = Request("").settings.fields
LESSON = "lessons?lesson=05-neighborhoods"  # its first figure does not wait for a prediction

# From the next event of a kind until every value of the snapshot has changed, and that has been painted.
STOPWATCH = """([kind, snapshot]) => {
    const read = new Function(`return ${snapshot}`), before = read();
    window.lap = new Promise((resolve, reject) => addEventListener(kind, event => {
        setTimeout(() => reject(new Error(`Nothing changed from ${before}`)), 20000);
        const check = () => read().length === before.length && read().every((value, k) => value !== before[k])
            ? setTimeout(() => resolve(performance.now() - event.timeStamp)) : requestAnimationFrame(check);
        requestAnimationFrame(check);
    }, { once: true, capture: true }));
}"""
OUR_STATE = "[document.querySelector('.ipm-stage').dataset.link]"
THEIR_STATE = "[...document.querySelectorAll('.js-plotly-plot')].map(plot => plot._fullLayout?.meta)"
# The times of the frames that show a new picture.
WATCH_PICTURES = """() => {
    const stage = document.querySelector(".ipm-stage"), times = (window.pictures = []);
    let shown = stage.dataset.link;
    const check = () => {
        if (stage.dataset.link !== shown) times.push(performance.now());
        shown = stage.dataset.link;
        if (window.pictures === times) requestAnimationFrame(check);
    };
    requestAnimationFrame(check);
}"""
# The mean time of the server's answers to these changes, one after the other, with nothing drawn.
BARE_ANSWER = """async changes => {
    const { link } = document.querySelector(".ipm-stage").dataset, began = performance.now();
    const headers = { "Content-Type": "application/json" };
    for (const change of changes) {
        const body = JSON.stringify({ link, change });
        const response = await fetch("stage/scene", { method: "POST", headers, body });
        if (!(await response.text()).startsWith('{"scene"')) throw new Error("No scene came");
    }
    return (performance.now() - began) / changes.length;
}"""
FRAME_RATE = """() => new Promise(resolve => {
    let frames = 0;
    const began = performance.now();
    const count = () => performance.now() - began < 4000
        ? (frames++, requestAnimationFrame(count)) : resolve(frames / 4);
    requestAnimationFrame(count);
})"""
# A lesson's first figure loads when it comes into view, so it is brought there as soon as it has a place.
FIRST_PICTURE = """() => new Promise((resolve, reject) => {
    setTimeout(() => reject(new Error("No picture came")), 60000);
    const check = () => {
        document.querySelector(".ipm-figure")?.scrollIntoView();
        if (document.querySelector(".scatterlayer .trace")) setTimeout(() => resolve(performance.now()));
        else requestAnimationFrame(check);
    };
    check();
})"""


def lap(page, kind, state, act):
    page.evaluate(STOPWATCH, [kind, state])
    act()
    return page.evaluate("lap")


def grip_of(lab, gesture):
    """Where the gesture begins, and how far each move goes."""
    if gesture == "slider":
        x, y = middle_of(lab.page.get_by_role("slider", name="β"))
        return np.array([x - 55, y]), np.array([2.6, 0])
    if gesture == "dragged constraint":
        return np.array(lab.pixel((3.6, 1.5))), np.array([-2, 0])
    return np.array(middle_of(lab.page.locator(f".handles .{gesture.split()[1]}"))), np.array([-2, 2])


def our_drag(lab, gesture):
    """Milliseconds from a single move to its picture, and between pictures while the pointer keeps moving."""
    lab.switch(**FIRST_SCREEN)
    lab.settle()
    page, (start, stride) = lab.page, grip_of(lab, gesture)
    page.mouse.move(*start)
    page.mouse.down()
    page.wait_for_timeout(500)
    laps = [lap(page, "pointermove", OUR_STATE, partial(page.mouse.move, *start + k * stride)) for k in range(1, 12)]
    page.evaluate(WATCH_PICTURES)
    page.mouse.move(*start + 42 * stride, steps=31)
    times = page.evaluate("pictures.splice(0)")
    page.evaluate("pictures = null")
    page.mouse.up()
    lab.settle()
    return median(laps), np.diff(times).mean()


def their_slider(page):
    """Timed from the release, before which nothing happens."""
    laps = []
    for k in range(9):
        x, y = middle_of(page.get_by_test_id("stSliderThumbValue"))
        page.mouse.move(x, y + 18)
        page.mouse.down()
        page.mouse.move(x + 30 - 150 * (k == 0), y + 18)
        laps.append(lap(page, "pointerup", THEIR_STATE, page.mouse.up))
        page.wait_for_timeout(400)
    return median(laps)


def forget_answers(server):
    """Crowd the last round's problems and runs out of the server's bounded caches."""
    for seed in range(60):
        assert "scene" in post(server.url, link=f"?example=random-lp&seed={seed}")[-1]


def first_picture(browser, address):
    visit = Visit(browser)
    visit.page.goto(address, wait_until="commit")
    spent = visit.page.evaluate(FIRST_PICTURE)
    visit.context.close()
    return spent


def one_round(plain, lab, server):
    """Milliseconds for each kind of change."""
    laps = {"baseline": their_slider(plain.page)}
    for gesture, sent in GESTURES.items():
        forget_answers(server)
        lab.switch(example="triangle")
        lab.switch(**FIRST_SCREEN)
        lab.settle()
        laps[gesture, "bare"] = lab.page.evaluate(BARE_ANSWER, sent)
        forget_answers(server)
        lab.switch(example="triangle")
        laps[gesture, "single"], laps[gesture, "between"] = our_drag(lab, gesture)
    return laps


def changes(browser, ours, theirs):
    plain = Visit(browser)
    plain.page.goto(theirs.url)
    plain.page.wait_for_function(f"{THEIR_STATE}.filter(Boolean).length === 2")
    lab = Visit(browser, ours.url).open()
    rounds = [one_round(plain, lab, ours) for _ in range(ROUNDS)]  # taking turns exposes both to the same noise
    for each in (plain, lab):
        each.context.close()
    laps = {name: median(each[name] for each in rounds) for name in rounds[0]}
    for name in GESTURES:
        yield at_most(2, f"between pictures, {name}", laps[name, "between"], laps[name, "bare"], "ms")
    for name in GESTURES:
        yield at_most(0.1, f"{name} to redrawn picture", laps[name, "single"], laps["baseline"], "ms")


def playback(browser, ours):
    lab = Visit(browser, ours.url).open()
    lab.press("To the start")
    lab.page.wait_for_timeout(2000)
    idle = lab.page.evaluate(FRAME_RATE)
    lab.press("Play")
    yield at_least(0.9, "playback", lab.page.evaluate(FRAME_RATE), idle, "frames/s")
    lab.context.close()


def measure():
    script = Path(__file__).with_name("plain_streamlit.py")
    with threadpool_limits(1), lab_server() as ours, streamlit_server(script) as theirs, chromium() as browser:
        yield from changes(browser, ours, theirs)
        yield from playback(browser, ours)
        addresses = (ours.url, ours.url + LESSON, theirs.url + "?empty=1")
        turns = [[first_picture(browser, address) for address in addresses] for _ in range(12)][
            1:
        ]  # the first warms up
        lab, lesson, empty = map(median, zip(*turns, strict=True))
        yield at_most(1.2, "first picture", lab, empty, "ms")
        yield at_most(1.5, "first picture of a lesson, against the Lab's", lesson, lab, "ms")
