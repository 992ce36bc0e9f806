"""Measurements from arrays and from histograms of the UHI protocol."""

from __future__ import annotations

import os
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._errors import InputError, as_warnings, warn
from ._options import Array, array, number, path


def _flat(key: str, value: object) -> Array:
    found = array(key, value)
    if found.ndim != 1:
        raise InputError(f"{key} must be a flat list of numbers, not of the shape {found.shape}")
    return found.copy()


class Histogram:
    """A measured (1/σ) dσ/dx, a rate, or hadronisation factors.

    `edges` has one entry more than `values`, or a (low, high) for each, or an x for each if they
    are points. `errors` has one entry for each value, or two rows: down and up. NaN is a missing
    value or error. `q` is the energy in GeV.

    >>> data = resum.Histogram([0.1, 0.2, 0.3], [1.6, 0.4], [0.05, 0.02], q=91.2)
    >>> data.low, data.high
    (array([0.1, 0.2]), array([0.2, 0.3]))
    """

    def __init__(
        self,
        edges: ArrayLike,
        values: ArrayLike,
        errors: ArrayLike | None = None,
        *,
        q: float | None = None,
        name: str = "data",
    ) -> None:
        self.values = _flat("values", values)
        places, count = array("edges", edges), len(self.values)
        if places.shape == (count + 1,):
            steps = np.diff(places)
            if not ((steps > 0).all() or (steps < 0).all()):
                raise InputError("the edges must rise or fall throughout")
            places = np.sort(np.stack([places[:-1], places[1:]], axis=1), axis=1)
        elif places.shape == (count,):
            places = np.stack([places, places], axis=1)
        elif places.shape != (count, 2):
            raise InputError(
                f"{count} values need {count + 1} edges, or {count} pairs of edges, or {count} "
                f"points, and not the shape {places.shape}"
            )
        self.low: Array = places[:, 0].copy()
        self.high: Array = places[:, 1].copy()
        self.errors = None if errors is None else array("errors", errors).copy()
        if self.errors is not None and self.errors.shape not in ((count,), (2, count)):
            raise InputError(
                f"{count} values need errors of the shape ({count},) or (2, {count}), and not "
                f"{self.errors.shape}"
            )
        self.q = None if q is None else number("q", q)
        self.name = name
        self._for_native()

    @classmethod
    def from_uhi(cls, histogram: Any, *, q: float | None = None, name: str = "data") -> Histogram:
        """The values and variances, as they are, of a histogram of hist, uproot, ROOT, ...."""
        if len(histogram.axes) != 1:
            raise InputError(f"the histogram has {len(histogram.axes)} axes: project it onto one")
        [axis] = histogram.axes
        if axis.traits.discrete:
            raise InputError("the histogram's axis is discrete, but must have bins in x")
        variances = histogram.variances()
        errors = None if variances is None else np.sqrt(variances)
        if errors is not None and histogram.kind == "MEAN":
            raise InputError(
                "this is a profile, whose variances are not those of its means: give "
                "resum.Histogram(edges, values, errors)"
            )
        edges = [tuple(axis[i]) for i in range(len(axis))]
        return cls(edges, histogram.values(), errors, q=q, name=name)

    @classmethod
    def from_counts(
        cls, histogram: Any, *, total: float | None = None, q: float | None = None
    ) -> Histogram:
        """(1/N) dN/dx, from a UHI histogram of events or weights, or from `np.histogram`.

        N is `total`, or else the sum of all bins, with the under- and overflow if there are any.

        >>> counts = np.histogram([0.05, 0.15, 0.15, 0.15], [0.0, 0.1, 0.2])
        >>> resum.Histogram.from_counts(counts).values
        array([2.5, 7.5])
        """
        if isinstance(histogram, tuple):
            counts, edges = histogram
            counted, everything = cls(edges, counts, np.sqrt(counts)), counts
        else:
            counted = cls.from_uhi(histogram)
            try:
                everything = histogram.values(flow=True)
            except TypeError:
                everything = counted.values
        events = float(np.sum(everything)) if total is None else number("total", total)
        if not events > 0 or (counted.low == counted.high).any():
            raise InputError("counts need bins with a width, and a positive sum")
        unit = events * (counted.high - counted.low)
        errors = None if counted.errors is None else counted.errors / unit
        return cls(np.stack([counted.low, counted.high], 1), counted.values / unit, errors, q=q)

    def __repr__(self) -> str:
        return f"<resum.Histogram {self.name} with {len(self.values)} bins>"

    def _for_native(self) -> _native.Histogram:
        errors = None
        if self.errors is not None:
            down, up = np.broadcast_to(self.errors, (2, len(self.values))).tolist()
            errors = down, up
        low, high, values = self.low.tolist(), self.high.tolist(), self.values.tolist()
        return _native.Histogram(low, high, values, errors, self.q, self.name)


def _is_uhi(value: object) -> bool:
    return all(hasattr(value, name) for name in ("axes", "values", "variances"))


def _are_plain_counts(histogram: Any) -> bool:
    values = np.asarray(histogram.values())
    is_poisson = np.array_equal(histogram.variances(), values)
    return is_poisson and bool((values % 1 == 0).all() and values.sum() > 0)


def _histogram(key: str, value: Any, are_densities: bool) -> Histogram:
    if isinstance(value, Histogram):
        return value
    if _is_uhi(value):
        if are_densities and _are_plain_counts(value):
            text = "the histogram holds counts of events, which were turned into (1/N) dN/dx"
            warn(as_warnings([("ResumNote", "chosen", text)]))
            return Histogram.from_counts(value)
        if key == "hadronisation" and np.array_equal(value.variances(), value.values()):
            # Unweighted storage has no errors of its own, and takes every value for a count.
            factors = Histogram.from_uhi(value, name=key)
            factors.errors = None
            return factors
        return Histogram.from_uhi(value, name=key)
    if isinstance(value, tuple) and len(value) in (2, 3):
        edges, values, *errors = value
        if np.ndim(edges) == np.ndim(values) == 1 and len(values) == len(edges) + 1:
            # As `np.histogram` gives them.
            edges, values = values, edges
        return Histogram(edges, values, *errors, name=key)
    if hasattr(value, "keys") and {"low", "high", "value"} <= set(value.keys()):
        edges = np.stack([_flat("low", value["low"]), _flat("high", value["high"])], axis=1)
        return Histogram(edges, value["value"], value.get("error"), name=key)
    raise TypeError(
        f"{key} must be a path, a resum.Histogram, a UHI histogram, a tuple (edges, values, "
        f"errors), or a table with the columns low, high, value and error; not {value!r:.60}"
    )


def sources(key: str, given: Any, are_densities: bool) -> list[_native.Histogram | str]:
    """One histogram or file, or a list of them, as the native module takes them."""

    def is_source(item: object) -> bool:
        return isinstance(item, str | os.PathLike | Histogram) or _is_uhi(item)

    is_list = isinstance(given, list) or (isinstance(given, tuple) and all(map(is_source, given)))
    return [
        path(key, item)
        if isinstance(item, str | os.PathLike)
        else _histogram(key, item, are_densities)._for_native()
        for item in (given if is_list else [given])
    ]
