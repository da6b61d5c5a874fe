"""Interior-point methods that record everything they do."""

from . import contrast
from ._estimates import embedding_estimates
from ._given import trace_of
from ._moved import keep_old_paths as _keep_old_paths
from .bridges._solve import solve
from .catalog import PARAMETERS
from .directions import DIRECTIONS
from .errors import Breakdown, InputError, NoCentralPath
from .faces import check_ramana, facial_reduction, optimal_face, regularize
from .formats import parse, read
from .formats.examples import example, example_texts
from .geometry._weighted import weighted_center
from .methods import METHODS
from .neighborhoods import Neighborhood
from .path import central_path, central_point
from .problems.model import Constraint, Model
from .problems.problem import Point, Problem
from .problems.standard_form import standard_form
from .solver import search_direction
from .starts import STARTS
from .step.iterate import Iterate
from .step.steps import Step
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
    "check_ramana",
    "contrast",
    "dumps",
    "embedding_estimates",
    "example",
    "example_texts",
    "facial_reduction",
    "loads",
    "optimal_face",
    "parse",
    "read",
    "regularize",
    "search_direction",
    "solve",
    "standard_form",
    "trace_of",
    "weighted_center",
]

_keep_old_paths()
