"""The widget that carries a notebook's messages. Only this module needs the extra called notebook."""

from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

import anywidget
import traitlets

from ..stage import modules

Send: TypeAlias = Callable[[dict[str, Any], list[bytes]], None]


class StageWidget(anywidget.AnyWidget):  # type: ignore[misc]
    _esm = modules()["kernel.js"]
    _shown = traitlets.Dict().tag(sync=True)

    def __init__(self, shown: Mapping[str, Any], reply: Callable[[Any, Send], None]) -> None:
        super().__init__(_shown=dict(shown))
        self.on_msg(lambda _, message, __: reply(message, self.send))
