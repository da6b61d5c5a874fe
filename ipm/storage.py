"""A trace as JSON that loads again, whole. `docs/python.md` describes the format."""

import json
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np

from .arrays import Array
from .cones import Cone, Orthant, SecondOrder, Semidefinite, product_of
from .errors import InputError
from .neighborhoods import Neighborhood
from .options import Options
from .problems import limits
from .problems.checks import checked_array
from .problems.model import Constraint, Model, _Gauge, _Helper
from .problems.problem import Origin, Point, Problem
from .starts.embedding import Embedding
from .step.direction import Direction
from .step.iterate import Iterate
from .step.steps import Step
from .step.system import Pair, System
from .trace import Trace
from .verdicts.certificates import Certificate

FORMAT = 1
Record = dict[str, Any]
CONES: Mapping[str, type[Orthant | SecondOrder | Semidefinite]] = {
    "orthant": Orthant,
    "second-order": SecondOrder,
    "semidefinite": Semidefinite,
}


def summary(trace: Trace) -> Record:
    """Return what a reader wants to know, without what it takes to rebuild the trace."""
    return {
        "format": FORMAT,
        "status": trace.status,
        "objective": trace.objective,
        "variables": trace.variables,
        "duals": {name: _in_real_numbers(value) for name, value in trace.duals.items()},
        "slacks": {name: _in_real_numbers(value) for name, value in trace.slacks.items()},
        "message": trace.message,
        "notices": trace.notices,
        "certificate": trace.certificate and asdict(trace.certificate),
        "options": asdict(trace.options),
        "iterates": [_describe(iterate) for iterate in trace.iterates],
        "steps": [
            {name: getattr(step, name) for name in ("kind", "sigma", "length", "limited_by")} for step in trace.steps
        ],
    }


def _in_real_numbers(value: Any) -> Any:
    return {"real": value.real, "imag": value.imag} if np.iscomplexobj(value) else value


def _describe(iterate: Iterate) -> Record:
    names = ("mu", "eigenvalues", "measures", "gap", "objective", "primal_objective", "dual_objective", "residuals")
    alone = {} if iterate.has_partner else {"has_partner": False}
    return {name: getattr(iterate, name) for name in (*names, "tau", "kappa", "variables")} | alone


def to_json(record: Record) -> str:
    """Return strict JSON, which has no infinity: a number that is not finite becomes null."""
    lenient = json.dumps(record, default=lambda array: array.tolist())
    if "Infinity" not in lenient and "NaN" not in lenient:
        return lenient
    return json.dumps(json.loads(lenient, parse_constant=lambda _: None))


def dumps(trace: Trace) -> str:
    """Return the summary, with the problem and every vector added."""
    record, systems = summary(trace), list(dict.fromkeys(iterate.system for iterate in trace.iterates))
    record["problem"] = _problem_record(trace.problem)
    record["systems"] = [_system_record(system) for system in systems]
    record["answer"] = trace.answer and trace.iterates.index(trace.answer)
    for entry, iterate in zip(record["iterates"], trace.iterates, strict=True):
        entry |= {"system": systems.index(iterate.system), "state": asdict(iterate.state)}
    for entry, step in zip(record["steps"], trace.steps, strict=True):
        parts = {name: getattr(step, name) for name in ("direction", "neighborhood", "first_move", "predictor")}
        entry |= {name: part and asdict(part) for name, part in parts.items()}
        entry |= {"is_one_sided": True} if step.is_one_sided else {}
    return to_json(record)


def _cone_record(cone: Cone | None) -> list[Record] | None:
    kinds = {kind: name for name, kind in CONES.items()}
    blocks: Any = cone and cone.blocks
    return blocks and [{"kind": kinds[type(block)], **asdict(block)} for block in blocks]


def _problem_record(problem: Problem) -> Record:
    record: Record = {"c": problem.c, "A": problem.A, "b": problem.b, "cone": _cone_record(problem.cone)}
    if origin := problem.origin:
        constraints = list(dict.fromkeys((*origin.model.constraints, *origin.inequalities)))
        index = {constraint: k for k, constraint in enumerate(constraints)}
        record["constraints"] = [_fields(each) | {"cone": _cone_record(each.cone)} for each in constraints]
        record["model"] = _fields(origin.model) | {"constraints": [index[each] for each in origin.model.constraints]}
        record["origin"] = {"is_dual": origin.is_dual, "matrix": origin.matrix, "shift": origin.shift}
        record["origin"]["inequalities"] = [index[each] for each in origin.inequalities]
    return record


def _fields(part: Model | Constraint) -> Record:
    """Return the fields by name. Those that tell of a reformulation are left out where there is none."""
    return {name.lstrip("_"): value for name, value in vars(part).items() if not name.startswith("_") or value}


def _system_record(system: System) -> Record:
    auxiliary = system.auxiliary if isinstance(system, Pair) else None
    return {"embedding": system.is_embedding, "auxiliary": auxiliary and _problem_record(auxiliary)}


