"""A function, with all that it takes from outside, as one text of the formula language.

Its helpers are copied in, its imports are written out, and its outside numbers become parameters.
"""

import ast
import builtins
import copy
import functools
import inspect
import math
import numbers
import re
from collections.abc import Callable, Mapping
from types import FunctionType, MethodType, ModuleType
from typing import Any

import numpy as np

from . import _native, language
from ._errors import FormulaError, SourceError
from ._finding import find, outer_names

_MODULES = {"math": "math", "numpy": "numpy", "resum": "resum", "resum.language": "resum"}
_UNDEFINED = object()
_MOST_HELPERS = 100


def _is_number(value: object) -> bool:
    return isinstance(value, numbers.Real) and not isinstance(value, bool)


def _library_member(value: object) -> tuple[str, str] | None:
    """The module and the name under which the language may know `value`."""
    for constant in ("pi", "e", "inf"):
        if isinstance(value, float) and value == getattr(math, constant):
            return "math", constant
    name = getattr(value, "__name__", None) if callable(value) else None
    homes = [(builtins, "resum"), (language, "resum"), (math, "math"), (np, "numpy")]
    for home, module in homes:
        if isinstance(name, str) and vars(home).get(name) is value:
            return module, name
    return None


def _unwrapped(given: Any) -> tuple[FunctionType, list[object]]:
    """The function inside partials, methods and callable objects, and its leading arguments."""
    if isinstance(given, FunctionType):
        return given, []
    if isinstance(given, functools.partial):
        function, leading = _unwrapped(given.func)
        return function, [*leading, *given.args]
    if isinstance(given, MethodType):
        function, leading = _unwrapped(given.__func__)
        return function, [*leading, given.__self__]
    if not isinstance(given, type) and isinstance(type(given).__call__, FunctionType):
        return _unwrapped(given.__call__)
    raise SourceError(
        f"{given!r:.80} is no plain Python function, so it has no source to compile. Write it out "
        "with the functions of resum.language, such as `pairs`, and leave out decorators"
    )


def _scope(function: FunctionType) -> dict[str, object]:
    """The values that the function's outside names have now."""
    code = function.__code__
    scope = {name: function.__globals__.get(name, _UNDEFINED) for name in outer_names(code)}
    for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
        try:
            scope[name] = cell.cell_contents
        except ValueError:
            scope[name] = _UNDEFINED
    return scope


class _Lookups(ast.NodeTransformer):
    """Turns `settings.beta` and `settings["beta"]` into outside names of their own."""

    def __init__(self, scope: dict[str, object], inner_names: set[str]) -> None:
        self._scope, self._inner_names = scope, inner_names

    def _owner(self, node: ast.expr) -> tuple[str, object] | None:
        if not isinstance(node, ast.Name) or node.id in self._inner_names:
            return None
        value = self._scope.get(node.id, _UNDEFINED)
        is_library = isinstance(value, ModuleType) and value.__name__ in _MODULES
        is_plain = value is _UNDEFINED or type(value) in (list, tuple)
        return None if is_library or is_plain else (node.id, value)

    def _named(self, node: ast.expr, owner: str, key: object, value: object) -> ast.expr:
        name = re.sub(r"\W", "_", f"{owner}_{key}")
        while self._scope.get(name, value) is not value or name in self._inner_names:
            name += "_"
        self._scope[name] = value
        return ast.copy_location(ast.Name(name, ast.Load()), node)

    def visit_Attribute(self, node: ast.Attribute) -> ast.expr:
        self.generic_visit(node)
        if isinstance(node.ctx, ast.Load) and (owner := self._owner(node.value)):
            value = getattr(owner[1], node.attr, _UNDEFINED)
            if value is not _UNDEFINED:
                return self._named(node, owner[0], node.attr, value)
        return node

    def visit_Subscript(self, node: ast.Subscript) -> ast.expr:
        self.generic_visit(node)
        owner = self._owner(node.value)
        if owner and isinstance(node.ctx, ast.Load) and isinstance(node.slice, ast.Constant):
            (name, value), key = owner, node.slice.value
            if isinstance(value, Mapping) and key in value:
                return self._named(node, name, key, value[key])
        return node


