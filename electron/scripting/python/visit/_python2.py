"""Compiles Python 2, keeping line numbers. The standard library no longer has a converter."""

from __future__ import annotations

import ast
import builtins
import functools
import importlib
import operator
import re
import string
import sys
import time
from types import CodeType
from typing import Any, Callable

_STRING_OR_COMMENT = re.compile(
    r'''#[^\n]*|"""(?:\\.|[^\\])*?"""|\'\'\'(?:\\.|[^\\])*?\'\'\'|"(?:\\.|[^\\"\n])*"|'(?:\\.|[^\\'\n])*\'''', re.DOTALL
)
_STATEMENT = re.compile(r"(?:^|[;:])[ \t]*(print|exec|raise|except)\b", re.MULTILINE)
_TOKENS = [
    (r"(?<=\.)None\b", "NONE"),
    (r"<>", "!="),
    (r"\b(\d+|0[xX][\da-fA-F]+)[lL]\b", r"\1"),
    (r"(?<![\w.])(?<![\d.][eE][+-])0+([1-7][0-7]*)\b(?![.eEjJ])", r"0o\1"),
    (r"\b[uU][rR](?=\")", "r"),
    (r"`(?=[^`\n]*`(?:[^`\n]*`[^`\n]*`)*[^`\n]*(?:\n|$))", "repr("),
    (r"`(?=(?:[^`\n]*`[^`\n]*`)*[^`\n]*(?:\n|$))", ")"),
]
# These compile as Python 3, and then always fail.
_TELLTALES = re.compile(
    r"""\bprint\s*>>|\.has_key\(|\bprint\s*\("+\)\s*%|\bx?range\([\w.]+(?:\([\w.]*\))?\s*/\s*\d+\)
    |\bstring\.(?:atof|atoi|zfill)\(|^\s*import\ (?:cPickle|ConfigParser|cStringIO)\b""",
    re.MULTILINE | re.VERBOSE,
)
_STRING_FUNCTIONS = "split strip lstrip rstrip replace upper lower find rfind count ljust rjust center".split()
_MODULES = {
    "cPickle": "pickle",
    "ConfigParser": "configparser",
    "Queue": "queue",
    "StringIO": "io",
    "cStringIO": "io",
    "commands": "subprocess",
    "__builtin__": "builtins",
}
_METHODS = {"has_key": "__contains__", "iteritems": "items", "iterkeys": "keys", "itervalues": "values"}


def _masked(text: str) -> str:
    """The same length, with every string as a run of quotes and every comment as spaces."""
    return _STRING_OR_COMMENT.sub(lambda found: (" " if found[0][0] == "#" else '"') * len(found[0]), text)


def gives_itself_away(text: str) -> bool:
    mask = _masked(text)
    uses_old_strings = re.search(r"import string\b.*\bstring\.(?:split|join|replace|strip)\(", mask, re.DOTALL)
    guards_itself = re.search(r"^\s*try:\s+import |\bversion_info\b|\bdef has_key\b", mask, re.MULTILINE)
    return bool((_TELLTALES.search(mask) or uses_old_strings) and not guards_itself)


def _extent(mask: str, start: int, stops: str) -> tuple[int, list[int]]:
    """Where the statement ends, and its commas outside brackets."""
    depth, commas, end = 0, [], start
    for at in range(start, len(mask)):
        letter = mask[at]
        depth += (letter in "([{") - (letter in ")]}")
        if depth < 0 or (depth == 0 and letter in stops and mask[at - 1] != "\\"):
            break
        if depth == 0 and letter == ",":
            commas.append(at)
        if not letter.isspace():
            end = at + 1
    return end, commas


def _statement_edits(mask: str, found: re.Match[str], print_is_function: bool) -> list[tuple[int, int, str]]:
    keyword, start = found[1], found.end()
    end, commas = _extent(mask, start, ":\n" if keyword == "except" else ";\n")
    rest = mask[start:end].strip()
    if keyword == "except":
        return [(commas[0], commas[0] + 1, " as ")] if commas else []
    if keyword == "raise":
        return [(commas[0], commas[0] + 1, "("), (end, end, ")")] if len(commas) == 1 else []
    is_call = rest.startswith("(") and _extent(mask, mask.index("(", start) + 1, "")[0] >= len(mask[: end - 1].rstrip())
    if is_call or (keyword == "print" and print_is_function):
        return []
    if keyword == "exec":
        scope = re.compile(r"\bin\b").search(mask, start, end)
        return [(start, start, "("), *([(scope.start(), scope.end(), ",")] if scope else []), (end, end, ")")]
    closing = (end, end, 'end=" ")' if rest.endswith(",") else ")")
    if rest.startswith(">>"):
        arrows = mask.index(">>", start)
        file_end = (commas[0], commas[0] + 1, ")(") if commas else (end, end, ")(")
        return [(found.start(1), arrows + 2, "_python2.print_to("), file_end, closing]
    return [(start, start, "("), closing]


