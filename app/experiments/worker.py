"""The process that runs one experiment, at low priority. It writes a line of JSON for each measurement."""

import json
import os
import sys
from dataclasses import asdict

from threadpoolctl import threadpool_limits

from ..lab._processes import command
from . import BarrierTrade, DirectionComparison, Experiment, Growth

KINDS = {kind.__name__: kind for kind in (Growth, DirectionComparison, BarrierTrade)}


def command_for(experiment: Experiment) -> list[str]:
    return command("ipm.app.experiments.worker", type(experiment).__name__, json.dumps(asdict(experiment)))


def main(kind: str, fields: str) -> None:
    if hasattr(os, "nice"):
        os.nice(19)
    threadpool_limits(1)
    for measurement in KINDS[kind](**json.loads(fields)).measurements():
        print(json.dumps(measurement), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
