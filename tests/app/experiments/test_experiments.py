import os
import sys
from itertools import product
from math import ceil, log, sqrt

import numpy as np
import plotly.graph_objects as go
import psutil
import pytest
from streamlit.testing.v1 import AppTest

import ipm
from ipm.app.experiments import (
    BarrierTrade,
    DirectionComparison,
    Growth,
    Measurement,
    _barrier,
    bench,
    directions,
    figures,
    growth,
    worker,
)
from ipm.app.experiments.measurement import measure, run_until
from ipm.cones import Orthant
from ipm.models.generators import random_problem

SMALL, LONG = DirectionComparison(5, 1), DirectionComparison(50, 10)


def workers():
    return [each for each in psutil.Process().children() if "ipm.app.experiments.worker" in each.cmdline()]


@pytest.fixture
def instant_worker(monkeypatch):
    """Stands in for the worker: writes so many measurements and then half of another, or nothing more."""

    def install(count, ending=""):
        lines = '["nt", "Max-cut", 5, 17, null]\n' * count + ending
        monkeypatch.setattr(bench, "command_for", lambda _: [sys.executable, "-S", "-c", f"print({lines!r}, end='')"])

    return install


def test_growth_counts_every_method_and_stays_within_the_bounds():
    experiment = Growth(16, 1)
    found = list(experiment.measurements())
    assert (len(found), experiment.sizes) == (experiment.runs, [4, 8, 16])
    assert all(each.steps <= (each.bound or np.inf) for each in found)
    short = growth.curve_of("short-step", found)
    exact = [ceil(log(1e6) / log(1 + 1 / sqrt(2 * n))) for n in (4, 8, 16)]
    assert short.steps.tolist() == short.bounds.tolist() == exact
    assert np.isnan(growth.curve_of("mehrotra", found).bounds).all()
    for part in (found[:1], found):
        go.Figure(figures.growth_figure(experiment, part))
    assert [row["method"] for row in figures.growth_rows(found)] == [each.title for each in ipm.METHODS.values()]


def test_the_exponent_is_that_of_a_power_law():
    sizes = np.array([4.0, 16, 64])
    assert growth.exponent(sizes, np.array([6, np.nan, 24])) == pytest.approx(0.5)
    assert np.isnan(growth.exponent(sizes[:1], sizes[:1]))


@pytest.fixture(scope="module")
def measured():
    return tuple(SMALL.measurements())


@pytest.mark.parametrize("family", directions.FAMILIES)
def test_a_comparison_starts_infeasible_has_no_corrector_and_stops_at_the_first_small_gap(family, measured):
    problem = directions.FAMILIES[family](5, 0)
    trace = run_until(1e10, problem, "damped", "infeasible", "hkm")
    first, *_, before, last = trace.iterates
    assert (first.is_feasible, last.is_feasible) == (False, True)
    assert last.gap <= first.gap / 1e10 < before.gap
    assert {(step.predictor, step.sigma) for step in trace.steps} == {(None, 0.2)}
    assert Measurement("hkm", family, problem.cone.rank, len(trace.steps), None) in measured


def test_every_direction_is_run_on_every_set_unless_it_is_too_large(measured, monkeypatch):
    every = set(product(directions.FAMILIES, directions.DIRECTIONS))
    assert ({(each.family, each.series) for each in measured}, len(measured), SMALL.runs) == (every, 48, 48)
    monkeypatch.setattr("ipm.problems.limits.DENSE_DIRECTION_DIMENSION", 9)  # at size 2, sets 2 and 3 have 10 entries
    limited = DirectionComparison(2, 1)
    run = {(each.family, each.series) for each in limited.measurements()}
    large = ("Norm minimisation", "Matrix Chebyshev", "Log Chebyshev", "Complex Chebyshev")
    assert (every - run, limited.runs) == ({(family, "aho") for family in large}, 44)


def test_an_unfinished_run_is_left_out_of_the_mean():
    unfinished = measure("nt", "Max-cut", ipm.solve(ipm.example("textbook"), max_iterations=2), 1e10)
    found = [unfinished, *(Measurement("nt", "Max-cut", 5, steps, None) for steps in (16, 19))]
    assert figures.directions_rows(found)[3]["NT"] == "17.5* (16 to 19)"


def test_the_worker_measures_the_same_and_its_results_are_remembered(measured):
    table = bench.Bench()
    *_, report = table.reports(SMALL)
    assert report == bench.Report(measured)
    assert list(table.reports(SMALL)) == [report]


