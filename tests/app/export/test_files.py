"""A run as a table."""

import csv

import numpy as np

from app_support import reply_to
from scenes import TOLERANCE, Scene, near
from truth import SYMBOLS


def test_the_csv_holds_each_iterates_numbers():
    fields = {"example": "production", "start": "embedding", "tolerance": TOLERANCE}
    scene, rows = Scene(**fields), csv.DictReader(reply_to(export="csv", **fields)["file"].splitlines())
    for row, at, step in zip(rows, scene.iterates, (None, *scene.trace.steps), strict=True):
        expected = {"mu": at.mu, "gap": at.gap, "objective": at.z @ [3, 5], "doors": at.z[0], "windows": at.z[1]}
        expected |= {"primal_residual": at.residuals[0], "dual_residual": at.residuals[1]}
        expected |= {"tau": at.point.state.x[-1], "kappa": at.point.state.s[-1]}
        expected |= {name: at.measure(name) for name in SYMBOLS}
        expected |= {f"lambda_{k}": value for k, value in enumerate(np.sort(at.values), 1)}
        expected |= {"sigma": step.sigma, "t": step.length} if step else {}
        assert [float(row[name]) for name in expected] == near(list(expected.values()))


def test_a_name_cannot_become_a_formula_in_a_spreadsheet():
    table = reply_to(export="csv", text='min "=1+1" + "@b"\n"=1+1", "@b" >= 1')["file"]
    assert ",'=1+1,'@b," in table.splitlines()[0]
