"""One request of the stage, answered. Nothing is kept between requests but caches, so any server can answer any."""

import json
import logging
from dataclasses import dataclass, field

import ipm
from ipm.catalog import look_up

from ..export.files import EXPORTS
from ..gestures.edits import changed
from ..lab import Lab
from ..scene import encoded, scene_of, to_json
from ..scene.framing import Framing
from ..settings import Settings
from ..settings._opening import opened
from ..views import markup

UNEXPECTED = "The Lab could not draw this. The server's log has the details; your settings are unchanged."


@dataclass(frozen=True)
class Request:
    link: str
    change: dict[str, str] = field(default_factory=dict)
    framing: Framing | None = None
    known: frozenset[str] = frozenset()  # digests of the panels that the browser has
    export: str = ""  # the kind of file wanted in place of a scene

    @classmethod
    def from_json(cls, body: str | bytes) -> "Request":
        try:
            record = json.loads(body)
            change = {str(name): str(value) for name, value in record.get("change", {}).items()}
            framing = Framing.from_json(record["framing"]) if record.get("framing") else None
            known = frozenset(map(str, record.get("known", ())))
            return cls(str(record["link"]), change, framing, known, str(record.get("export", "")))
        except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
            raise ipm.InputError("The request is not one that the Lab makes.") from None

    @property
    def settings(self) -> Settings:
        settings = opened(self.link)
        return changed(settings, self.change) if self.change else settings


def answer(request: Request) -> str:
    """Return one line of JSON: a scene, a file, or an error."""
    try:
        lab = Lab.of(request.settings)
        if request.export:
            return to_json({"file": look_up(EXPORTS, request.export, "export")(lab)})
        return f'{{"scene":{encoded(scene_of(lab, request.framing), request.known)}}}'
    except ipm.InputError as failure:
        return refusal(failure, request.change.get("text", ""))
    except Exception:
        logging.getLogger(__name__).exception("A request failed")
        return to_json({"error": f"<p>{UNEXPECTED}</p>"})


def refusal(failure: ipm.InputError, text: str = "") -> str:
    """Return the line of JSON for an error, with its place marked in the user's `text`."""
    return to_json({"error": markup.error(failure, text)})
