"""`ipm`, `ipm solve`, `ipm export` and `ipm site`. Only the first loads Streamlit."""

import argparse
import io
import os
import re
import sys
from collections.abc import Mapping, Sequence
from importlib.metadata import version
from pathlib import Path

from threadpoolctl import threadpool_limits

import ipm
from ipm import storage
from ipm.catalog import Entry, _Numbers, look_up

from .settings.fields import read_numbers
from .settings.vocabulary import FIRST_LAYERS, FIRST_VIEWS, LAYERS, VIEWS
from .terminal import Progress, _findings, _findings_report, printable, report


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the command, and return the exit status: 0 for any finished run, and 2 for bad input."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a Windows console may lack Greek letters
    given = _parser().parse_args(arguments)
    try:
        given.command(given)
        sys.stdout.flush()
    except ipm.InputError as failure:
        print(f"ipm: {printable(str(failure))}", file=sys.stderr)
        return 2
    except BrokenPipeError:  # as in `ipm solve ... | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except KeyboardInterrupt:
        return 130
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("ipm", description="Watch interior-point methods work. Alone, it opens the Lab.")
    parser.add_argument("--version", action="version", version=version("central-path-lab"))
    parser.add_argument("--port", type=int, help="default: 8501, or the next one that is free")
    parser.add_argument("--host", default="127.0.0.1", help="0.0.0.0 shares the Lab on your network")
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")
    parser.add_argument("--lessons", type=Path, metavar="DIR", help="add the Markdown lessons in this folder")
    parser.set_defaults(command=_serve)
    commands = parser.add_subparsers(title="commands")
    solve = _run_parser(commands, "solve", "print the iterates and the answer")
    solve.add_argument("--json", action="store_true", help="print JSON in place of the table")
    solve.add_argument("--regularize", action="store_true", help="apply facial reduction, and solve what it leaves")
    solve.set_defaults(command=_solve)
    export = _run_parser(commands, "export", "save a run as a page that plays offline, as a table or as a trace")
    export.add_argument("-o", "--output", type=Path, required=True, help="a .html, .csv or .json file")
    export.add_argument("--views", default=",".join(FIRST_VIEWS), help=f"for a page, some of: {', '.join(VIEWS)}")
    export.add_argument("--layers", default=",".join(FIRST_LAYERS), help=f"for a page, some of: {', '.join(LAYERS)}")
    export.set_defaults(command=_export)
    site = commands.add_parser("site", help="write the course, the glossary and the gallery as static pages")
    site.add_argument("folder", type=Path, metavar="DIR")
    site.add_argument("--lessons", type=Path, metavar="DIR", default=argparse.SUPPRESS, help="add your own lessons")
    site.add_argument("--lab", default="http://localhost:8501/", metavar="URL", help="where links to the Lab lead")
    site.set_defaults(command=_site)
    return parser


