"""`make bench`: every measurement beside its baseline, in one run. `make bench ONLY=stage` runs one part."""

import importlib
import sys

PARTS = ("stage", "payload", "sweep", "solver", "growth", "classroom")
WITH_DETAILS = ("solver", "growth")  # a line for each problem, on standard error

print("| what | ours | baseline | ratio | target | met |\n|---|---|---|---|---|---|", flush=True)
for part in sys.argv[1:] or PARTS:
    measure = importlib.import_module(f"benchmarks.{part}").measure
    for row in measure(lambda line: print(line, file=sys.stderr)) if part in WITH_DETAILS else measure():
        figures = "{what} | {ours:.4g} {unit} | {baseline:.4g} {unit} | {ratio:.2f} | {target}".format(**row)
        print(f"| {figures} | {'yes' if row['met'] else '**no**'} |", flush=True)