def _bound_names(body: list[ast.stmt]) -> set[str]:
    names = set()
    for node in (node for statement in body for node in ast.walk(statement)):
        if isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load):
            names.add(node.id)
        elif isinstance(node, ast.arg):
            names.add(node.arg)
        elif isinstance(node, ast.FunctionDef):
            names.add(node.name)
        elif isinstance(node, ast.alias):
            names.add(node.asname or node.name)
    return names


def _rename(body: list[ast.stmt], new: Mapping[str, str]) -> None:
    """Inner variables of the same names change too, which leaves the meaning as it is."""
    for node in (node for statement in body for node in ast.walk(statement)):
        if isinstance(node, ast.Name):
            node.id = new.get(node.id, node.id)
        elif isinstance(node, ast.arg):
            node.arg = new.get(node.arg, node.arg)
        elif isinstance(node, ast.FunctionDef):
            node.name = new.get(node.name, node.name)


def _refuse_arithmetic_of_arrays(body: list[ast.stmt], values: Mapping[str, object]) -> None:
    """An array is compiled as a tuple, for which `+`, `*` and `<` mean something else."""

    def is_array(node: ast.AST) -> bool:
        value = values.get(node.id) if isinstance(node, ast.Name) else None
        return isinstance(value, np.ndarray) and value.ndim > 0

    for node in (node for statement in body for node in ast.walk(statement)):
        is_read_plainly = isinstance(node, ast.For | ast.comprehension) or (
            isinstance(node, ast.Subscript) and not isinstance(node.slice, ast.Slice)
        )
        if isinstance(node, ast.Call) and isinstance(node.func, ast.Name):
            is_read_plainly = node.func.id in ("enumerate", "len", "list", "vector", "zip")
        for child in filter(is_array, ast.iter_child_nodes(node)):
            if not is_read_plainly:
                raise FormulaError(
                    f"`{ast.unparse(child)}` is a NumPy array, which a compiled function can only "
                    "index and loop over: make it a list, and write out the arithmetic"
                )


def _statements(tree: ast.AST) -> list[ast.stmt]:
    return [node for node in ast.walk(tree) if isinstance(node, ast.stmt)]


