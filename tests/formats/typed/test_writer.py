"""Writing a model and reading it again changes nothing."""

from dataclasses import replace

import numpy as np
import pytest

from ipm import Constraint, Model, example_texts
from ipm.cones import Orthant, SecondOrder, Semidefinite
from ipm.formats import parse, write

NAMES = ["x", "y", "xy", "x1", "x_1", "x₁", "x[2]", "x_j", "e", "e1", "E", "i", "é", "cafe\u0301", "cost", "end", "st"]
NAMES += ["max", "inf", "free", "norm", "and", "1", "2x", "a b", "a:b", "x#1", 'say "hi"', "<img src=x>", "$x$", "=1+1"]
NAMES += ["title: x", "ENDATA", "a)(b", "where", "s.t.", "-x", "x, y", "two  spaces", "with", "max_{x}", "1)"]
CONES = [None, Orthant(1), Orthant(1), SecondOrder(2), SecondOrder(3), Semidefinite(1), Semidefinite(3)]
CONES += [Semidefinite(2, hermitian=True)]


def model_of(text):
    return parse(text).origin.model


def numbers_of(model):
    constraints = [(each.cone, each.coefficients.tolist(), each.constant.tolist()) for each in model.constraints]
    return model.variables, model.objective.tolist(), model.constant, model.maximize, model.title, constraints


def names_of(model):
    return [each.name for each in model.constraints]


def random_numbers(random, *shape):
    kinds = [0, 0, 0, 1, -1, random.integers(-9, 9, shape) / 3, random.normal(size=shape), 1e-7, 2.5e17]
    return np.choose(random.integers(len(kinds), size=shape), kinds)


def random_constraint(random, count):
    cone = CONES[random.integers(len(CONES))]
    table = random_numbers(random, count + 1, cone.dimension if cone else 1)
    if isinstance(cone, Semidefinite):
        table *= np.where(cone.identity == 1, 1, np.sqrt(2))  # as packing does
    return Constraint(str(random.choice([*NAMES, *[""] * 40])), cone, table[1:].T, table[0])


@pytest.mark.parametrize("seed", range(10))
def test_random_models(seed):
    random = np.random.default_rng(seed)
    for _ in range(15):
        names = tuple(random.choice(NAMES, random.integers(1, 6), replace=False).tolist())
        constraints = tuple(random_constraint(random, len(names)) for _ in range(random.integers(6)))
        *costs, constant = random_numbers(random, len(names) + 1)
        model = Model(names, np.array(costs), constraints, bool(seed % 2), constant, str(random.choice(["", *NAMES])))
        once = model_of(write(model))
        twice = model_of(write(once))
        assert numbers_of(model) == numbers_of(once) == numbers_of(twice), write(model)
        assert all(old in ("", new) for old, new in zip(names_of(model), names_of(once), strict=True))
        assert names_of(once) == names_of(twice), write(model)


@pytest.mark.parametrize("name", example_texts())
def test_examples(name):
    model = model_of(example_texts()[name])
    again = model_of(write(model))
    assert (numbers_of(again), names_of(again)) == (numbers_of(model), names_of(model))


BLACKBOARD = """Wood shop
maximize 3x + 5y - 1
subject to
  wood: 3x + 2y <= 18
  2*x <= y + 1/3
  x, y >= 0
  norm(x - 1, y) <= 6
  [[1, x/4], [x/4, y]] >> 0
"""


def test_text_stays_as_its_user_wrote_it():
    assert write(model_of(BLACKBOARD)) == BLACKBOARD


def test_moved_constraints_are_written_with_their_new_numbers():
    model = model_of("max x + y\nwood: x + 2y <= 8\ny - x >= -1\nx <= 4")
    moved = tuple(replace(each, constant=each.constant + 0.5) for each in model.constraints)
    text = write(replace(model, constraints=moved, objective=np.array([0, 1 / 3])))
    assert text == "maximize 0x + 1/3 y\nsubject to\n  wood: x + 2y <= 8.5\n  -x + y >= -1.5\n  x <= 4.5\n"


def test_names_from_a_file_survive():
    model = model_of(
        "\\ file\nmin\n y(1) + 2 x.a\nst\n x.a - y(1) >= 1\n -x.a <= 3\n c#1: y(1) = 0.3333333333333333\nend"
    )
    again = model_of(write(model))
    assert (numbers_of(again), names_of(again)) == (numbers_of(model), names_of(model))
