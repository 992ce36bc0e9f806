"""Events from NumPy, Awkward and lists, as one flat array of momenta."""

import importlib
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from ._errors import EventError
from ._options import Array, array

_SHAPES = (
    "momenta must be (E, px, py, pz) in the shape (particles, 4) or (events, particles, 4), a "
    "list of events, or an Awkward Array"
)
_ENERGY, _MASS = ("E", "e", "energy", "t"), ("mass", "m", "M", "tau")


def _from_fields(names: Sequence[str], field: Callable[[str], Any]) -> Array:
    """Rows of (E, px, py, pz) from records, in the coordinates of the `vector` package."""

    def get(*choices: str) -> Any:
        name = next((name for name in choices if name in names), None)
        return None if name is None else array(name, field(name))

    px, py, pz = get("px", "x"), get("py", "y"), get("pz", "z")
    pt, eta, phi = get("pt", "rho"), get("eta"), get("phi")
    energy, mass = get(*_ENERGY), get(*_MASS)
    if px is None and pt is not None and phi is not None:
        px, py = pt * np.cos(phi), pt * np.sin(phi)
    if px is not None and py is not None and pz is None and eta is not None:
        pz = np.hypot(px, py) * np.sinh(eta)
    if px is None or py is None or pz is None or (energy is None and mass is None):
        raise EventError(
            f"the particles have the fields {', '.join(names)}, but need px, py and pz, or pt, eta "
            "and phi, with E or mass"
        )
    if energy is None:
        energy = np.sqrt(px**2 + py**2 + pz**2 + mass**2)
    return np.stack([energy, px, py, pz], axis=-1)


def _from_awkward(events: Any) -> tuple[Array, Array, bool]:
    ak = importlib.import_module("awkward")
    depth = events.ndim + 1 if events.fields else events.ndim
    if depth not in (2, 3):
        raise EventError(f"{_SHAPES}, and not {events.type}")
    if depth == 2:
        events = events[np.newaxis]
    # A missing event has no particles, and a missing particle is padding.
    events = ak.drop_none(ak.fill_none(events, [], axis=0), axis=1)
    particles = ak.flatten(events, axis=1)
    if events.fields:
        rows = _from_fields(events.fields, lambda name: ak.to_numpy(particles[name]))
    elif ak.all(ak.num(particles, axis=1) == 4):
        rows = array("momenta", ak.to_numpy(ak.flatten(particles))).reshape(-1, 4)
    else:
        raise EventError(f"{_SHAPES}, and not {events.type}")
    return rows, array("counts", ak.to_numpy(ak.num(events, axis=1))), depth == 2


def _regular(momenta: Any) -> Array:
    if getattr(getattr(momenta, "dtype", None), "names", None):
        plain = momenta.view(np.ndarray)
        return _from_fields(plain.dtype.names, plain.__getitem__)
    if hasattr(momenta, "columns"):
        return _from_fields([str(name) for name in momenta.columns], momenta.__getitem__)
    if isinstance(momenta, np.ma.MaskedArray) and momenta.ndim > 1:
        is_padding = np.ma.getmaskarray(momenta).all(axis=-1, keepdims=True)
        return np.where(is_padding, 0.0, array("momenta", momenta))
    return array("momenta", momenta)


def _is_awkward(momenta: object) -> bool:
    return any(base.__module__.startswith("awkward.") for base in type(momenta).__mro__)


def flattened(momenta: Any) -> tuple[Array, Array, bool]:
    """All momenta, the number of them in each event, and whether one bare event was given."""
    if _is_awkward(momenta):
        return _from_awkward(momenta)
    if hasattr(momenta, "particles"):
        momenta = [p._momentum for p in momenta.particles]
    try:
        regular = _regular(momenta)
    except TypeError:
        return _ragged(momenta)
    if regular.size == 0 and regular.ndim < 3 and regular.shape[-1] != 4:
        regular = regular.reshape(len(regular), 0, 4)
    if regular.ndim not in (2, 3) or regular.shape[-1] != 4:
        raise EventError(f"{_SHAPES}, and not of the shape {regular.shape}")
    events = regular if regular.ndim == 3 else regular[np.newaxis]
    return events.reshape(-1, 4), np.full(len(events), float(events.shape[1])), regular.ndim == 2


def _ragged(events: Any) -> tuple[Array, Array, bool]:
    if isinstance(events, str | bytes) or not hasattr(events, "__iter__"):
        raise TypeError(f"{_SHAPES}, and not {events!r:.60}")
    found = [np.empty((0, 4))]
    for index, event in enumerate(events):
        rows, counts, is_single = flattened(event)
        if not is_single and len(counts):
            raise EventError(f"event {index}: {_SHAPES}")
        found.append(rows)
    return np.concatenate(found), np.array([float(len(rows)) for rows in found[1:]]), False
