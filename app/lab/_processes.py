"""Starting one of our modules as a process of its own."""

import sys

# Ctrl+C reaches every process of the terminal, and a closed pipe means that the server has gone. Both should end a
# worker without a traceback, even while it is still importing.
_QUIETLY = """
import runpy, signal, sys
for name in {"SIGINT", "SIGPIPE"} & set(dir(signal)):
    signal.signal(getattr(signal, name), signal.SIG_DFL)
runpy.run_module(sys.argv.pop(1), run_name="__main__", alter_sys=True)
"""


def command(module: str, *arguments: str) -> list[str]:
    return [sys.executable, "-P", "-c", _QUIETLY, module, *arguments]  # -P: the user's folder may hold an ipm.py
