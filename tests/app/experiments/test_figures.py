"""The experiments' figures and tables, for measurements whose means and exponents are known."""

import numpy as np

from ipm.app.experiments import Growth, Measurement, figures

from scenes import near, the

SIZES = np.array([4, 8, 16])
GROWING = [  # on average 3n steps, against a bound of 10 n^2
    Measurement("long-step", "Random LP", n, factor * n, 10 * n**2) for n in SIZES.tolist() for factor in (2, 4)
]


def curve(name, side):
    drawn = figures.growth_figure(Growth(16, 2), GROWING)["data"]
    found = the([each for each in drawn if (each["name"], each["xaxis"]) == (name, side)], name)
    return np.array([found["x"], found["y"]])


def test_the_measured_means_are_on_the_left_and_the_bounds_on_the_right():
    layout = figures.growth_figure(Growth(16, 2), GROWING)["layout"]
    assert curve("Long step", "x") == near([SIZES, 3 * SIZES])
    assert curve("Long step", "x2") == near([SIZES, 10 * SIZES**2])
    for heading, word, axis in zip(layout["annotations"], ("Measured", "Worst case"), ("xaxis", "xaxis2"), strict=True):
        assert word in heading["text"] and layout[axis]["domain"][0] < heading["x"] < layout[axis]["domain"][1]


def test_the_guides_have_the_slopes_that_name_them():
    for name, slope in (("slope of √n", 0.5), ("slope of n", 1)):
        across, up = np.diff(np.log(curve(name, "x")))
        assert up / across == near(slope)


def test_the_table_gives_the_last_means_and_both_exponents():
    assert figures.growth_rows(GROWING) == [
        {
            "method": "Long step",
            "largest n": "16",
            "steps there": "48.0",
            "worst case there": "2,560",
            "p, measured": "1.00",
            "p, worst case": "2.00",
        }
    ]
