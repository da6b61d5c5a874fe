"""Where experiments take turns: one worker process at a time for the whole server, and a memory of what finished."""

import json
import subprocess
import time
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from queue import Empty, SimpleQueue
from threading import Lock, Thread
from typing import IO, NamedTuple

from . import Experiment, Measurement
from .worker import command_for

HEARTBEAT = 0.4  # seconds between reports; a page can only be interrupted when it hears one
BUDGET = 1_200.0  # seconds for one experiment
MOST_REMEMBERED = 16
OUT_OF_TIME = "The experiment ran out of time. Choose a smaller size or fewer instances."
BROKEN_OFF = "The experiment broke off before its end. Try again, perhaps with a smaller size."


class Report(NamedTuple):
    found: tuple[Measurement, ...] = ()
    is_waiting: bool = False  # for someone else's experiment
    failure: str = ""


class Bench:
    def __init__(self) -> None:
        self._turn = Lock()
        self._finished: dict[Experiment, tuple[Measurement, ...]] = {}

    def remembered(self, experiment: Experiment) -> tuple[Measurement, ...]:
        """Return the measurements of an experiment, or none unless it has been run to its end.

        Its seeds are fixed, so a repeat would add nothing.
        """
        return self._finished.get(experiment, ())

    def reports(self, experiment: Experiment) -> Generator[Report, None, None]:
        """Yield all that is known so far, again and again. Closing the generator stops the work."""
        while not (found := self.remembered(experiment)) and not self._turn.acquire(timeout=HEARTBEAT):
            yield Report(is_waiting=True)
        if found:
            yield Report(found)
            return
        try:
            found = self.remembered(experiment)  # the turn before may have been for the same experiment
            yield from [Report(found)] if found else self._run(experiment)
        finally:
            self._turn.release()

    def _run(self, experiment: Experiment) -> Iterator[Report]:
        found: list[Measurement] = []
        deadline, failure = time.monotonic() + BUDGET, OUT_OF_TIME
        try:
            with _worker(experiment) as lines:
                while time.monotonic() < deadline:
                    yield Report(tuple(found))
                    for measurement in _new_measurements(lines):
                        found.append(measurement)
        except (OSError, EOFError):
            failure = "" if len(found) == experiment.runs else BROKEN_OFF
        if not failure:
            self._remember(experiment, tuple(found))
        yield Report(tuple(found), failure=failure)

    def _remember(self, experiment: Experiment, found: tuple[Measurement, ...]) -> None:
        if len(self._finished) >= MOST_REMEMBERED:
            del self._finished[next(iter(self._finished))]
        self._finished[experiment] = found


@contextmanager
def _worker(experiment: Experiment) -> Iterator[SimpleQueue[bytes]]:
    """Start the worker, and yield a queue of the lines that it writes, with an empty one at their end.

    A thread reads them, so that nothing else blocks.
    """
    lines = SimpleQueue[bytes]()

    def read(stream: IO[bytes]) -> None:
        for line in stream:
            lines.put(line)
        lines.put(b"")

    with subprocess.Popen(command_for(experiment), stdin=subprocess.DEVNULL, stdout=subprocess.PIPE) as process:
        reader = Thread(target=read, args=(process.stdout,), daemon=True)
        reader.start()
        try:
            yield lines
        finally:
            process.kill()
            reader.join()


def _new_measurements(lines: SimpleQueue[bytes]) -> Iterator[Measurement]:
    """Yield the measurements that arrive within the next heartbeat. Raise EOFError when the worker has ended."""
    end = time.monotonic() + HEARTBEAT
    try:
        while (line := lines.get(timeout=max(0.0, end - time.monotonic()))).endswith(b"\n"):
            yield Measurement(*json.loads(line))
    except Empty:
        return
    raise EOFError


BENCH = Bench()
