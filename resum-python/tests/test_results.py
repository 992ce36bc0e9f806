"""Results, data and models."""

import copy
import io
import pickle
import subprocess
import sys

import boost_histogram as bh
import numpy as np
import pandas as pd
import pytest
from iminuit import Minuit
from matplotlib.figure import Figure

import resum

EDGES = np.array([0.06, 0.08, 0.1, 0.14, 0.2, 0.25])


@pytest.fixture(scope="module")
def truth(table):
    return resum.predict(table=table, bins=EDGES, match="log-r", alphas=0.125, q=91.2).value


@pytest.fixture(scope="module")
def comparison(table, truth):
    return resum.compare(table=table, data=(EDGES, truth, 0.01 * truth), q=91.2)


def test_attributes_and_pandas_hold_the_csv(table):
    curve = resum.predict(table=table, v=np.array([0.05, 0.1]), band=True)
    frame = pd.read_csv(io.StringIO(curve.to_csv()), comment="#", dtype=str)
    assert list(frame) == list(curve.to_pandas()) == curve.columns
    for name in set(frame) - {"reliability", "warnings"}:
        printed = [float(cell) for cell in frame[name]]
        assert getattr(curve, name).tolist() == curve.to_pandas()[name].tolist() == printed
    assert curve.lambda_ is curve["lambda"]
    assert curve.settings["alphas"] == 0.118
    with pytest.raises(AttributeError, match="only v, sigma"):
        _ = curve.sigmas


def test_results_show_themselves(table, comparison):
    assert "<img" in comparison._repr_html_()
    assert "<td>G12</td>" in resum.expand(table=table)._repr_html_()
    assert "&lt;" in resum.fixed_order("tau if tau < 1 else 0", power=1)._repr_html_()
    assert "prediction" in repr(comparison)


@pytest.mark.filterwarnings("ignore::resum.ResumWarning")
def test_a_result_draws_onto_axes(comparison, table):
    figure = Figure()
    ax, ratio_ax = figure.subplots(2)
    assert comparison.plot(ax, ratio_ax, color="black") is ax
    assert ax.lines[0].get_ydata()[::2].tolist() == comparison.prediction.tolist()
    np.testing.assert_allclose(ratio_ax.lines[0].get_ydata()[::2], comparison.ratio)
    resum.predict(table=table, band=True).plot(ax, all_orders=True)
    resum.transfer(table=table).plot(figure.add_subplot())
    figure.savefig(io.BytesIO(), format="svg")


def test_every_form_of_data_gives_the_same_fit(table, truth, tmp_path):
    errors = 0.01 * truth
    weighted = bh.Histogram(bh.axis.Variable(EDGES), storage=bh.storage.Weight())
    weighted[...] = np.stack([truth, errors**2], axis=-1)
    frame = pd.DataFrame({"low": EDGES[:-1], "high": EDGES[1:], "value": truth, "error": errors})
    frame.to_csv(tmp_path / "data.csv", index=False)
    forms = [
        (EDGES, truth, errors),
        (EDGES[::-1], truth[::-1], [errors[::-1], errors[::-1]]),
        weighted,
        frame,
        [tmp_path / "data.csv"],
    ]
    fits = [resum.fit(table=table, data=data, q=91.2, range=(0.06, None)) for data in forms]
    covariance = np.diag(errors**2)
    fits.append(
        resum.fit(table=table, data=(EDGES, truth), q=91.2, range="0:1", covariance=covariance)
    )
    for fit in fits:
        assert (fit.alphas, fit.ndf) == (pytest.approx(0.125, abs=1e-6), 4)
        assert fit.alphas_err == pytest.approx(fits[0].alphas_error_experimental, rel=1e-6)


@pytest.mark.filterwarnings("ignore::resum.DataWarning")
def test_counts_of_events_are_normalised_with_their_overflow(table):
    counts = bh.Histogram(bh.axis.Regular(2, 0.1, 0.2)).fill([0.01] * 80 + [0.12] * 16 + [0.17] * 4)
    with pytest.warns(resum.ResumNote, match="counts"):
        comparison = resum.compare(table=table, data=counts, q=91.2)
    np.testing.assert_allclose([comparison.data, comparison.data_err], [[3.2, 0.8], [0.8, 0.4]])


def test_hadronisation_factors_multiply_the_prediction(table, truth, comparison):
    factors = (EDGES, np.full(5, 1.1))
    data = resum.Histogram(EDGES, truth, 0.01 * truth, q=91.2)
    hadrons = resum.compare(table=table, data=data, hadronisation=factors)
    np.testing.assert_allclose(hadrons.prediction, 1.1 * comparison.prediction)


