"""Widgets that report only what the user did.

A widget that must show something else is replaced by one with a new key: had its value been set, a late message from
the browser that still carried the old value would look like the user's own choice. Streamlit forgets the value of the
replaced widget, but not its callback, so such a message still calls it. Hence each callback remembers the value itself.
"""

from collections.abc import Callable
from typing import Any

import streamlit as st

from ..settings.fields import write_list


def reporting(key: str, value: str, report: Callable[[str], None]) -> dict[str, Any]:
    """Return the arguments that make a widget, which now shows `value`, report each new value as text."""

    def report_if_new() -> None:
        nonlocal value
        held = st.session_state[key]
        before, value = value, held if isinstance(held, str) else write_list(held or ())
        if value != before:
            report(value)

    return {"key": key, "on_change": report_if_new}
