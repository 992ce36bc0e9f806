#!/usr/bin/env python3
"""Write data/events: Z-pole events from Pythia, measured by Pythia and FastJet.

Needs the packages fastjet and pythia8mc, and a C++ compiler ($CXX, or c++).
"""

import argparse
import math
import os
import subprocess
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

import fastjet
import pythia8mc

# E, px, py, pz in MeV.
Momentum = tuple[int, int, int, int]

SEED = 1906
FULL_EVENTS = 200
CHARGED_EVENTS = 100

PARTICLES_HEADER = f"""\
# Hadronic Z decays from Pythia, seed {SEED}, in MeV. The first {FULL_EVENTS} events are whole;
# the rest keep only their charged particles.
"""
VALUES_HEADER = """\
# Measured on the rounded momenta of particles.csv. thrust (1 - T), major and oblateness are from
# Pythia's Thrust. durham and cambridge are y3 in the E scheme, from FastJet's ee_kt algorithm
# and its EECambridge plugin.
"""

# The wheel ships the EECambridge plugin as a library, but has no Python binding for it.
# The number of jets is not monotonic in y_cut. It can change only where y_cut drops below
# the largest y_ij that was merged, so the program visits those values from the top.
CAMBRIDGE = r"""
#include <algorithm>
#include <cstdio>
#include <fastjet/ClusterSequence.hh>
#include <fastjet/EECambridgePlugin.hh>
using namespace fastjet;

double y3(const std::vector<PseudoJet>& particles) {
  for (double y = 4.0;;) {
    EECambridgePlugin plugin(y * (1 - 1e-11));
    ClusterSequence sequence(particles, JetDefinition(&plugin));
    if (sequence.inclusive_jets().size() >= 3) return y;
    y = 0;
    for (const PseudoJet& jet : sequence.jets()) {
      PseudoJet a, b;
      if (!jet.has_parents(a, b)) continue;
      double e = std::min(a.E(), b.E());
      y = std::max(y, 2 * e * e * (1 - cos_theta(a, b)) / sequence.Q2());
    }
  }
}

int main() {
  ClusterSequence::set_fastjet_banner_stream(nullptr);
  for (int n; std::scanf("%d", &n) == 1;) {
    std::vector<PseudoJet> particles;
    for (double e, x, y, z; n-- && std::scanf("%lf %lf %lf %lf", &e, &x, &y, &z) == 4;)
      particles.emplace_back(x, y, z, e);
    std::printf("%.17g\n", y3(particles));
  }
}
"""


def rounded(particle: pythia8mc.Particle) -> Momentum:
    """Round to whole MeV. The energy is rounded up, to keep the momentum timelike."""
    x, y, z = (round(1000 * p) for p in (particle.px(), particle.py(), particle.pz()))
    return math.ceil(math.hypot(1000 * particle.m(), x, y, z)), x, y, z


def z_pole() -> pythia8mc.Pythia:
    """A generator of hadronic Z decays at rest."""
    pythia = pythia8mc.Pythia("", False)
    for setting in (
        "Beams:idA = 11",
        "Beams:idB = -11",
        "Beams:eCM = 91.1876",
        "PDF:lepton = off",
        "WeakSingleBoson:ffbar2gmZ = on",
        "23:onMode = off",
        "23:onIfAny = 1 2 3 4 5",
        "Random:setSeed = on",
        f"Random:seed = {SEED}",
        "Print:quiet = on",
    ):
        if not pythia.readString(setting):
            sys.exit(f"Pythia does not know the setting {setting!r}")
    if not pythia.init():
        sys.exit("Pythia could not be initialised")
    return pythia


def generate(pythia: pythia8mc.Pythia) -> list[list[Momentum]]:
    """Whole events, then events cut to their charged particles, which do not balance."""
    events: list[list[Momentum]] = []
    while len(events) < FULL_EVENTS + CHARGED_EVENTS:
        if not pythia.next():
            sys.exit(f"Pythia could not generate event {len(events)}")
        whole = len(events) < FULL_EVENTS
        record = (pythia.event[i] for i in range(pythia.event.size()))
        event = [rounded(p) for p in record if p.isFinal() and (whole or p.isCharged())]
        if len(event) >= 3:
            events.append(event)
    return events


def shapes(pythia: pythia8mc.Pythia, event: list[Momentum]) -> list[float]:
    """1 - T, thrust major and oblateness from Pythia's Thrust."""
    pythia.event.reset()
    for e, x, y, z in event:
        pythia.event.append(211, 1, 0, 0, x / 1000, y / 1000, z / 1000, e / 1000)
    thrust = pythia8mc.Thrust(1)
    if not thrust.analyze(pythia.event):
        sys.exit(f"Pythia found no thrust axis for {event}")
    return [1 - thrust.thrust(), thrust.tMajor(), thrust.oblateness()]


def durham(event: list[Momentum]) -> float:
    """The largest y_cut with at least three Durham jets, in the E scheme."""
    particles = [fastjet.PseudoJet(x, y, z, e) for e, x, y, z in event]
    definition = fastjet.JetDefinition0Param(fastjet.ee_kt_algorithm)
    return float(fastjet.ClusterSequence(particles, definition).exclusive_ymerge_max(2))


def cambridge(events: list[list[Momentum]]) -> list[float]:
    """The largest y_cut with at least three Cambridge jets, for each event."""
    wheel = Path(fastjet.__file__).parent
    library = next(wheel.glob("lib*/libfastjetplugins.*")).parent
    with tempfile.TemporaryDirectory() as folder:
        source, program = Path(folder, "y3.cc"), Path(folder, "y3")
        source.write_text(CAMBRIDGE)
        compiler = [os.environ.get("CXX", "c++"), f"-I{wheel / 'include'}"]
        libraries = [
            f"-L{library}",
            f"-Wl,-rpath,{library}",
            "-lfastjetplugins",
            "-lfastjet",
        ]
        subprocess.run([*compiler, source, "-o", program, *libraries], check=True)
        numbers = (
            n for event in events for n in (len(event), *(c for p in event for c in p))
        )
        output = subprocess.check_output(
            [program], input=" ".join(map(str, numbers)), text=True
        )
    return [float(line) for line in output.split()]


def main() -> None:
    """Write particles.csv and values.csv."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "folder", type=Path, help="where to write, normally data/events"
    )
    folder: Path = parser.parse_args().folder

    pythia = z_pole()
    events = generate(pythia)
    made_by = (
        "# Made by: python scripts/make_event_fixture.py data/events\n"
        f"# with pythia8mc {version('pythia8mc')} and fastjet {version('fastjet')}.\n"
    )
    particles = [PARTICLES_HEADER, made_by, "event,e,px,py,pz\n"]
    values = [
        VALUES_HEADER,
        made_by,
        "event,thrust,major,oblateness,durham,cambridge\n",
    ]
    for index, (event, y3) in enumerate(zip(events, cambridge(events), strict=True)):
        particles += [f"{index},{e},{x},{y},{z}\n" for e, x, y, z in event]
        row = [*shapes(pythia, event), durham(event), y3]
        values.append(f"{index}," + ",".join(f"{value:.12e}" for value in row) + "\n")

    folder.mkdir(parents=True, exist_ok=True)
    (folder / "particles.csv").write_text("".join(particles))
    (folder / "values.csv").write_text("".join(values))


if __name__ == "__main__":
    main()
