import os
import sys
from math import ceil, log, sqrt

import numpy as np
import plotly.graph_objects as go
import psutil
import pytest
from streamlit.testing.v1 import AppTest

import ipm
from ipm.app.experiments import DirectionComparison, Growth, Measurement, bench, directions, figures, growth, worker
from ipm.app.experiments.measurement import measure, run_until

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


@pytest.mark.parametrize("family", directions.FAMILIES)
def test_a_comparison_starts_infeasible_has_no_corrector_and_stops_at_the_first_small_gap(family):
    problem = directions.FAMILIES[family](5, 0)
    trace = run_until(1e10, problem, "damped", "infeasible", "hkm")
    first, *_, before, last = trace.iterates
    assert (problem.cone.rank, len(problem.b), first.is_feasible, last.is_feasible) == (5, 5, False, True)
    assert last.gap <= first.gap / 1e10 < before.gap
    assert {(step.predictor, step.sigma) for step in trace.steps} == {(None, 0.2)}
    assert Measurement("hkm", family, 5, len(trace.steps), None) in SMALL.measurements()


def test_an_unfinished_run_is_left_out_of_the_mean():
    unfinished = measure("nt", "Max-cut", ipm.solve(ipm.example("textbook"), max_iterations=2), 1e10)
    found = [unfinished, *(Measurement("nt", "Max-cut", 5, steps, None) for steps in (16, 19))]
    assert figures.directions_rows(found)[1]["NT"] == "17.5 (16 to 19)"
    ours, theirs = go.Figure(figures.directions_figure(5, found)).data
    assert (ours.x[0][7], ours.x[1][7], ours.y[7], theirs.y[7]) == ("Max-cut", "NT", 17.5, 16.1)


def test_the_worker_measures_the_same_and_its_results_are_remembered():
    table = bench.Bench()
    *_, report = table.reports(SMALL)
    assert report == bench.Report(tuple(SMALL.measurements()))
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
    assert (list(page.exception), len(page.get("plotly_chart"))) == ([], 1)
    assert page.warning[0].value == bench.BROKEN_OFF
    assert any("17.0 (17 to 17)" in each.value for each in page.markdown)
