"""Keeps the sidebar in step with the stage, where the settings live.

A widget sends the stage one change, and the stage reports back what the widgets should show. `app/stage/sidebar.js` is
the other end.
"""

import time
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from ..scene.scene import _choices
from ..settings import Settings
from ..settings.fields import Fields
from .widgets import reporting

OWN = "own"  # in the list of problems


@dataclass
class Choices:
    # Each has a rising serial number, and is sent again until the stage reports it, since a rerun may be cut short.
    changes: list[tuple[int, dict[str, str]]] = field(default_factory=list)
    heard: int = 0  # the number of the stage's last report, by which it knows that the sidebar has caught up
    has_had_own: bool = False  # so the text box opens by itself, but never closes
    upload_error: str = ""
    upload_notices: tuple[str, ...] = ()
    _shown: dict[str, str] = field(default_factory=lambda: _choices(Settings()))
    _replacements: Counter[str] = field(default_factory=Counter)
    _serial: int = 0

    def __getitem__(self, name: str) -> str:
        return self._shown[name]

    def show(self, name: str, value: str) -> None:
        """Make a widget show this value, by replacing it if it shows another."""
        if self._shown.get(name) != value:
            self._shown[name] = value
            self._replacements[name] += 1

    def take(self, report: dict[str, Any] | None) -> None:
        """Show what the stage reports, unless it has yet to see the latest change. Then a newer report will follow."""
        if report and report["serial"] >= self._serial:
            self.heard, self.changes = report["number"], []
            self.has_had_own |= not report["example"]
            report = report | {"example": report["example"] or OWN}
            for name in report.keys() & self._shown.keys():
                self.show(name, report[name])

    def send(self, change: Fields) -> None:
        self._serial = max(self._serial + 1, time.time_ns() // 1_000_000)  # also above those of an earlier visit
        self.changes.append((self._serial, dict(change)))

    def typed(self) -> Fields:
        return {"text": self["text"] or " "}  # an empty field would mean the default

    def widget(self, name: str, change_for: Callable[[str], Fields] | None = None) -> dict[str, Any]:
        """Return the arguments that make a widget send its value."""
        key = self._key(name)

        def changed(value: str) -> None:
            if key == self._key(name):
                self._shown[name] = value
            else:  # the user was quicker than the widget's replacement
                self.show(name, value)
            self.send(change_for(value) if change_for else {name: value})

        return reporting(key, self[name], changed)

    def _key(self, name: str) -> str:
        return f"{name}-{self._replacements[name]}"
