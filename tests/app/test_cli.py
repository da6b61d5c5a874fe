import json
import re
import socket
import subprocess
import sys
import tomllib

import pytest

import ipm
from ipm.app.cli import main
from ipm.app.server.serve import CONFIG, _free_port

from support import ROOT


def run(capsys, *arguments):
    code = main([str(each) for each in arguments])
    return code, *capsys.readouterr()


def test_solve_prints_a_row_for_each_iterate_and_the_answer(capsys):
    code, out, err = run(capsys, "solve", "production", "--method", "long-step", "--sigma", "0.2")
    trace = ipm.solve(ipm.example("production"), "long-step", sigma=0.2)
    assert (code, err) == (0, "")
    assert len(re.findall(r"^ +\d+  (?:start|long) ", out, re.MULTILINE)) == len(trace.iterates)
    assert float(re.search(r"objective: (\S+)", out)[1]) == pytest.approx(36)


def test_solve_starts_by_name_and_gives_slacks_and_shadow_prices(capsys):
    _, out, _ = run(capsys, "solve", "production", "--start", "doors=1, windows=2")
    table = [re.split(" {2,}", line.strip()) for line in out.splitlines()[-6:-2]]
    rows = [["frames", "2", "0"], ["carpentry", "0", "1.5"], ["glazing", "0", "1"]]
    assert table == [["constraint", "slack", "shadow price"], *rows]
    record = json.loads(run(capsys, "solve", "production", "--start", "doors=1,windows=2", "--json")[1])
    assert record["iterates"][0]["variables"] == pytest.approx({"doors": 1, "windows": 2})
    assert (record["duals"]["carpentry"], record["slacks"]["frames"]) == pytest.approx((1.5, 2))
    assert "shadow price (an estimate)" in run(capsys, "solve", "production", "--max-iterations", "1")[1]


@pytest.mark.parametrize("start", ["doors=1,windows", "doors=,windows=1", "doors=one"])
def test_a_start_that_is_not_names_and_numbers_is_refused(capsys, start):
    with pytest.raises(SystemExit, match="2"):
        main(["solve", "production", "--start", start])
    assert re.search("a name and a value|must be a number", capsys.readouterr().err)


@pytest.mark.parametrize(
    ("name", "status"), [("elliptope", "optimal"), ("unbounded", "dual_infeasible"), ("sturm-4.2", "ill_posed")]
)
def test_json_is_strict_and_any_finished_run_exits_with_0(capsys, name, status):
    code, out, _ = run(capsys, "solve", name, "--json")
    record = json.loads(out, parse_constant=pytest.fail)
    assert (code, record["format"], record["status"]) == (0, 1, status)
    assert {"objective", "variables"} <= record.keys()
    assert {"mu", "eigenvalues", "measures"} <= record["iterates"][0].keys()


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["solve", "textbok"], "Did you mean textbook"),
        (["solve", "missing.mps"], "missing.mps: There is no such file"),
        (["solve", "textbook", "--method", "simplex"], "no method called 'simplex'"),
        (["solve", "textbook", "--tolerance", "nan"], "tolerance is nan"),
        (["solve", "textbook", "--direction", "primal"], "needs sigma > 0"),
        (["export", "textbook", "-o", "page.pdf"], "html, csv, json"),
        (["export", "textbook", "-o", "no/such/folder.html"], "cannot be written"),
        (["export", "textbook", "-o", "page.html", "--views", "gaps"], "Did you mean gap"),
        (["--lessons", "no/such/folder"], "There is no folder"),
    ],
)
def test_bad_input_exits_with_2_and_says_why(capsys, arguments, words):
    code, out, err = run(capsys, *arguments)
    assert (code, out) == (2, "")
    assert words in err


def test_a_mistake_in_a_file_is_placed(capsys, tmp_path):
    (file := tmp_path / "homework.txt").write_text("min x\nx < 1")
    assert "homework.txt, line 2, column 3" in run(capsys, "solve", file)[2]


def test_a_saved_trace_can_be_exported_again(capsys, tmp_path):
    assert run(capsys, "export", "lens", "--method", "superlinear", "-o", tmp_path / "run.json")[0] == 0
    assert run(capsys, "export", tmp_path / "run.json", "-o", tmp_path / "run.HTML")[0] == 0
    assert "Step 1, predictor" in (tmp_path / "run.HTML").read_text("utf-8")


def test_solve_does_not_load_streamlit_and_the_core_does_not_load_the_application():
    script = (
        "import sys, ipm, ipm.geometry, ipm.models; assert 'ipm.app' not in sys.modules;"
        "from ipm.app.cli import main; main(['solve', 'textbook']); assert 'streamlit' not in sys.modules"
    )
    subprocess.run([sys.executable, "-P", "-c", script], check=True, capture_output=True)


def test_a_port_in_use_gets_a_message_or_the_next_port(capsys, monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        code, _, err = run(capsys, "--port", port)
        monkeypatch.setattr("ipm.app.server.serve.FIRST_PORT", port)
        assert _free_port("127.0.0.1", None) > port
    assert code == 2
    assert f"Port {port} on 127.0.0.1 cannot be used: " in err


def test_streamlit_run_is_configured_as_the_command_is():
    configured = tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text())
    for name in CONFIG.keys() - {"server.headless", "logger.hideWelcomeMessage"}:
        value = configured
        for part in name.split("."):
            value = value[part]
        assert value == CONFIG[name]


def test_regularize_prints_both_sides_and_solves_the_reduced_problem(capsys):
    code, out, _ = run(capsys, "solve", "sturm-4.6", "--regularize", "--method", "long-step")
    assert code == 0 and "long-step, direction nt, start center" in out and "status: optimal" in out
    assert "primal: weakly feasible; orders 4 -> 3 -> 2; value 1, attained" in out
    assert "dual: weakly feasible; orders 4 -> 3 -> 2; value 0, attained" in out
    record = json.loads(run(capsys, "solve", "sturm-4.5", "--regularize", "--json")[1])
    found = record["regularization"]
    assert (found["primal"]["value"], found["dual"]["value"], found["dual"]["value_text"]) == (0, None, "-inf")
    assert record["objective"] == pytest.approx(0, abs=1e-7) == ipm.solve(ipm.parse(found["problem"])).objective


def test_regularize_says_undecided_and_states_its_limit(capsys, tmp_path):
    (file := tmp_path / "problem.txt").write_text("min x; norm(x, y) <= 1; x + y >= 1.4142135623730951")
    code, out, _ = run(capsys, "solve", file, "--regularize")
    assert code == 0 and "primal: undecided" in out and "the problem as it was given" in out
    file.write_text("min x0\n" + "\n".join(f"x{k} >= 0" for k in range(40)))
    code, _, err = run(capsys, "solve", file, "--regularize")
    assert code == 2 and "40 entries in x, and the limit is 36" in err


def test_weights_are_a_list(capsys):
    out = run(capsys, "solve", "optimal-edge", "--method", "target-following", "--weights", "1,2,3,4,5")[1]
    assert "x1 = 1.535801" in out
