"""An observable, compiled once."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from typing import Any, TypeAlias

from . import _native
from ._errors import FormulaError, InputError
from ._options import Path, number
from ._source import Gathered

Parts: TypeAlias = tuple[str, str | None, dict[str, float]]


def _parameters(param: Mapping[str, float] | None) -> dict[str, float]:
    if not isinstance(param, Mapping | None):
        raise TypeError(f'param must be a dict such as {{"beta": 0.5}}, not {param!r:.80}')
    return {str(name): number(f"param {name}", value) for name, value in (param or {}).items()}


class Observable:
    """A name from `resum.list()`, a formula, `FILE.py[:FUNCTION]`, or a plain function.

    Every task makes one of what it is given. Make it yourself to see the text that is compiled,
    or to send a function to another process. A function's outside numbers are read now.

    >>> beta = 0.5
    >>> def moment(event):
    ...     return sum(p.kt * exp(-beta * abs(p.eta)) for p in event.particles) / event.Q
    >>> resum.Observable(moment)
    <resum.Observable moment(beta=0.5)>
    >>> resum.Observable(moment, param={"beta": 1}).parameters
    {'beta': 1.0}
    """

    def __init__(self, observable: Definable, param: Mapping[str, float] | None = None) -> None:
        given = _parameters(param)
        self._definition: _native.Definition
        if isinstance(observable, Observable):
            self._definition = observable._with(given)
        elif isinstance(observable, str | os.PathLike):
            self._definition = _native.Definition.parse(os.fspath(observable), [*given.items()])
        elif callable(observable):
            gathered = Gathered(observable)
            parts = (gathered.text, gathered.function, gathered.parameters | given)
            try:
                self._definition = _native.Definition.compile(parts, None)
            except FormulaError as error:
                raise gathered.placed(error) from None
        else:
            raise TypeError(
                f"an observable is a name, a formula or a function, not a "
                f"{type(observable).__name__}. A stored run goes into `table=` or `fixed_order=`"
            )

    def _with(self, given: dict[str, float]) -> _native.Definition:
        if not given:
            return self._definition
        if (source := self._definition.source()) is None:
            raise InputError(f"{self.name} is built in, and takes no `param`")
        text, function, parameters = source
        return _native.Definition.compile((text, function, parameters | given), None)

    @property
    def name(self) -> str:
        """The name in messages and stored files."""
        return self._definition.name()

    @property
    def text(self) -> str | None:
        """What is compiled, and what stored files carry. An observable written in Rust has none."""
        source = self._definition.source()
        return source[0] if source else None

    @property
    def parameters(self) -> dict[str, float]:
        """The numbers that the text gets from outside."""
        source = self._definition.source()
        return source[2] if source else {}

    def __repr__(self) -> str:
        return f"<resum.Observable {self.name}>"

    def __getstate__(self) -> tuple[str, Parts | None]:
        return self.name, self._definition.source()

    def __setstate__(self, state: tuple[str, Parts | None]) -> None:
        name, source = state
        if source is None:
            self._definition = _native.Definition.parse(name, [])
        else:
            self._definition = _native.Definition.compile(source, name)


Definable: TypeAlias = Observable | Path | Callable[..., Any]


def for_native(observable: Definable | None, param: Mapping[str, float] | None) -> object:
    """The observable as a task takes it. A text may also be the name of the task's table."""
    if isinstance(observable, str):
        return observable, [*_parameters(param).items()]
    if observable is not None:
        return Observable(observable, param)._definition
    if param:
        raise InputError("`param` needs a formula: a stored file carries its own parameters")
    return None
