"""Read a YODA file of Estimate1D histograms with babyyoda, and print what it finds.

Usage: python scripts/check_yoda.py FILE

Exits with 1 if babyyoda cannot read all of the file. Needs `pip install babyyoda`.
"""

import argparse
import gzip
import math
import re
import sys
import warnings
from itertools import pairwise
from pathlib import Path
from typing import Any

from babyyoda.grogu.read import read


def show(path: str, histogram: Any) -> None:
    """Print a histogram, or raise ValueError if it is not sound."""
    edges, bins = histogram.xEdges(), histogram.bins()
    labels = histogram.error_labels()
    if len(edges) != len(bins) + 1 or any(a >= b for a, b in pairwise(edges)):
        raise ValueError(f"{path}: the edges do not rise, or do not fit the rows")
    if all(math.isnan(row.value()) for row in bins):
        raise ValueError(f"{path}: no bin has a value")
    print(f"{path}: {len(bins)} bins, errors {labels}")
    for (low, high), row in zip(pairwise(edges), bins, strict=True):
        if math.isnan(row.value()):
            print(f"  {low} {high} gap")
            continue
        errors = list(zip(row.errors_dn(), row.errors_up(), strict=True))
        if len(errors) != len(labels):
            raise ValueError(f"{path}: the errors do not fit the labels")
        print(f"  {low} {high} {row.value()}", *errors)


def check(file: Path) -> None:
    """Print every histogram, or raise if one is lost or unsound."""
    content = file.read_bytes()
    if content.startswith(b"\x1f\x8b"):
        content = gzip.decompress(content)
    blocks = len(re.findall(rb"^BEGIN YODA_", content, re.MULTILINE))
    with warnings.catch_warnings():
        # babyyoda only warns when it skips a row or a histogram.
        warnings.simplefilter("error", UserWarning)
        histograms = read(str(file))
    if not histograms or len(histograms) != blocks:
        raise ValueError(f"read {len(histograms)} of {blocks} histograms")
    for path, histogram in histograms.items():
        if not hasattr(histogram, "error_labels"):
            raise ValueError(f"{path}: not an Estimate1D")
        show(path, histogram)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path)
    file = parser.parse_args().file
    try:
        check(file)
    except (OSError, EOFError, ValueError, IndexError, UserWarning) as error:
        sys.exit(f"{file}: {error}")


if __name__ == "__main__":
    main()