def converted(text: str) -> str:
    # Python 2 took a tab to the next multiple of eight columns.
    text = re.sub(r"(?m)^[ \t]+", lambda indent: indent[0].expandtabs(8), text)
    mask = _masked(text)
    print_is_function = re.search(r"__future__.*\bprint_function\b", mask) is not None
    edits = [edit for found in _STATEMENT.finditer(mask) for edit in _statement_edits(mask, found, print_is_function)]
    for pattern, replacement in _TOKENS:
        edits += [(found.start(), found.end(), found.expand(replacement)) for found in re.finditer(pattern, mask)]
    pieces, at = [], 0
    for start, end, replacement in sorted(edits, key=lambda edit: edit[:2]):
        pieces += [text[at:start], replacement]
        at = end
    return "".join(pieces) + text[at:]


def print_to(file: Any) -> Callable[..., None]:
    return functools.partial(print, file=file)


def divide(left: Any, right: Any, otherwise: Callable[[Any, Any], Any] = operator.truediv) -> Any:
    return left // right if isinstance(left, int) and isinstance(right, int) else otherwise(left, right)


def divide_in_place(left: Any, right: Any) -> Any:
    return divide(left, right, operator.itruediv)


def listed(value: Any) -> Any:
    """What Python 2 gave as a list."""
    lazy: Any = (range, map, filter, zip, type({}.keys()), type({}.values()), type({}.items()))
    return list(value) if isinstance(value, lazy) else value


def import_all(module: str) -> None:
    """Python 2 allowed `from module import *` inside a function."""
    exec(f"from {module} import *", sys._getframe(1).f_globals)


def _restore_old_names() -> None:
    """Adds to the standard library what only Python 2 had."""
    functions: dict[str, Any] = {name: getattr(str, name) for name in _STRING_FUNCTIONS}
    functions.update(atof=float, atoi=int, letters=string.ascii_letters)
    functions.update(join=lambda words, sep=" ": sep.join(words), zfill=lambda value, width: str(value).zfill(width))
    vars(string).update(functions, __all__=sorted({*vars(string)["__all__"], *functions}))
    vars(sys).update(maxint=sys.maxsize)
    vars(time).update(clock=time.perf_counter)
    vars(builtins).update(BUILTINS, file=open, _python2=sys.modules[__name__])


def _execfile(path: str, names: dict[str, Any] | None = None, *_locals: Any) -> None:
    from ._source import run_file

    run_file(path, sys._getframe(1).f_globals if names is None else names)


# Python 2's names, which a script may use and still compile as Python 3.
BUILTINS = {
    "xrange": range,
    "raw_input": input,
    "unicode": str,
    "basestring": str,
    "unichr": chr,
    "long": int,
    "reduce": functools.reduce,
    "reload": importlib.reload,
    "execfile": _execfile,
    "cmp": lambda a, b: (a > b) - (a < b),
}


def _call(helper: str, *args: ast.expr) -> ast.Call:
    return ast.Call(ast.Attribute(ast.Name("_python2", ast.Load()), helper, ast.Load()), list(args), [])


class _Semantics(ast.NodeTransformer):
    """What compiles in both versions and means something else."""

    def __init__(self, true_division: bool) -> None:
        self.true_division = true_division

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        self.generic_visit(node)
        is_old = isinstance(node.op, ast.Div) and not self.true_division
        return ast.copy_location(_call("divide", node.left, node.right), node) if is_old else node

    def visit_AugAssign(self, node: ast.AugAssign) -> ast.AST:
        self.generic_visit(node)
        if self.true_division or not isinstance(node.op, ast.Div) or not isinstance(node.target, ast.Name):
            return node
        quotient = _call("divide_in_place", ast.Name(node.target.id, ast.Load()), node.value)
        return ast.copy_location(ast.Assign([node.target], quotient), node)

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        name = getattr(node.func, "id", None) or getattr(node.func, "attr", None)
        if isinstance(node.func, ast.Attribute):
            node.func.attr = _METHODS.get(node.func.attr, node.func.attr)
        gave_list = name in ("range", "map", "filter", "zip", "keys", "values", "items")
        return ast.copy_location(_call("listed", node), node) if gave_list else node

    def visit_Import(self, node: ast.Import) -> ast.AST:
        for alias in node.names:
            if alias.name in _MODULES:
                alias.name, alias.asname = _MODULES[alias.name], alias.asname or alias.name
        return node

    def visit_ImportFrom(self, node: ast.ImportFrom) -> ast.AST:
        node.module = _MODULES.get(node.module or "", node.module)
        if node.names[0].name == "*" and node.col_offset > 0 and node.level == 0:
            return ast.copy_location(ast.Expr(_call("import_all", ast.Constant(node.module))), node)
        return node


def compile_source(text: str, name: str) -> CodeType:
    _restore_old_names()
    tree = ast.parse(converted(text), name)
    futures = [node for node in tree.body if isinstance(node, ast.ImportFrom) and node.module == "__future__"]
    semantics = _Semantics(any(alias.name == "division" for node in futures for alias in node.names))
    return compile(ast.fix_missing_locations(semantics.visit(tree)), name, "exec", dont_inherit=True)
