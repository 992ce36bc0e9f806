"""From a function object to its syntax tree."""

import __future__

import ast
import bisect
import copy
import dis
import inspect
import linecache
import warnings
from collections.abc import Iterator
from types import CodeType, FunctionType
from typing import TypeAlias

from ._errors import SourceError

Node: TypeAlias = ast.FunctionDef | ast.Lambda

# These differ with what stands around a function, and do not change its meaning.
_WITHOUT_MEANING = {"PUSH_NULL", "PRECALL", "NOP", "EXTENDED_ARG"}
_JUMPS = {*dis.hasjrel, *dis.hasjabs}


def find(function: FunctionType) -> Node:
    """The definition of `function`, checked against the code that Python runs for it."""
    code, has_text = function.__code__, False
    for text in _texts(function):
        has_text = True
        # Python has already warned of whatever is odd in this text.
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            for node in _candidates(text, code):
                if _steps(_compiled(node, code)) == _steps(code):
                    return node
    if has_text:
        raise SourceError(
            f"the source of {code.co_name} in {code.co_filename} is not what Python runs for it. "
            "If the file was edited, import it again; or give the observable as a string"
        )
    raise SourceError(
        f"resum compiles a function from its source, and Python has kept none for {code.co_name} "
        f"(from {code.co_filename}). Define it in a file, a notebook cell without %%time, or "
        'IPython, or give its text as a string: "sum(p.kt for p in particles) / Q". To send a '
        "function to another process, wrap it in resum.Observable first"
    )


def _texts(function: FunctionType) -> Iterator[str]:
    if lines := linecache.getlines(function.__code__.co_filename, function.__globals__):
        yield "".join(lines)
    # This reads a file anew if it has changed, and knows the prompt of recent Pythons.
    try:
        lines, _ = inspect.findsource(function.__code__)
    except OSError:
        return
    yield "".join(lines)


def _candidates(text: str, code: CodeType) -> Iterator[Node]:
    try:
        tree = ast.parse(text)
    except (SyntaxError, ValueError):
        return
    nodes = [
        node
        for node in ast.walk(tree)
        if isinstance(node, Node) and getattr(node, "name", "<lambda>") == code.co_name
    ]
    yield from sorted(nodes, key=lambda node: abs(node.lineno - code.co_firstlineno))


def _compiled(node: Node, like: CodeType) -> CodeType | None:
    """The code of `node`, inside a function that has the variables of the closure."""
    own_name = [node.name] if isinstance(node, ast.FunctionDef) else []
    statements = [f"global {name}" for name in own_name if name not in like.co_freevars]
    module = ast.parse(f"def _({', '.join(like.co_freevars)}): {'; '.join([*statements, 'pass'])}")
    assert isinstance(module.body[0], ast.FunctionDef)
    inner = copy.copy(node)
    module.body[0].body.append(
        inner if isinstance(inner, ast.FunctionDef) else ast.copy_location(ast.Return(inner), inner)
    )
    flags = like.co_flags & __future__.annotations.compiler_flag
    try:
        outer = _inner_code(compile(module, "", "exec", flags, dont_inherit=True))[0]
    except SyntaxError:
        return None
    # The code of its defaults comes before its own.
    return _inner_code(outer)[-1]


def _inner_code(code: CodeType) -> list[CodeType]:
    return [constant for constant in code.co_consts if isinstance(constant, CodeType)]


def _steps(code: CodeType | None) -> list[object]:
    """What the code does, whatever its file, lines and surroundings."""
    if code is None:
        return []
    kept = [step for step in dis.get_instructions(code) if step.opname not in _WITHOUT_MEANING]
    offsets = [step.offset for step in kept]
    steps: list[object] = [code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]]
    for step in kept:
        argument = step.argval
        if isinstance(argument, CodeType):
            argument = _steps(argument)
        elif step.opcode in _JUMPS:
            argument = bisect.bisect_left(offsets, argument)
        elif isinstance(argument, str) and "<locals>" in argument:
            argument = None
        operation = step.opname.replace("METHOD", "ATTR", 1)
        steps.append((operation.replace("CALL_ATTR", "CALL_FUNCTION"), argument))
    return steps


def outer_names(code: CodeType) -> set[str]:
    """The names that the code takes from its closure, its module or Python's builtins."""
    return _global_names(code) | set(code.co_freevars)


def _global_names(code: CodeType) -> set[str]:
    own = {step.argval for step in dis.get_instructions(code) if step.opname == "LOAD_GLOBAL"}
    return own.union(*map(_global_names, _inner_code(code)))
