"""Hadronisation factors from Pythia for any observable, and a comparison with data that uses them.

    pip install --only-binary :all: pythia8mc
    python hadronisation.py ALEPH_2004_S5765862.yoda
    python hadronisation.py mine.csv --observable mine.py --q 189

The factor of a bin is the number of Pythia's events that lie in it as hadrons, over the number that
lie in it as partons, after the shower. Pythia's partons are not those of an NNLL prediction, so the
factors are a model: compare tunes or generators to see how much they can be trusted.
"""

import argparse
from typing import Any

import numpy as np
import pythia8mc
from numpy.typing import NDArray

import resum

Array = NDArray[np.float64]

BATCH = 5000


def generator(q: float, seed: int) -> Any:
    """e+e- → hadrons through γ*/Z, with no initial-state radiation, which stops at the partons."""
    pythia = pythia8mc.Pythia("", False)
    for setting in [
        "Print:quiet = on",
        "Beams:idA = 11",
        "Beams:idB = -11",
        f"Beams:eCM = {q}",
        "PDF:lepton = off",
        "WeakSingleBoson:ffbar2gmZ = on",
        "23:onMode = off",
        "23:onIfAny = 1 2 3 4 5",
        "HadronLevel:all = off",
        "Random:setSeed = on",
        f"Random:seed = {seed}",
    ]:
        pythia.readString(setting)
    if not pythia.init():
        raise RuntimeError("Pythia could not start")
    return pythia


def final_state(pythia: Any) -> Array:
    """(E, px, py, pz) of each particle."""
    particles = (pythia.event[i] for i in range(pythia.event.size()))
    return np.array([(p.e(), p.px(), p.py(), p.pz()) for p in particles if p.isFinal()])


def measure(observable: resum.Observable, pythia: Any, events: int) -> tuple[Array, Array]:
    """The observable on the same events, before and after hadronisation."""
    before, after = [], []
    for start in range(0, events, BATCH):
        partons: list[Array] = []
        hadrons = []
        while len(partons) < min(BATCH, events - start):
            if pythia.next():
                showered = final_state(pythia)
                if pythia.forceHadronLevel():
                    partons.append(showered)
                    hadrons.append(final_state(pythia))
        before.append(resum.evaluate(observable, partons))
        after.append(resum.evaluate(observable, hadrons))
    return np.concatenate(before), np.concatenate(after)


def factors(before: Array, after: Array, low: Array, high: Array) -> resum.Histogram:
    """Hadron level over parton level. A bin with too few events has no factor."""
    ratios, errors = np.full((2, len(low)), np.nan)
    for i in range(len(low)):
        was_in, is_in = ((low[i] <= v) & (v < high[i]) for v in (before, after))
        partons, hadrons = int(was_in.sum()), int(is_in.sum())
        if min(partons, hadrons) >= 10:
            ratios[i] = hadrons / partons
            # An event that stays in the bin counts in both, and its fluctuation cancels.
            errors[i] = ratios[i] * np.sqrt((was_in != is_in).sum() / (partons * hadrons))
    return resum.Histogram(np.stack([low, high], axis=1), ratios, errors, name="Pythia")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("data", help="the measured distribution, in bins of the observable itself")
    parser.add_argument("--observable", default="total-broadening")
    parser.add_argument("--q", type=float, default=91.2)
    parser.add_argument("--events", type=int, default=50_000, help="Pythia's")
    parser.add_argument("--seed", type=int, default=1, help="Pythia's")
    parser.add_argument("--plot", help="a figure of the comparison, as SVG, PDF or PNG")
    arguments = parser.parse_args()

    observable = resum.Observable(arguments.observable)
    shared: dict[str, Any] = {
        "data": arguments.data,
        "q": arguments.q,
        "table": resum.table(observable),
        "fixed_order": resum.fixed_order(observable),
    }
    partons = resum.compare(observable, **shared)
    if partons.settings["axis"] != "value":
        parser.error(f"these data are on the axis {partons.settings['axis']}, and not in v itself")

    before, after = measure(observable, generator(arguments.q, arguments.seed), arguments.events)
    pythia = factors(before, after, partons.low, partons.high)
    hadrons = resum.compare(observable, hadronisation=pythia, plot=arguments.plot, **shared)

    print("# The last two columns are NNLL+NLO over the data.")
    print("#   low   high  factor   error  partons  hadrons")
    columns = [pythia.low, pythia.high, pythia.values, pythia.errors, partons.ratio, hadrons.ratio]
    for row in np.array(columns).T:
        print("{:7.3f}{:7.3f}{:8.3f}{:8.3f}{:9.3f}{:9.3f}".format(*row).replace("nan", "  -"))


if __name__ == "__main__":
    main()
