"""Interior-point methods that record everything they do."""

from ._moved import keep_old_paths as _keep_old_paths
from .catalog import PARAMETERS
from .directions import DIRECTIONS
from .errors import Breakdown, InputError, NoCentralPath
from .examples import example, example_texts
from .formats import parse, read
from .iterate import Iterate
from .methods import METHODS
from .model import Constraint, Model
from .neighborhoods import Neighborhood
from .path import central_path, central_point
from .problem import Point, Problem
from .solver import search_direction, solve
from .standard_form import standard_form
from .starts import STARTS
from .steps import Step
from .storage import dumps, loads
from .trace import Trace

__all__ = [
    "DIRECTIONS",
    "METHODS",
    "PARAMETERS",
    "STARTS",
    "Breakdown",
    "Constraint",
    "InputError",
    "Iterate",
    "Model",
    "Neighborhood",
    "NoCentralPath",
    "Point",
    "Problem",
    "Step",
    "Trace",
    "central_path",
    "central_point",
    "dumps",
    "example",
    "example_texts",
    "loads",
    "parse",
    "read",
    "search_direction",
    "solve",
    "standard_form",
]

_keep_old_paths()
