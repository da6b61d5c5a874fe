"""The browser's side: plain ES modules that show a scene, play it, and send gestures back. No mathematics is here."""

from functools import cache
from hashlib import blake2b
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path

_plotly = find_spec("plotly")  # only its JavaScript is needed, and importing it is slow
assert _plotly and _plotly.origin
PLOTLY = Path(_plotly.origin).parent / "package_data" / "plotly.min.js"
STYLES = Path(__file__).with_name("stage.css")


@cache
def modules() -> dict[str, str]:
    return {path.name: path.read_text("utf-8") for path in sorted(STYLES.parent.glob("*.js"))}


@cache
def files_version() -> str:
    """Return a digest that changes whenever one of the served files does."""
    contents = [version("plotly"), version("central-path-lab"), STYLES.read_text("utf-8"), *modules().values()]
    return blake2b("".join(contents).encode(), digest_size=5).hexdigest()
