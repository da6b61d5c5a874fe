"""The stage in Chromium against plain Streamlit: a change, playback, and the first picture. All are medians."""

import time
from pathlib import Path
from statistics import median

from threadpoolctl import threadpool_limits

from ipm.app.lab.caches import clear_caches
from ipm.app.server.service import Request, answer

from benchmarks.rows import at_least, at_most
from browsing import Visit, chromium, middle_of
from serving import lab_server, post, streamlit_server

ROUNDS, TURNS = 5, 21
VALUES = [0.4 + k / 100 for k in range(TURNS)]
REQUESTS = {  # a link, its changes, and the target
    "Python's share, slider": ("", [{"beta": str(v)} for v in VALUES], 0.3),
    "Python's share, dragged start": ("", [{"dragged": f"{v},{2 * v}"} for v in VALUES], 0.3),
    "Python's share, dragged objective": ("", [{"objective": f"{-2 * v},-0.5"} for v in VALUES], 0.3),
    "Python's share, slider in 3D": ("?example=elliptope", [{"beta": str(v)} for v in VALUES], 0.9),
}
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
TIME_REACT = """() => {
    const react = Plotly.react;
    window.spent = 0;
    Plotly.react = (...given) => {
        const began = performance.now(), done = react(...given);
        spent += performance.now() - began;
        return done;
    };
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


def our_drag(lab, start, stride):
    """Milliseconds to the picture, and those within `Plotly.react`, for each move of a held pointer."""
    page, (x, y), laps, reacts = lab.page, start, [], []
    page.mouse.move(x, y)
    page.mouse.down()
    page.wait_for_timeout(500)
    for k in range(1, TURNS + 1):
        page.evaluate("spent = 0")
        laps.append(
            lap(page, "pointermove", OUR_STATE, lambda k=k: page.mouse.move(x + stride[0] * k, y + stride[1] * k))
        )
        reacts.append(page.evaluate("spent"))
    page.mouse.up()
    return median(laps), median(reacts)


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


def python_share(link, changes):
    clear_caches()
    laps = []
    for change in changes:
        began = time.perf_counter()
        assert answer(Request(link, change)).startswith('{"scene"')
        laps.append(1e3 * (time.perf_counter() - began))
    return median(laps)


def first_picture(browser, address):
    visit = Visit(browser)
    visit.page.goto(address, wait_until="commit")
    spent = visit.page.evaluate(FIRST_PICTURE)
    visit.context.close()
    return spent


def one_round(plain, lab):
    """Milliseconds for each kind of change."""
    laps = {"baseline": their_slider(plain.page)}
    x, y = middle_of(lab.page.get_by_role("slider", name="β"))
    laps["slider"], laps["react"] = our_drag(lab, (x - 30, y), (3, 0))
    for name, stride in (("start", (3, 3)), ("objective", (3, 1))):
        lab.switch(example="textbook")
        laps[f"dragged {name}"] = our_drag(lab, middle_of(lab.page.locator(f".handles .{name}")), stride)[0]
    lab.switch(example="textbook")
    laps["dragged constraint"] = our_drag(lab, lab.pixel((1.5, 1.5)), (-1.5, 1.5))[0]
    lab.switch(example="textbook")
    return laps | {name: python_share(link, changes) for name, (link, changes, _) in REQUESTS.items()}


def changes(browser, ours, theirs):
    plain, rounds = Visit(browser), []
    plain.page.goto(theirs.url)
    plain.page.wait_for_function(f"{THEIR_STATE}.filter(Boolean).length === 4")
    lab = Visit(browser, ours.url).open()
    lab.page.evaluate(TIME_REACT)
    for _ in range(ROUNDS):  # taking turns exposes both to the same noise of the machine
        rounds.append(one_round(plain, lab))
        forget_answers(ours)
    for each in (plain, lab):
        each.context.close()
    laps = {name: median(each[name] for each in rounds) for name in rounds[0]}
    for name in ("slider", "dragged start", "dragged objective", "dragged constraint"):
        yield at_most(0.2, f"{name} to redrawn picture", laps[name], laps["baseline"], "ms")
    for name, (_, _, most) in REQUESTS.items():
        yield at_most(most, name, laps[name], laps["react"], "ms")


def playback(browser, ours):
    lab = Visit(browser, ours.url).open("?at=0")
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
