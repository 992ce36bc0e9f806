"""A run in shards, through any executor."""

import os
import time
import uuid
from collections.abc import Mapping
from concurrent.futures import CancelledError
from typing import Any

from . import _native
from ._errors import FileError, InputError, MissingFileError
from ._observable import Definable, Observable
from ._options import checked
from ._running import Runner
from ._tasks import outcome

_SECONDS_BETWEEN_LOOKS = 0.05

# The runs that nobody waits for. Their shards stop if they are on threads of this process.
_abandoned: set[str] = set()

Messages = list[tuple[str, str, str]]


def _run_shard(
    run: str, task: str, observable: Observable, options: dict[str, Any]
) -> tuple[_native.Stored, Messages]:
    def stop_if_abandoned(_stage: str, _done: float) -> None:
        if run in _abandoned:
            raise CancelledError

    found = outcome(task, observable, options | {"progress": stop_if_abandoned})
    if found.stored is None:
        raise InputError("O(alpha_s) needs no Monte Carlo: leave out `executor` and `shards`")
    return found.stored, found.messages


def _require_writable(output: str, force: bool) -> None:
    """Refuses now what might be refused after the run."""
    if not os.path.isdir(os.path.dirname(output) or "."):
        raise MissingFileError(f"there is no folder {os.path.dirname(output)}")
    if os.path.exists(output) and not force:
        raise FileError(f"{output} exists: choose another name, or replace it with force=True")


def run_in_shards(
    task: str, observable: Definable | None, executor: Any, given: Mapping[str, Any]
) -> tuple[_native.Stored, Messages]:
    """The merged run, saved if there is an `output`, and the warnings of its first shard."""
    options = checked(given)
    count = options.pop("shards", None)
    output, force = options.pop("output", None), options.pop("force", False)
    if executor is None or not count or "shard" in options or observable is None:
        raise InputError(
            "a run in shards needs an observable, an `executor`, the number of `shards`, and no "
            "`shard`"
        )
    if output is not None:
        _require_writable(output, force)
    elif force:
        raise InputError("`force` needs a file to write: give `output`")
    # The workers get the text, and need neither the function nor its file.
    compiled = Observable(observable, options.pop("param", None))
    run, futures = uuid.uuid4().hex, []
    with Runner(progress=options.pop("progress", None)) as runner:
        try:
            for index in range(1, count + 1):
                shard = options | {"shard": (index, count)}
                futures.append(executor.submit(_run_shard, run, task, compiled, shard))
            results = _gathered(futures, runner)
        except BaseException:
            _abandoned.add(run)
            for future in futures:
                future.cancel()
            raise
    whole = _native.Stored.merge([stored for stored, _ in results])
    return whole if output is None else whole.save(output, force), results[0][1]


def _gathered(futures: list[Any], runner: Runner) -> list[tuple[_native.Stored, Messages]]:
    """Polls, which the futures of Dask's own client allow too. The first error ends the wait."""
    results = {}
    while True:
        for index, future in enumerate(futures):
            if index not in results and future.done():
                results[index] = future.result()
        if len(results) == len(futures):
            return [results[index] for index in range(len(futures))]
        if runner.tick is not None:
            runner.tick("shards", len(results) / len(futures))
        time.sleep(_SECONDS_BETWEEN_LOOKS)