def test_the_worker_lowers_its_priority_and_keeps_to_one_thread(monkeypatch):
    calls = []
    monkeypatch.setattr(os, "nice", calls.append, raising=False)
    monkeypatch.setattr(worker, "threadpool_limits", calls.append)
    worker.main(*worker.command_for(SMALL)[-2:])
    assert calls == [19, 1]


def test_experiments_take_turns_and_leaving_stops_the_work():
    table = bench.Bench()
    first, second = table.reports(LONG), table.reports(SMALL)
    assert (next(first).is_waiting, next(second).is_waiting, len(workers())) == (False, True, 1)
    first.close()
    assert (workers(), table.remembered(LONG), next(second).is_waiting) == ([], (), False)
    second.close()


def test_a_worker_that_dies_or_overruns_gives_a_sentence_and_is_not_remembered(instant_worker, monkeypatch):
    table = bench.Bench()
    instant_worker(3, '["nt", "Ma')
    *_, last = table.reports(SMALL)
    assert (len(last.found), last.failure) == (3, bench.BROKEN_OFF)
    monkeypatch.setattr(bench, "BUDGET", 0.0)
    assert [report.failure for report in table.reports(SMALL)] == [bench.OUT_OF_TIME]
    assert not table.remembered(SMALL)


def test_the_oldest_result_is_forgotten(instant_worker, monkeypatch):
    table, experiments = bench.Bench(), [DirectionComparison(n, 1) for n in (5, 6, 7)]
    monkeypatch.setattr(bench, "MOST_REMEMBERED", 2)
    instant_worker(SMALL.runs)
    for experiment in experiments:
        list(table.reports(experiment))
    assert [bool(table.remembered(each)) for each in experiments] == [False, True, True]


def test_the_page_offers_the_papers_size_and_shows_results_and_failures(instant_worker):
    page = AppTest.from_string("from ipm.app.pages.experiments import experiments_page\nexperiments_page()")
    page.run(timeout=60).radio[0].set_value("Directions compared").run()
    assert not page.get("plotly_chart")
    page.select_slider[0].set_value(50)
    instant_worker(3)
    page.button[0].click().run(timeout=60)
    assert (list(page.exception), len(page.get("plotly_chart"))) == ([], 4)
    assert page.warning[0].value == bench.BROKEN_OFF
    text = "\n".join(each.value for each in page.markdown)
    assert "| **4. Max-cut** | – | – | 17.0 (17 to 17) | – | – | – |\n| Table 2 | 15.4 | 17.7 | 16.1 | 16.0 |" in text
    assert "| **2. Norm minimisation** | (too large) | – |" in text
    assert "| 7. Log Chebyshev | 300, 51 | 300, 51 | The best fit" in text
    assert "AHO is not run on Norm minimisation or Matrix Chebyshev**" in page.caption[0].value


def test_a_larger_factor_trades_centrings_for_newton_steps_within_each():
    experiment = BarrierTrade(10, 1)
    found = list(experiment.measurements())
    total, outer, inner = (np.array(curve.y) for curve in go.Figure(figures._trade_figure(found)).data)
    problem = random_problem(Orthant(10), 5, 0)
    goal = 1e-6 * max(1, abs(ipm.solve(problem).objective))
    assert outer.tolist() == [ceil(log(10 / goal) / log(factor)) for factor in _barrier.FACTORS]
    assert total.tolist() == [each.steps for each in found] and inner == pytest.approx(total / outer)
    assert len(found) == experiment.runs and inner[-1] > 2 * inner[0] and total[0] > 3 * total.min()
    assert figures._trade_rows(found)[0]["centrings (outer)"] == f"{outer[0]:g}"


def test_the_page_runs_the_barrier_methods_trade():
    page = AppTest.from_string("from ipm.app.pages.experiments import experiments_page\nexperiments_page()")
    page.run(timeout=60).radio[0].set_value("Outer against inner steps").run()
    page.select_slider[0].set_value(10)
    page.slider[0].set_value(1)
    page.button[0].click().run(timeout=60)
    assert (list(page.exception), len(page.get("plotly_chart"))) == ([], 1)
    last = figures._trade_rows(list(BarrierTrade(10, 1).measurements()))[-1]
    assert any(each.value.endswith(f"| {' | '.join(last.values())} |") for each in page.markdown)
