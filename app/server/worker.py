"""A process of low priority for large problems, so that one of them never holds up a class.

It reads a request from each line of its input, and writes lines of progress and then the answer.
"""

import os
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from threadpoolctl import threadpool_limits

import ipm

from ..lab.caches import clear_caches
from ..lab.runs import watching
from ..scene import to_json
from ..views.markup import number
from .service import Request, answer

BUDGET = float(os.environ.get("IPM_TIME_BUDGET", "20"))  # seconds of solving for one run


def _send(line: str) -> None:
    sys.stdout.buffer.write(line.encode(errors="replace") + b"\n")
    sys.stdout.buffer.flush()


@dataclass
class Progress:
    """A watcher that reports a run's progress, and ends the run when its time is up."""

    began: float = 0.0
    reported: float = -1.0
    _report: Callable[[str], None] = _send
    _silence: float = 0.0  # seconds before the first report

    def __call__(self, k: int, point: ipm.Iterate) -> bool:
        if k == 0 or not self.began:  # each run of a request has a clock of its own
            self.began, self.reported = time.monotonic(), -1.0
        spent = time.monotonic() - self.began
        if spent >= self._silence and spent > self.reported + 0.2:
            self.reported = spent
            self._report(to_json({"progress": f"Solving: step {k}, gap {number(point.gap)}", "share": spent / BUDGET}))
        return spent > BUDGET


def main() -> None:
    if hasattr(os, "nice"):
        os.nice(10)
    threadpool_limits(1)
    held = None
    for line in sys.stdin.buffer:
        request = Request.from_json(line)
        with watching(Progress()):
            with suppress(ipm.InputError):  # `answer` reports it
                if (source := request.settings.source) != held:
                    clear_caches()  # large problems are kept one at a time
                held = source
            _send(answer(request))


if __name__ == "__main__":
    main()
