"""Functions from everywhere, with what they take from outside."""

import functools
import importlib
import math as m
import subprocess
import sys
import types
from math import exp as e_to
from math import pi

import definitions
import numpy as np
import pytest

import resum

BETA = 0.25
SCHEME = "WTA"
WEIGHTS = np.array([1, 0.5])
SETTINGS = types.SimpleNamespace(power=1.5, more={"factor": np.float32(2)})


def weight(p, beta=BETA):
    return p.kt * e_to(-beta * abs(p.eta))


def from_the_module(event: resum.Event, *, beta: float = 2 * BETA) -> float:
    """It has a docstring, annotations, a helper, aliases and constants."""
    jet = resum.cluster(event.particles, scheme=SCHEME)[0]
    halves = sum(w * len(h) for w, h in zip(WEIGHTS, event.hemispheres))  # noqa: B905
    extra = SETTINGS.more["factor"] * jet.kt**SETTINGS.power + m.sqrt(pi * BETA) * halves
    return sum(weight(p) + weight(p, beta) for p in event.particles) + float(extra)


def moment(beta):
    def closure(event):
        return sum(p.kt * m.exp(-beta * abs(p.eta)) for p in event.particles) / event.Q

    return closure


def two_closures():
    first, second = moment(0.5), moment(1)
    return lambda event, beta=3: first(event) + beta * second(event)


def angle(p):
    """It has the name of one of the language's functions, which `definitions` uses."""
    return p.theta


def two_modules(event):
    return sum(angle(p) for p in event.particles) + definitions.correlation(event)


def scaled(factor, event):
    return factor * event.tau


class Shape:
    def __init__(self, power):
        self.power = power

    def __call__(self, event):
        return self.part(event) ** self.power

    def part(self, event):
        return event.BT


ON_ONE_LINE = [lambda event: event.tau, lambda event: event.BT, lambda event: 2 * event.BT]
CASES = [
    from_the_module,
    moment(0.5),
    two_closures(),
    two_modules,
    functools.partial(definitions.lund_sum, beta=1),
    functools.partial(scaled, 3),
    Shape(2),
    Shape(2).part,
    *ON_ONE_LINE,
    *[lambda event, n=n: n * event.rho for n in (1, 2)],
]


@pytest.mark.parametrize("function", CASES)
def test_the_compiled_function_is_the_one_that_python_runs(function, events):
    called = [function(resum.Event(event)) for event in events]
    np.testing.assert_allclose(resum.evaluate(function, events), called, rtol=1e-6, atol=1e-13)


def test_outside_numbers_are_parameters_and_are_read_at_each_call(events, monkeypatch):
    assert resum.Observable(moment(0.5)).name == "closure(beta=0.5)"
    changed = resum.evaluate(moment(0.5), events, param={"beta": 1})
    assert changed.tolist() == resum.evaluate(moment(1), events).tolist()
    monkeypatch.setitem(globals(), "BETA", 7)
    assert resum.evaluate(lambda event: BETA * event.Q / event.Q, events[0]) == 7


def test_a_function_with_no_source_says_what_to_do():
    with pytest.raises(resum.SourceError, match="file, a notebook cell.*as a string"):
        resum.predict(eval("lambda event: event.tau"))
    with pytest.raises(resum.SourceError, match="no plain Python function"):
        resum.predict(functools.cache(definitions.broadening))


def test_a_file_that_was_edited_after_its_import_is_refused(tmp_path, monkeypatch):
    file = tmp_path / "edited.py"
    file.write_text("def shape(event):\n    return event.tau + event.BT\n")
    monkeypatch.syspath_prepend(tmp_path)
    shape = importlib.import_module("edited").shape
    file.write_text("def shape(event):\n    return event.tau * event.BT\n")
    with pytest.raises(resum.SourceError, match="import it again"):
        resum.Observable(shape)


def test_a_mistake_is_shown_at_the_users_own_line():
    def misspelt(event):
        # A comment moves the lines.
        return sum(p.ktt for p in event.particles)

    line = misspelt.__code__.co_firstlineno + 2
    with pytest.raises(resum.FormulaError, match=f"test_functions.py, line {line}, in misspelt"):
        resum.Observable(misspelt)


def test_what_cannot_be_compiled_is_named():
    table, array = {1: 2}, np.ones(2)

    @functools.wraps(definitions.broadening)
    def doubled(*arguments):
        return 2 * definitions.broadening(*arguments)

    for function, named in [
        (lambda event: len(table), "`table` is"),
        (lambda event: np.linalg.norm(event.tau), "linalg"),
        (doubled, "decorators"),
        (lambda event: len(2 * array), "NumPy array"),
    ]:
        with pytest.raises(resum.FormulaError, match=named):
            resum.Observable(function)


SCRIPT = """
import resum
from math import sqrt
factor = 3
def helper(p): return sqrt(p.E * p.E)
def shape(event):
    return factor * sum(helper(p) for p in event.particles)
value = resum.evaluate(shape, [(1, 0, 0, 1), (1, 0, 0, -1)])
"""


def test_a_function_of_a_script(tmp_path):
    (tmp_path / "script.py").write_text(SCRIPT + "print(value)")
    assert subprocess.check_output([sys.executable, "script.py"], cwd=tmp_path).strip() == b"6.0"


def test_a_function_of_ipython(tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    again = "def helper(p): return 2 * p.E\nprint(value, resum.evaluate(shape, [(1, 0, 0, 0)]))"
    driver = (
        "from IPython import InteractiveShell\n"
        f"for cell in {[SCRIPT, again]!r}: InteractiveShell.instance().run_cell(cell).raise_error()"
    )
    assert subprocess.check_output([sys.executable, "-c", driver]).strip() == b"6.0 6.0"
