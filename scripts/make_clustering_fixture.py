#!/usr/bin/env python3
"""Write FastJet's mergers and Lund declusterings of the first events of data/events.

Needs the package fastjet, and a C++ compiler ($CXX, or c++).
"""

import argparse
import csv
import os
import subprocess
import tempfile
from importlib.metadata import distribution, version
from pathlib import Path

EVENTS = 10

MERGERS_HEADER = """\
# The last five mergers of events of particles.csv, in FastJet's ee_kt algorithm (durham) and its
# ee_genkt with p = 0 (cambridge). jets is the number left after the merger, and y is Durham's.
# The E and WTA schemes are FastJet's E_scheme and WTA_modp_scheme; P and E0 are plugged into it.
# For WTA every energy is first set to |p|.
"""
LUND_HEADER = """\
# The primary declusterings of the two Cambridge jets of events of particles.csv, by falling kt,
# from RecursiveLundEEGenerator of FastJet Contrib.
"""

# The wheel has no Python binding for the e+e- Lund plane.
PROGRAM = r"""
#include <cstdio>
#include <fastjet/ClusterSequence.hh>
#include <fastjet/contrib/RecursiveLundEEGenerator.hh>
using namespace fastjet;

struct Massless : JetDefinition::Recombiner {
  bool keeps_energy;
  explicit Massless(bool keeps_energy) : keeps_energy(keeps_energy) {}
  std::string description() const override { return keeps_energy ? "E0" : "P"; }
  void recombine(const PseudoJet& a, const PseudoJet& b, PseudoJet& ab) const override {
    PseudoJet p = a + b;
    double scale = keeps_energy ? p.E() / p.modp() : 1;
    ab.reset(scale * p.px(), scale * p.py(), scale * p.pz(), scale * p.modp());
  }
};

void mergers(int event, std::vector<PseudoJet> particles, bool durham, std::string scheme) {
  JetDefinition definition =
      durham ? JetDefinition(ee_kt_algorithm) : JetDefinition(ee_genkt_algorithm, 4.0, 0.0);
  Massless massless(scheme == "E0");
  if (scheme == "P" || scheme == "E0") definition.set_recombiner(&massless);
  if (scheme == "WTA") {
    definition.set_recombination_scheme(WTA_modp_scheme);
    for (PseudoJet& p : particles) p.reset(p.px(), p.py(), p.pz(), p.modp());
  }
  ClusterSequence sequence(particles, definition);
  for (int jets = 5; jets >= 1; jets--) {
    const auto& step = sequence.history()[2 * particles.size() - 1 - jets];
    PseudoJet p = sequence.jets()[step.jetp_index], a, b;
    p.has_parents(a, b);
    double e = std::min(a.E(), b.E());
    double y = (durham ? step.dij : 2 * e * e * (1 - cos_theta(a, b))) / sequence.Q2();
    std::printf("merger %d,%s,%s,%d,%.10e,%.10e,%.10e\n", event, durham ? "durham" : "cambridge",
                scheme.c_str(), jets, y, p.E(), p.modp());
  }
}

int main() {
  ClusterSequence::set_fastjet_banner_stream(nullptr);
  for (int event = 0, n; std::scanf("%d", &n) == 1; event++) {
    std::vector<PseudoJet> particles;
    for (double e, x, y, z; n-- && std::scanf("%lf %lf %lf %lf", &e, &x, &y, &z) == 4;)
      particles.emplace_back(x, y, z, e);
    for (bool durham : {true, false})
      for (const char* scheme : {"E", "P", "E0", "WTA"}) mergers(event, particles, durham, scheme);
    ClusterSequence sequence(particles, JetDefinition(ee_genkt_algorithm, 4.0, 0.0));
    for (const auto& d : contrib::RecursiveLundEEGenerator().result(sequence))
      std::printf("lund %d,%.10e,%.10e,%.10e\n", event, d.kt(), d.eta(), d.z());
  }
}
"""


def first_events(path: Path) -> str:
    """The first events, each as its number of particles and then their momenta."""
    lines = (line for line in path.read_text().splitlines() if not line.startswith("#"))
    events: list[list[str]] = [[] for _ in range(EVENTS)]
    for row in csv.DictReader(lines):
        if int(row["event"]) < EVENTS:
            momentum = " ".join(row[name] for name in ("e", "px", "py", "pz"))
            events[int(row["event"])].append(momentum)
    return "\n".join(f"{len(event)} {' '.join(event)}" for event in events)


def run_fastjet(events: str) -> list[str]:
    """Compile the program against the wheel's libraries, and return its lines."""
    wheel = Path(str(distribution("fastjet").locate_file("fastjet")))
    library = next(wheel.glob("lib*/libfastjetcontribfragile.*")).parent
    with tempfile.TemporaryDirectory() as folder:
        source, program = Path(folder, "cluster.cc"), Path(folder, "cluster")
        source.write_text(PROGRAM)
        compiler = [os.environ.get("CXX", "c++"), f"-I{wheel / 'include'}"]
        libraries = [
            f"-L{library}",
            f"-Wl,-rpath,{library}",
            "-lfastjetcontribfragile",
            "-lfastjettools",
            "-lfastjet",
        ]
        subprocess.run([*compiler, source, "-o", program, *libraries], check=True)
        return subprocess.check_output([program], input=events, text=True).splitlines()


def main() -> None:
    """Write mergers.csv and lund.csv."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="normally data/events")
    folder: Path = parser.parse_args().folder

    lines = run_fastjet(first_events(folder / "particles.csv"))
    made_by = (
        "# Made by: python scripts/make_clustering_fixture.py data/events\n"
        f"# with fastjet {version('fastjet')}.\n"
    )
    for name, mark, header, columns in (
        ("mergers.csv", "merger ", MERGERS_HEADER, "event,algorithm,scheme,jets,y,e,p"),
        ("lund.csv", "lund ", LUND_HEADER, "event,kt,eta,z"),
    ):
        rows = [line.removeprefix(mark) for line in lines if line.startswith(mark)]
        (folder / name).write_text(header + made_by + "\n".join([columns, *rows, ""]))


if __name__ == "__main__":
    main()
