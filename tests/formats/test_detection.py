"""Formats that look alike, and scripts that only look like problems."""

import pytest

from ipm import InputError
from ipm.formats import decode, parse

LINDO = "MAX 3 X + Y\nST\nX + Y <= 4\nEND\n"


@pytest.mark.parametrize(
    ("text", "name", "format"),
    [
        ("max: 3x;\nc: x <= 4;", "a.lp", "lp_solve"),
        ("3x;\nend: x + end <= 4;", "a.LP", "lp_solve"),
        ("max: 3x\nc: x <= 4", "a.lp", "lp_solve"),
        ("max:\n 3 x\nst\n c: x <= 4\nend", "a.lp", "lp"),
        ("Maximize\n 3 x;\nSubject To\n c: x <= 4;\nEnd", "a.lp", "lp"),
        ("\\ a; b\nMaximize\n 3 x", "a.lp", "lp"),
        ("\\ cut short\nMaximize\n 3 x", "", "lp"),
        ("\\plan\nmax x\nend", "", "lp"),
        ("max: 3x;\nc: x <= 4;", "", "typed"),
        ("/* a title */\nmax: 3x;\nc: x <= 4;", "", "typed"),
        ("max: 3x; # a // b\nc: x <= 4;", "", "typed"),
        ("max: 3x;\nnorm(x) < 4;", "", "typed"),
        ("max 3x; x < 4;", "", "typed"),
        ("max: 3x;\nc: x < 4;", "", "lp_solve"),
        ("max: 3x;\nc: x <= 4; // wood", "", "lp_solve"),
        ("/* one */\n\nmax: 3x;\n\n/* two\n lines */\nc: x <= 4;", "a.txt", "lp_solve"),
        ("max: 3x;\nc: x <= 4;\nint x;", "", "lp_solve"),
        ("max: 3x;\nc: x <= 4;\nc: >= 1;", "", "lp_solve"),
        (LINDO, "", "typed"),
        (LINDO, "a.ltx", "lindo"),
        (LINDO.replace("<=", "<"), "", "lindo"),
        (LINDO, "a.lp", "lp"),
        (LINDO + "FREE X", "a.lp", "lindo"),
        (LINDO + "GIN X", "", "lindo"),
        (LINDO.replace("X + Y <=", "WOOD) X + Y <="), "", "lindo"),
        ("MAX\n3 X\nST\nX < 4\nEND", "", "lp"),
        ("MAX\n3 X\nST\n2) X < 4\nEND", "", "lindo"),
        ("MAX 3X\nSUBJECT TO:\nX < 4", "", "lindo"),
        ("max 3x st x <= 4 x + y <= 5 end", "", "lindo"),
        ("max 3x\nst\nx < 4", "", "typed"),
        ("max 3x\nst\nx, y >= 0\nx < 4\nend", "", "typed"),
        ("\\documentclass{article}\n\\[ \\max x \\]", "a.ltx", "typed"),
        ("max x\nst\nnorm(x, 1) <= 4", "a.ltx", "typed"),
        ("VER\nmax x", "", "typed"),
    ],
)
def test_a_format_is_told_from_those_that_resemble_it(text, name, format):
    assert decode(text.encode(), name)[1] == format


@pytest.mark.parametrize(
    "head",
    [
        *(r"\[", r"\(", "$", "$$", r"\begin{align*}", r"\min", r"\max\quad", r"\displaystyle", r"\textbf{Problem}"),
        *(r"\underset{x}{\max}", r"\operatorname*{minimize}", r"\documentclass[12pt]{article}", r"\noindent", r"\item"),
        *("% from linprog(c, A, b)", "2.", "3)", "4", "Exercise 4", "1. F = 2x → max", "4\n2 x → opt"),
        *("c = [1, 2];", "A = [1 2; 3 4]; % rows\nb = [1\n2];", "variables x, y", "set x = 2"),
    ],
)
def test_latex_numbered_heads_and_data_are_typed_text(head):
    text = f"{head}\nmaximize\n x + y \\\\\nsubject to\n x + y \\le 4 ?\n\\end{{align*}}"
    assert decode(text.encode())[1] == "typed"
    with pytest.raises(InputError) as caught:
        parse(text)
    assert "modelling language" not in caught.value.message


@pytest.mark.parametrize(
    ("marked", "language", "advice"),
    [
        ("# plan\n§set P;\nparam c {P};\nvar x {P};\nmaximize z: sum {p in P} c[p] * x[p];", "AMPL", "glpsol"),
        ("§var x >= 0;\nvar y >= 0;\nmaximize z: 3*x + y;\ns.t. c: x + y <= 4;", "MathProg", "--wlp"),
        ("/* plan */\n§var x; var y;\nmaximize z: x;\nsubject to c: x + y <= 4;\nsolve;\nend;", "MathProg", "--wlp"),
        ("data;\n§param: c d :=\n a 1 2;", "AMPL", "--data"),
        ("n = 2;\n  §cvx_begin sdp\nvariable x(n)\nminimize(x(1))\ncvx_end", "CVX", "SDPA"),
        ("§variable x(3)\nminimize(norm(A*x - b))\nx >= 0", "CVX", "SDPA"),
        ("x = §sdpvar(2, 1);\noptimize([x >= 0], sum(x))", "YALMIP", "savesdpafile"),
        ("f = [1 2];\nx = §linprog(f, [1 1], 4)", "MATLAB", "typed data"),
        ("Variable x(i), z;\nEquation e;\ne.. z §=e= sum(i, x(i));", "GAMS", "convert"),
        ("§MAX = 2*X + 3*Y;\nX + Y <= 4;", "LINGO", "SMPS"),
        ("MODEL:\n! plan;\n§MIN = X;\nX >= 1;\nEND", "LINGO", "SMPS"),
        ("import numpy\n§from pulp import *\np = LpProblem()", "PuLP", "writeLP"),
        ("x = §cp.Variable(2)", "CVXPY", "CentralPath"),
        ("§import pyomo.environ as pyo", "Pyomo", "model.write"),
        ("§using HiGHS, JuMP\n@variable(model, x >= 0)", "JuMP", "write_to_file"),
        ("§from scipy.optimize import linprog\nlinprog([1])", "Python", "ipm.Problem.from_linprog"),
    ],
)
def test_a_script_is_refused_with_its_language_and_a_way_out(marked, language, advice):
    text, before = marked.replace("§", ""), marked.partition("§")[0].split("\n")
    for name in ("", "model.lp"):
        with pytest.raises(InputError) as caught:
            parse(*decode(text.encode(), name)[:2])
        assert language in caught.value.message and advice in caught.value.hint
        assert (caught.value.line, caught.value.column) == (len(before), len(before[-1]) + 1)


def test_a_problem_that_can_be_read_is_never_taken_for_a_script():
    assert parse("title: import pulp; cvx_begin\nmax var; var <= 2").origin.model.variables == ("var",)
