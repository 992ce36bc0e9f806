"""Lists what the crates in one folder of rustdoc's JSON promise, and those in another do not.

Usage: compare_interfaces.py OLD NEW. The exit code is 1 if a promise is broken.
"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Item = dict[str, Any]

# The compiler's own marker traits, which no stable program can name.
UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "UnsafeUnpin", "TrivialClone"}


def canonical(node: Any) -> Any:
    """A type or signature without what no caller sees: numbering, modules and argument names."""
    if isinstance(node, list):
        return [canonical(entry) for entry in node]
    if not isinstance(node, dict):
        return node
    kept = {
        key: canonical(value)
        for key, value in node.items()
        if key not in ("id", "has_body")
    }
    if isinstance(kept.get("path"), str):
        kept["path"] = kept["path"].split("::")[-1]
    if "is_c_variadic" in kept:
        kept["inputs"] = [of_type for _, of_type in kept["inputs"]]
    return kept


def text(node: Any) -> str:
    return json.dumps(canonical(node), sort_keys=True)


class Crate:
    """The public interface of one crate, as a set of statements."""

    def __init__(self, file: Path) -> None:
        description = json.loads(file.read_text())
        self.index: dict[str, Item] = description["index"]
        self.promises = set(
            self.of_item(file.stem, self.index[str(description["root"])])
        )

    def items(self, numbers: list[Any]) -> list[Item]:
        return [
            self.index[str(number)] for number in numbers if str(number) in self.index
        ]

    def of_item(self, path: str, item: Item) -> Iterator[str]:
        ((kind, inner),) = item["inner"].items()
        yield f"{path} is a {kind}"
        if kind == "module":
            yield from self.of_members(path, inner["items"])
        elif kind == "trait":
            members = self.items(inner["items"])
            required = [m["name"] for m in members if not has_default(m)]
            yield f"{path} requires {sorted(required)} and {text(inner['bounds'])}"
            if inner["is_dyn_compatible"]:
                yield f"{path} can be dyn"
            yield from self.of_members(path, inner["items"])
        elif kind in ("struct", "variant"):
            yield from self.of_fields(path, item, inner["kind"])
        elif kind == "enum":
            variants = self.items(inner["variants"])
            if is_exhaustive(item):
                yield f"{path} has only {[variant['name'] for variant in variants]}"
            if all(
                variant["inner"]["variant"]["kind"] == "plain" for variant in variants
            ):
                yield from (
                    f"{path}::{v['name']} is number {i}" for i, v in enumerate(variants)
                )
            yield from self.of_members(path, inner["variants"])
        elif kind in ("constant", "assoc_const"):
            yield f"{path}: {text(inner['type'])}"
        else:
            yield f"{path}: {text(inner)}"
        if kind in ("struct", "enum"):
            yield from self.of_implementations(path, inner["impls"])

    def of_members(self, path: str, numbers: list[Any]) -> Iterator[str]:
        for member in self.items(numbers):
            use = member["inner"].get("use")
            if use is None:
                yield from self.of_item(f"{path}::{member['name']}", member)
            elif targets := self.items([use["id"]]):
                inside = path if use["is_glob"] else f"{path}::{use['name']}"
                yield from self.of_item(inside, targets[0])
            else:
                yield f"{path}::{use['name']} comes from another crate"

    def of_fields(self, path: str, item: Item, kind: Any) -> Iterator[str]:
        if isinstance(kind, str):
            numbers, hidden = [], False
        elif "tuple" in kind:
            numbers, hidden = kind["tuple"], None in kind["tuple"]
        else:
            (named,) = kind.values()
            numbers, hidden = named["fields"], named["has_stripped_fields"]
        if is_exhaustive(item) and not hidden:
            yield f"{path} has only {[field['name'] for field in self.items(numbers)]}"
        yield from self.of_members(path, numbers)

    def of_implementations(self, path: str, numbers: list[Any]) -> Iterator[str]:
        for item in self.items(numbers):
            block = item["inner"]["impl"]
            if block["trait"] is None:
                yield from self.of_members(path, block["items"])
            elif not (block["blanket_impl"] or block["is_negative"]):
                trait = canonical(block["trait"])
                if trait["path"] not in UNSTABLE_TRAITS:
                    yield f"{path} implements {trait['path']} {text(trait['args'])}"


def is_exhaustive(item: Item) -> bool:
    return "non_exhaustive" not in json.dumps(item["attrs"])


def has_default(member: Item) -> bool:
    (inner,) = member["inner"].values()
    is_type_with_default = "assoc_type" in member["inner"] and inner["type"]
    return bool(inner.get("has_body") or inner.get("value") or is_type_with_default)


def main(old: Path, new: Path) -> int:
    promises, broken = 0, []
    for file in sorted(old.glob("*.json")):
        before = Crate(file).promises
        promises += len(before)
        broken += sorted(before - Crate(new / file.name).promises)
    for promise in broken:
        print(f"no longer true: {promise[:200]}")
    print(
        f"{promises - len(broken)} of {promises} statements about the old interfaces still hold"
    )
    return 1 if broken or promises == 0 else 0


if __name__ == "__main__":
    sys.exit(main(*map(Path, sys.argv[1:3])))