class Gathered:
    """The text, the function's name and the parameters of a Python function."""

    def __init__(self, function: Callable[..., object]) -> None:
        self.parameters: dict[str, float] = {}
        self._lines: list[str] = []
        # For each line of the text, where the user wrote it.
        self._places: dict[int, str] = {}
        self._values: dict[str, object] = {}
        self._inner_names: set[str] = set()

        inner, _ = _unwrapped(function)
        self.function: str | None = None
        # A parameter would also fill the argument of its name.
        self._values.update((name, object()) for name in self._signature(function).parameters)
        if inner.__code__.co_name != "<lambda>":
            self.function = self._fresh(inner.__code__.co_name)
            self._values[self.function] = function
        self._define(self.function, function)
        self.text = "\n".join(self._lines) + "\n"

    def placed(self, error: FormulaError) -> FormulaError:
        """The same error, at the line of the user's own file."""
        found = re.match(r"line (\d+), column \d+: ", str(error))
        if not found or int(found[1]) not in self._places:
            return error
        return FormulaError(f"{self._places[int(found[1])]}: {str(error)[found.end() :]}")

    def _fresh(self, name: str) -> str:
        if name not in self._values:
            return name
        taken = {*self._values, *self._inner_names}
        return next(new for n in range(2, len(taken) + 3) if (new := f"{name}_{n}") not in taken)

    def _bind(self, name: str, value: Any) -> str:
        """The name that `value` has in the text. It differs if two modules use one name."""
        if value is _UNDEFINED and _native.is_in_language(name):
            value = getattr(language, name, getattr(builtins, name, _UNDEFINED))
        for known, other in self._values.items():
            if other is value and re.fullmatch(rf"{name}(_\d+)?", known):
                return known
        original, name = name, self._fresh(name)
        self._values[name] = value
        if len(self._values) > _MOST_HELPERS and callable(value):
            raise FormulaError(f"at `{original}`, the function needs too many others to compile")
        if value is _UNDEFINED:
            # The compiler explains it, unless `param` gives it a value.
            pass
        elif isinstance(value, ModuleType) and value.__name__ in _MODULES:
            module = _MODULES[value.__name__]
            self._lines.append(f"import {module}" + (f" as {name}" if name != module else ""))
        elif member := _library_member(value):
            module, own = member
            if name != own or module != "resum":
                alias = f" as {name}" if name != own else ""
                self._lines.append(f"from {module} import {own}{alias}")
        elif _is_number(value) and math.isfinite(value):
            self.parameters[name] = float(value)
        elif callable(value):
            self._define(name, value)
        else:
            self._lines.append(f"{name} = {self._literal(original, value)}")
        return name

    def _literal(self, name: str, value: Any) -> str:
        if isinstance(value, np.ndarray) and value.ndim > 0:
            return self._literal(name, tuple(value))
        if isinstance(value, np.ndarray | np.generic):
            value = value.item()
        if value is None or isinstance(value, bool | str | int):
            return repr(value)
        if _is_number(value):
            return repr(float(value)) if math.isfinite(value) else f"float('{value}')"
        if isinstance(value, list | tuple):
            items = "".join(f"{self._literal(name, item)}, " for item in value)
            return f"[{items}]" if isinstance(value, list) else f"({items})"
        if callable(value):
            return self._bind(f"{name}_function", value)
        raise FormulaError(
            f"`{name}` is {value!r:.60}, which a compiled function cannot use. From outside it "
            "may take numbers, strings, lists of them, plain functions, and math, numpy and resum"
        )

    @staticmethod
    def _signature(given: Callable[..., object]) -> inspect.Signature:
        try:
            return inspect.signature(given, follow_wrapped=False)
        except ValueError as error:
            raise FormulaError(str(error)) from None

    def _arguments(self, given: Callable[..., object]) -> tuple[ast.arguments, set[str]]:
        """The arguments that are still open, with the values that their defaults have now."""
        written = []
        for parameter in self._signature(given).parameters.values():
            if parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
                raise FormulaError(
                    f"{getattr(given, '__name__', given)} takes *args or **kwargs, which cannot be "
                    "compiled: name each argument, and leave out decorators"
                )
            if parameter.kind == parameter.KEYWORD_ONLY and "*" not in written:
                written.append("*")
            if parameter.default is parameter.empty:
                written.append(parameter.name)
            else:
                written.append(
                    f"{parameter.name}={self._literal(parameter.name, parameter.default)}"
                )
        node = ast.parse(f"lambda {', '.join(written)}: 0", mode="eval").body
        assert isinstance(node, ast.Lambda)
        return node.args, {argument.arg for argument in node.args.args + node.args.kwonlyargs}

    def _define(self, name: str | None, given: Callable[..., object]) -> None:
        """Adds the function after all that it needs. Without a name it stays a lambda."""
        function, leading = _unwrapped(given)
        node, code = copy.deepcopy(find(function)), function.__code__
        if isinstance(node, ast.Lambda):
            body: list[ast.stmt] = [ast.copy_location(ast.Return(node.body), node)]
        else:
            body = (node.body[1:] if ast.get_docstring(node) else node.body) or node.body
        arguments, argument_names = self._arguments(given)
        scope = _scope(function) | dict(zip(code.co_varnames, leading, strict=False))
        inner_names = _bound_names(body) | argument_names
        self._inner_names |= inner_names | set(scope)
        body = [_Lookups(scope, inner_names).visit(statement) for statement in body]
        defaults = {p.name: p.default for p in self._signature(given).parameters.values()}
        _refuse_arithmetic_of_arrays(body, scope | defaults)
        used = {n.id for statement in body for n in ast.walk(statement) if isinstance(n, ast.Name)}
        _rename(body, {old: self._bind(old, scope[old]) for old in sorted(used & set(scope))})

        tree = ast.parse("def _(): pass").body[0]
        assert isinstance(tree, ast.FunctionDef)
        tree.name, tree.args, tree.body = name or "_", arguments, body
        if name is None:
            assert isinstance(body[0], ast.Return) and body[0].value is not None
            text, lines = ast.unparse(ast.Lambda(arguments, body[0].value)), {1: node.lineno}
        else:
            text, tree.lineno = ast.unparse(tree), node.lineno
            pairs = zip(_statements(ast.parse(text)), _statements(tree), strict=True)
            lines = {new.lineno: old.lineno for new, old in pairs}
        for new, old in lines.items():
            place = f"{code.co_filename}, line {old}, in {code.co_name}"
            self._places[len(self._lines) + new] = place
        self._lines.extend(text.split("\n"))
