"""The stage in a notebook, answered over the kernel's channel. `stage/kernel.js` is the other end."""

import gzip
import json
import secrets
from collections.abc import Callable
from dataclasses import asdict, dataclass
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any

import ipm

from ..export.notebook import Shown
from ..lab import Lab
from ..lab._from_python import resumable
from ..lab.lab import _keeping
from ..lab.runs import watching
from ..scene.framing import Framing
from ..settings.links import to_link
from ..stage import PLOTLY, STYLES, modules
from .service import Request, answer, refusal
from .worker import Progress

if TYPE_CHECKING:
    from ._widget import Send, StageWidget

KERNEL = secrets.token_hex(8)  # a page asks each kernel for the files, so it never waits for one that is gone
WITHOUT_KERNEL = (
    "<p>The pictures need a running kernel. <code>show(trace, live=False)</code> keeps them in the file.</p>"
)


@dataclass(frozen=True, repr=False)
class Live(Shown):
    """A stage that is a widget. The trace's table stands in for it wherever widgets are not shown."""

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        view, _ = self.widget._repr_mimebundle_(**options)
        return {**view, "text/plain": repr(self.lab.trace), "text/html": self.lab.trace._repr_html_() + WITHOUT_KERNEL}

    @cached_property
    def widget(self) -> "StageWidget":
        """The anywidget itself, for a layout of ipywidgets."""
        from ._widget import StageWidget

        # Iterates that were computed elsewhere cannot be computed again, so they get a framing with no controls.
        framing = asdict(Framing()) if self.lab.trace.options.is_given else None
        shown = {"link": to_link(self._kept.settings), "height": self.height, "framing": framing, "kernel": KERNEL}
        return StageWidget(shown, self._reply)

    @cached_property
    def _kept(self) -> Lab:
        return resumable(self.lab)

    def _reply(self, message: dict[str, Any], send: "Send") -> None:
        """Send lines of progress, if there is any, and then the answer, all under the message's id."""
        head = {"id": message["id"]}
        if message.get("files"):
            send(head, [_files()])
        else:
            line = self._answer(message["request"], lambda line: send(head | json.loads(line), []))
            send(head, [line.encode(errors="replace")])

    def _answer(self, body: str, report: Callable[[str], None]) -> str:
        try:
            request = Request.from_json(body)
        except ipm.InputError as failure:
            return refusal(failure)
        with _keeping(self._kept), watching(Progress(_report=report, _silence=0.5)):
            return answer(request)


@cache
def _files() -> bytes:
    files = {"plotly": PLOTLY.read_text("utf-8"), "styles": STYLES.read_text("utf-8"), "modules": modules()}
    return gzip.compress(json.dumps(files).encode(), compresslevel=5)
