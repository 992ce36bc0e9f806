"""Errors are ordinary exceptions, and doubts are ordinary warnings."""

import pickle
import warnings

import pytest

import resum

CASES = [
    (lambda: resum.predict("trust"), ValueError, r"thrust.*resum\.list\(\)"),
    (lambda: resum.predict("sum(p.kt for p in"), resum.FormulaError, "line 1"),
    (lambda: resum.predict("y3-jade"), resum.NotResummableError, "jade"),
    (lambda: resum.predict(), resum.InputError, "which observable"),
    (lambda: resum.predict(0.1), TypeError, "a name, a formula or a function"),
    (lambda: resum.predict("thrust", alpha_s=0.1), TypeError, "Did you mean 'alphas'"),
    (lambda: resum.expand("thrust", nlo=True), TypeError, "no keyword 'nlo'"),
    (lambda: resum.predict("thrust", v=[]), ValueError, "v must be"),
    (lambda: resum.predict("thrust", v="0.1"), TypeError, "v must be numbers"),
    (lambda: resum.predict("thrust", v=[[0.1]]), ValueError, "flat list"),
    (lambda: resum.predict("thrust", v=-1), resum.InputError, "-1"),
    (lambda: resum.predict("thrust", q=[91, 200]), TypeError, "q must be a number"),
    (lambda: resum.predict("thrust", events=-1), ValueError, "events must be a whole"),
    (lambda: resum.predict("thrust", events=1, precision=1), ValueError, "`precision` or `events`"),
    (lambda: resum.predict("thrust", match="r"), ValueError, "match is one of 'log-r'"),
    (lambda: resum.predict("thrust", nlo="no"), TypeError, "True or False"),
    (lambda: resum.predict("thrust", nlo_events=10), ValueError, "`nlo_events` needs `nlo`"),
    (lambda: resum.predict("thrust", threads=0), ValueError, "threads"),
    (lambda: resum.predict("thrust", plot="figure.doc"), ValueError, "doc"),
    (lambda: resum.predict("thrust", param={"x": 1}), ValueError, "`param` is for formulas"),
    (lambda: resum.predict("missing.py"), FileNotFoundError, "missing.py"),
    (lambda: resum.load("missing.json"), FileNotFoundError, "missing.json"),
    (lambda: resum.compare("thrust", "missing.csv"), FileNotFoundError, "missing.csv"),
    (lambda: resum.table("thrust", events=64, output="missing/t"), FileNotFoundError, "missing"),
    (lambda: resum.compare("thrust"), TypeError, "data must be a path"),
    (lambda: resum.Histogram([0, 1, 2, 3], [1]), ValueError, "need 2 edges"),
    (lambda: resum.Histogram([0, 1], [1], [-1]), ValueError, "an error is -1"),
    (lambda: resum.table("thrust", shard=(3, 2)), ValueError, "3"),
    (lambda: resum.table("thrust", shards=2), ValueError, "`executor`"),
    (resum._native.panic_in_a_task, resum.InternalError, "as asked"),
]


@pytest.mark.parametrize(("call", "kind", "message"), CASES)
def test_an_error_names_its_cause_and_pickles(call, kind, message):
    with pytest.raises(kind, match=message) as caught:
        call()
    assert isinstance(caught.value, resum.ResumError | TypeError)
    again = pickle.loads(pickle.dumps(caught.value))
    assert (type(again), str(again)) == (caught.type, str(caught.value))


def test_saving_spares_other_files(table, tmp_path):
    (tmp_path / "thesis.tex").write_text("years of work")
    with pytest.raises(OSError, match="`force`"):
        table.save(tmp_path / "thesis.tex")
    assert (tmp_path / "thesis.tex").read_text() == "years of work"


def test_a_warning_has_a_category_and_points_at_the_callers_line(table):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        curve = resum.predict(table=table, v=[0.05, 0.45])
    [found] = [warning for warning in caught if "v = 0.45" in str(warning.message)][:1]
    assert (found.category, found.filename) == (resum.RangeWarning, __file__)
    assert found.message in curve.messages
    assert found.message.word in curve.warnings[1]
