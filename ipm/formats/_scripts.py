"""Scripts in modelling languages. They need their own program to become numbers, so the refusal says how to export."""

import re
from typing import NamedTuple

from ..errors import InputError

_START = r"(?:^|(?<=;))[^\S\n]*+"  # of a statement
_SEMICOLON = r"[^;]{0,999}+;"  # the rest of a statement
_AMPL_ATTRIBUTE = r"""[{,'"]|[:<>]?=|(?:integer|binary|symbolic|default|within|in|dimen)\b"""
_LONGEST_SEARCH = 200_000  # a script shows what it is early on
_OR_TYPE = "Or type a small problem, as in: maximize 3x + 5y; x + 2y <= 8; x, y >= 0"
_FROM_CVX = (
    "To export it, add cvx_solver sedumi and cvx_solver_settings('dumpfile', 'model'), and give the saved data "
    "to CSDP's writesdpa, which writes an SDPA file."
)


class _Language(NamedTuple):
    script: str
    mark: str  # what only this language writes
    export: str


def _imports(*packages: str) -> str:
    return rf"{_START}(?:(?:import|from|using)[^\S\n]++(?:\w++, ?){{0,9}}(?:{'|'.join(packages)})\b)"


# The surer marks come first: a CVX script is a MATLAB script too, and GAMS also declares variable x(i).
_LANGUAGES = (
    _Language(
        "a CVX script for MATLAB",
        rf"{_START}(?i:cvx_(?:begin|end))\b",
        _FROM_CVX,
    ),
    _Language(
        "a YALMIP script for MATLAB",
        r"(?:\b(?:sdpvar|binvar|intvar)(?:\(| \w)|\bsdpsettings\()",
        "Export it as an SDPA file with savesdpafile(constraints, objective, 'model.dat-s').",
    ),
    _Language(
        "a Python script for PuLP",
        rf"{_imports('pulp')}|\bLp(?:Problem|Variable)[(.]",
        'Export it with problem.writeLP("model.lp").',
    ),
    _Language(
        "a Python script for Pyomo",
        rf"{_imports('pyomo')}|\b(?:Concrete|Abstract)Model\(",
        'Export it with model.write("model.lp").',
    ),
    _Language(
        "a Python script for Gurobi",
        rf"{_imports('gurobipy')}|\.add(?:Var|Constr)s?\(",
        'Export it with model.write("model.lp").',
    ),
    _Language(
        "a Python script for CVXPY",
        rf"{_imports('cvxpy')}|\b(?:cp|cvx|cvxpy)\.(?:Variable|Problem)\(",
        "In Python, solve it with solver=CentralPath() from ipm.bridges.cvxpy; ipm.app.link(solver.trace) then leads "
        'to the Lab. With MOSEK installed, you can also export it with save_file="model.cbf".',
    ),
    _Language(
        "a Julia script for JuMP",
        rf"{_imports('JuMP')}|@(?:variable|objective|constraint)s?\(",
        'Export it with write_to_file(model, "model.lp"), or as "model.cbf" if it has cones.',
    ),
    _Language(
        "a Python script",
        _imports("numpy", "scipy", "cvxopt", "picos", "ortools", "mip", "docplex"),
        "To use its arrays, give them to ipm.Problem.from_linprog in Python, or export the model as an LP or MPS file.",
    ),
    _Language(
        "a GAMS model",
        r"(?i:(?:(?<![=<>])=[lge]=(?!=))|\bsolve \w++ (?:using \w++ m(?:ax|in)|m(?:ax|in)\w++ \w++ using))",
        "To export it, solve it with option lp = convert and the line CplexLP model.lp in convert.opt, "
        "which optfile = 1 switches on.",
    ),
    _Language(
        "a LINGO model",
        rf"(?i:{_START}(?:end(?:sets|data)$|(?:\[\w++\] ?)?m(?:ax|in) ?={_SEMICOLON})"
        r"|@(?:sum|for|gin|bin|free|bnd) ?\()",
        "Export it as an MPS file with File, Export File, or with the command SMPS model.mps. "
        "LINGO turns a maximum into a minimum there.",
    ),
    _Language(
        "an AMPL or MathProg model",
        rf"{_START}(?i:var|param|set)[^\S\n]++\w++[^\S\n]*+(?:;|(?:{_AMPL_ATTRIBUTE}){_SEMICOLON})"
        rf"|{_START}param ?:{_SEMICOLON}|\bsum ?\{{ ?\w++ in \w{_SEMICOLON}",
        "Export it with glpsol --check --math model.mod --wlp model.lp, adding --data model.dat for a data file; "
        "in AMPL itself, write mmodel; makes model.mps, which does not say whether to maximise.",
    ),
    _Language(
        "a CVX script for MATLAB",
        rf"{_START}(?:variables?[^\S\n]++\w++\(\w++(?:, ?\w++)?\))",
        _FROM_CVX,
    ),
    _Language(
        "a MATLAB script",
        r"\b(?:linprog|intlinprog|quadprog|coneprog|fmincon|sedumi|optimproblem|optimvar|randn?)\(",
        "To export a linear program, give linprog's arrays as typed data: c = [...], A = [...] and b = [...], "
        "then min c^T x, Ax <= b and the bounds.",
    ),
)


def script_refusal(text: str) -> InputError | None:
    """Return the error for a script in a modelling language, or None if the text has no sign of one."""
    head = re.sub(r"(?m)^[^\S\n]*+[#%\\][^\n]*", "", text[:_LONGEST_SEARCH])  # a comment may speak of any tool
    for language in _LANGUAGES:
        if match := re.search(language.mark, head, re.MULTILINE):
            at = match.end() - len(match[0].lstrip())
            line, column = head.count("\n", 0, at) + 1, at - head.rfind("\n", 0, at)
            message = f"This is {language.script}, and modelling languages cannot be read."
            return InputError(message, line, column, f"{language.export} {_OR_TYPE}")
    return None