@pytest.mark.filterwarnings("ignore::resum.PrecisionWarning")
def test_a_model_gives_the_bits_of_predict(table, nlo):
    shared, v = {"table": table, "fixed_order": nlo}, [0.05, 0.1, 0.2]
    model = resum.Model(omega=0.1, **shared)
    sigma, errors = model.sigma(v, [[0.11], [0.12]], q=200, omega=0.3, mu_r=2, error=True)
    curve = resum.predict(v=v, alphas=0.12, q=200, omega=0.3, mu_r=2, **shared)
    assert (sigma[1].tolist(), errors[1].tolist()) == ([*curve.sigma], [*curve.sigma_err])
    assert (sigma[0] > sigma[1]).all()
    assert model.dsigma_dv(0.1) == resum.predict(v=0.1, omega=0.1, **shared).dsigma_dv[0]
    assert model.bins(v).tolist() == resum.predict(bins=v, omega=0.1, **shared).value.tolist()


def test_a_model_warns_and_refuses(table):
    model = resum.Model(table=table)
    with pytest.warns(resum.RangeWarning, match="v = 0.45"):
        model.sigma([0.1, 0.45])
    for call, message in [
        (lambda: model.sigma(1e-9), "smallest"),
        (lambda: model.bins([1e-9, 0.1]), "bin "),
        (lambda: model.sigma(np.nan), "NaN"),
        (lambda: model.sigma(0.1, np.nan), "NaN"),
        (lambda: model.sigma(0.1, omega=0.3), "no shift"),
        (lambda: model.sigma([0.1, 0.2], [0.1, 0.11, 0.12]), "broadcast"),
    ]:
        with pytest.raises(resum.InputError, match=message):
            call()


def test_iminuit_finds_what_fit_finds(table, truth):
    data, errors = truth * np.array([1.01, 0.99, 1, 1.02, 0.98]), 0.01 * truth
    model = resum.Model(table=table, match="log-r", q=91.2)
    minuit = Minuit(
        lambda alphas: (((model.bins(EDGES, alphas) - data) / errors) ** 2).sum(), 0.118
    )
    minuit.migrad()
    fit = resum.fit(table=table, data=(EDGES, data, errors), q=91.2, range=(0, 1))
    assert minuit.values[0] == pytest.approx(fit.alphas, abs=0.05 * fit.alphas_err)
    assert minuit.errors[0] == pytest.approx(fit.alphas_err, rel=0.02)


@pytest.mark.filterwarnings("ignore::resum.ResumWarning")
def test_objects_pickle(table, nlo, truth, comparison, events):
    def again(thing):
        return copy.deepcopy(pickle.loads(pickle.dumps(thing)))

    data = resum.Histogram(EDGES, truth, 0.01 * truth, q=91.2)
    curve = resum.predict(table=table, v=[0.1, 0.45])
    tasks = [resum.verify, resum.expand, resum.transfer, resum.moments, resum.analyse]
    results = [table, nlo, comparison, curve, resum.list(), *(task(table=table) for task in tasks)]
    for result in [*results, resum.fit(table=table, data=again(data), range=(0, 1))]:
        assert again(result).to_csv() == result.to_csv()
        assert again(result)._repr_html_() == result._repr_html_()
    assert [(type(m), m.word) for m in again(curve).messages] == [
        (type(m), m.word) for m in curve.messages
    ]
    assert again(comparison).figure(True).to_svg() == again(comparison.figure(True)).to_svg()
    assert again(comparison).to_yoda() == comparison.to_yoda()
    for given in ["angularity:0.5", "lund-max:1", lambda event: event.tau]:
        observable = resum.Observable(given)
        assert again(observable).name == observable.name
        assert resum.evaluate(again(observable), events[-1]) == resum.evaluate(given, events[-1])
    assert again(resum.Event(events[-1])).y3 == resum.Event(events[-1]).y3
    model = resum.Model("thrust", events=256, nlo=True, nlo_events=2**16, omega=0.2)
    assert again(model).sigma(0.1, 0.12, error=True) == model.sigma(0.1, 0.12, error=True)
    assert again(model.fixed_order).B.tolist() == model.fixed_order.B.tolist()


def test_numpy_is_all_that_is_needed():
    script = """
import sys
sys.modules.update(dict.fromkeys(["pandas", "matplotlib", "awkward", "typing_extensions"]))
import resum
curve = resum.predict("thrust", v=[0.05, 0.1], events=256)
assert "<img" in curve._repr_html_()
curve.to_pandas()
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stderr.endswith("ImportError: to_pandas() needs pandas: pip install pandas\n")