def loads(text: str | bytes) -> Trace:
    """Return the trace that `dumps` wrote."""
    try:
        record = json.loads(text)
        if record["format"] != FORMAT:
            raise InputError(f"This trace has format {record['format']!r}, and this version reads format {FORMAT}.")
        return _trace(record)
    except json.JSONDecodeError as error:
        raise InputError(f"This is not JSON: {error.msg}.", error.lineno, error.colno) from None
    except InputError:
        raise
    except (LookupError, TypeError, ValueError, AttributeError, RecursionError) as error:
        hint = "Save one from the Lab, with `ipm export -o trace.json`, or with `ipm.dumps`."
        raise InputError(f"This is not a whole trace ({type(error).__name__}: {error}).", hint=hint) from None


def _trace(record: Record) -> Trace:
    problem, options = _problem(record["problem"]), Options(**record["options"])
    systems: list[System] = [
        Embedding(problem) if each["embedding"] else Pair(problem, each["auxiliary"] and _problem(each["auxiliary"]))
        for each in record["systems"]
    ]
    iterates = tuple(_iterate(systems[each["system"]], each, options.theta) for each in record["iterates"])
    steps = tuple(_step(*each) for each in zip(record["steps"], iterates[:-1], iterates[1:], strict=True))
    answer = None if record["answer"] is None else iterates[record["answer"]]
    certificate = record["certificate"] and Certificate(**_with_arrays(record["certificate"]))
    ending = record["status"], record["message"], answer, certificate
    has_objective = answer is None or record["objective"] is not None
    return Trace(problem, options, iterates, steps, *ending, tuple(record["notices"]), has_objective)


def _with_arrays(record: Record) -> Record:
    return {name: np.array(value, dtype=float) if isinstance(value, list) else value for name, value in record.items()}


def _cone(blocks: list[Record]) -> Cone:
    cones = [CONES[block["kind"]](**{name: v for name, v in block.items() if name != "kind"}) for block in blocks]
    limits.require(sum(cone.dimension for cone in cones), limits.CONE_DIMENSION + 2, "entries in x")
    return product_of(cones)


def _problem(record: Record) -> Problem:
    cone, b = _cone(record["cone"]), _vector(record["b"])
    A = np.array(record["A"], dtype=float).reshape(len(b), cone.dimension)
    return Problem(_vector(record["c"], cone.dimension), A, b, cone, _origin(record) if "origin" in record else None)


def _origin(record: Record) -> Origin:
    constraints = [
        Constraint(
            each["name"],
            each["cone"] and _cone(each["cone"]),
            np.array(each["coefficients"]),
            _vector(each["constant"]),
            float(np.sign(each.get("facing", 0.0))),
            str(each.get("written", "")),
            str(each.get("defines", "")),
            _gauge(*each["gauge"]) if "gauge" in each else None,
        )
        for each in record["constraints"]
    ]
    model, origin = record["model"], record["origin"]
    model |= {"variables": tuple(model["variables"]), "notices": tuple(model["notices"])}
    model |= {
        "objective": _vector(model["objective"]),
        "constraints": tuple(constraints[k] for k in model["constraints"]),
    }
    model["_helpers"] = tuple(_Helper(*each) for each in model.pop("helpers", ()))
    model["_written_objective"] = str(model.pop("written_objective", ""))
    if {each.name for each in model["_helpers"]} - {each._defines for each in model["constraints"]}:
        raise ValueError("a helper has no constraint")
    inequalities = tuple(constraints[k] for k in origin["inequalities"])
    return Origin(Model(**model), origin["is_dual"], inequalities, np.array(origin["matrix"]), _vector(origin["shift"]))


def _gauge(factor: float, power: int) -> _Gauge:
    if power not in (1, 2) or not 0 < abs(factor) < np.inf:
        raise ValueError("a gauge needs a factor other than 0, and the power 1 or 2")
    return _Gauge(float(factor), int(power))


def _vector(values: Any, length: int | None = None) -> Array:
    return checked_array("A vector of the trace", values, (length,), largest=np.finfo(float).max)


def _iterate(system: System, record: Record, theta: float) -> Iterate:
    size, state = system.cone.dimension, record["state"]
    point = Point(_vector(state["x"], size), _vector(state["y"]), _vector(state["s"], size))
    return Iterate(system, point, theta, bool(record.get("has_partner", True)))


def _step(record: Record, start: Iterate, end: Iterate) -> Step:
    direction, first_move, predictor = (
        record[name] and Direction(**_with_arrays(record[name])) for name in ("direction", "first_move", "predictor")
    )
    region = record["neighborhood"] and Neighborhood(**record["neighborhood"])
    moves = direction, record["length"], record["limited_by"], region, first_move, predictor
    return Step(record["kind"], start, end, *moves, is_one_sided=bool(record.get("is_one_sided")))
