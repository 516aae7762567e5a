"""Run a report's cells in this process.

They are the package's own, and only ever show a table, a text or a figure. So they need neither a
kernel nor Sphinx, which take seconds to start.
"""

import ast
from typing import Any


def run_cell(source: str, names: dict[str, Any]) -> Any:
    """The value of the cell's last line, if that is an expression."""
    code = _parsed(source)
    if not isinstance(code.body[-1], ast.Expr):
        return exec(compile(code, "<report>", "exec"), names)
    last: Any = code.body.pop()
    exec(compile(code, "<report>", "exec"), names)
    return eval(compile(ast.Expression(last.value), "<report>", "eval"), names)


def _parsed(source: str) -> ast.Module:
    """Without IPython's own commands."""
    return ast.parse("\n".join(line for line in source.split("\n") if not line.startswith("%")))