def _run_parser(
    commands: "argparse._SubParsersAction[argparse.ArgumentParser]", name: str, purpose: str
) -> argparse.ArgumentParser:
    lists = [_listing("methods", ipm.METHODS), _listing("directions", ipm.DIRECTIONS), _listing("starts", ipm.STARTS)]
    epilog = "\n\n".join([*lists, "examples:\n  " + "\n  ".join(ipm.example_texts())])
    parser = commands.add_parser(
        name, help=purpose, epilog=epilog, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument(
        "problem", metavar="FILE|EXAMPLE", help="typed text, MPS, LP, LINDO, SDPA, CBF or a saved trace"
    )
    parser.add_argument("--method", default="mehrotra", metavar="M")
    parser.add_argument("--direction", metavar="D")
    parser.add_argument("--start", type=_start, metavar="S", help="one of the starts, or a point such as x=1,y=2")
    parser.add_argument("--tolerance", type=float, default=1e-8, metavar="T")
    parser.add_argument("--max-iterations", type=int, default=3_000, metavar="K")
    for key, parameter in ipm.PARAMETERS.items():
        kind = _numbers if isinstance(parameter, _Numbers) else str if parameter.choices else float
        parser.add_argument(f"--{key.replace('_', '-')}", type=kind, help=parameter.meaning)
    return parser


def _numbers(text: str) -> tuple[float, ...]:
    try:
        return read_numbers("One of them", text)
    except ipm.InputError as failure:
        raise argparse.ArgumentTypeError(printable(str(failure))) from None


def _start(text: str) -> str | dict[str, float]:
    """Return the name of a start, or values by name. A name may hold commas, as X[1,2] does."""
    if "=" not in text:
        return text
    pairs = [(name.strip(), _numbers(value)) for name, value in re.findall(r"([^=]+)=?([^,]*),?", text)]
    if any(len(values) != 1 for _, values in pairs):
        raise argparse.ArgumentTypeError("Each variable needs a name and a value, as in x=1,y=2.")
    return {name: values[0] for name, values in pairs}


def _listing(title: str, entries: Mapping[str, Entry]) -> str:
    return "\n".join(
        [f"{title}:", *(f"  {name}: {entry.summary}\n      ({entry.source})" for name, entry in entries.items())]
    )


def _serve(given: argparse.Namespace) -> None:
    from .server.serve import serve

    serve(given.host, given.port, not given.no_browser, given.lessons)


def _solve(given: argparse.Namespace) -> None:
    if given.regularize:
        _solve_reduced(given)
        return
    trace = _trace(given)
    print(storage.to_json(storage.summary(trace)) if given.json else "\n".join(report(trace)))


def _solve_reduced(given: argparse.Namespace) -> None:
    """Print what facial reduction proves, and then a run on the reduced problem; if there is none, on the given one."""
    problem = saved.problem if (saved := _saved_trace(given)) else _problem(given)
    duality = ipm.regularize(problem)
    trace = _run(duality.problem or problem, given)
    if given.json:
        print(storage.to_json(storage.summary(trace) | {"regularization": _findings(duality)}))
    else:
        print("\n".join([*_findings_report(duality), "", *report(trace)]))


def _export(given: argparse.Namespace) -> None:
    from .export.files import EXPORTS
    from .export.notebook import show

    write = look_up(
        {kind: EXPORTS[kind] for kind in ("html", "csv", "json")},
        given.output.suffix.lower().removeprefix("."),
        "kind of file",
    )
    title = "" if os.path.isfile(given.problem) else given.problem
    contents = write(show(_trace(given), given.views.split(","), given.layers.split(","), example=title).lab)
    try:
        given.output.write_text(contents, "utf-8", errors="replace", newline="")
    except OSError as failure:
        raise ipm.InputError(f"{given.output} cannot be written: {failure.strerror}.") from None
    print(f"Wrote {given.output}")


def _site(given: argparse.Namespace) -> None:
    from .course.loading import _use_own_lessons, load_course
    from .export._link import lab_address
    from .export._site.site import Site
    from .gallery import exhibits

    lab = lab_address(given.lab, "--lab")
    _use_own_lessons(given.lessons)
    course = load_course()
    if course.mistakes:
        raise ipm.InputError(" ".join(course.mistakes), hint="Nothing was written.")
    with threadpool_limits(1):
        warnings = Site(course.lessons, list(exhibits().values()), lab).write(given.folder)
    for warning in warnings:
        print(f"warning: {printable(warning)}", file=sys.stderr)
    print(f"Wrote the site. Open {given.folder / 'index.html'}")


def _trace(given: argparse.Namespace) -> ipm.Trace:
    return _saved_trace(given) or _run(_problem(given), given)


def _saved_trace(given: argparse.Namespace) -> ipm.Trace | None:
    is_saved = given.problem.lower().endswith(".json") and os.path.isfile(given.problem)
    return ipm.loads(Path(given.problem).read_bytes()) if is_saved else None


def _problem(given: argparse.Namespace) -> ipm.Problem:
    name = given.problem
    is_file = os.path.isfile(name) or (name not in ipm.example_texts() and _looks_like_path(name))
    return ipm.read(name) if is_file else ipm.example(name)


def _run(problem: ipm.Problem, given: argparse.Namespace) -> ipm.Trace:
    progress = Progress()
    parameters = {name: getattr(given, name) for name in (*ipm.PARAMETERS, "max_iterations")}
    with threadpool_limits(1 if problem.A.size < 1e5 else None):  # tiny matrices are slower with threads
        trace = ipm.solve(
            problem, given.method, given.direction, given.start, given.tolerance, watch=progress, **parameters
        )
    progress.finish()
    return trace


def _looks_like_path(name: str) -> bool:
    return os.path.exists(name) or os.sep in name or Path(name).suffix[1:2].isalpha()
