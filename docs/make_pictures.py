"""`make pictures`: photograph the real application for the README and the gallery."""

import io
import sys
from pathlib import Path

from PIL import Image

from ipm.app.gallery import exhibits

from browsing import Visit, chromium
from serving import lab_server

ASSETS = Path(__file__).parent.parent / "assets"
FRAMES_A_STEP = 7
EARLY = {"klee-minty-2": 3, "klee-minty-3": 7, "falling-potential": 6, "dikin-wall": 2}  # their ends show less


def photo(subject, style=""):
    return Image.open(io.BytesIO(subject.screenshot(style=style))).convert("RGB")


def readme_pictures(lab):
    lab.settle()
    photo(lab.page).save(ASSETS / "first-screen.png", optimize=True)
    lab.press("Dismiss")
    frames = []
    for k in range(9 * FRAMES_A_STEP + 1):
        lab.page.get_by_role("slider", name="Playhead").fill(f"{k / FRAMES_A_STEP:g}")
        lab.page.evaluate("document.activeElement.blur()")
        frames.append(photo(lab.stage))
    palette = frames[-1].quantize(255, Image.Quantize.FASTOCTREE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    first.save(ASSETS / "playing.gif", save_all=True, append_images=rest, duration=130, loop=0, optimize=True)


def gallery_pictures(lab, names):
    (ASSETS / "gallery").mkdir(exist_ok=True)
    for name in names:
        fields = exhibits()[name].fields
        view = fields.get("views", "region").split(",")[0]
        racers = {"layers": "run,simplex"} if "race" in fields.get("views", "") else {}
        view = "region,target" if "target" in fields.get("views", "") else view  # the paths need the target beside them
        lab.page.set_viewport_size({"width": 1366 if "," in view else 900, "height": 740})
        lab.switch(
            **{
                **fields,
                **racers,
                "example": name,
                "views": view,
                "at": EARLY.get(name, 3 if view == "pairs" else 9999),
            }
        )
        lab.settle()
        picture = photo(lab.page.locator(".panel .body").first, ".fit { display: none }")
        picture.thumbnail((440, 400), Image.Resampling.LANCZOS)
        picture.save(ASSETS / "gallery" / f"{name}.webp", quality=80)


if __name__ == "__main__":
    with lab_server() as server, chromium() as browser:
        visit = Visit(browser, server.url).open()
        if len(sys.argv) == 1:
            readme_pictures(visit)
        gallery_pictures(visit, sys.argv[1:] or exhibits())
