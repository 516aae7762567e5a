"""Faults drawn at random from all the arithmetic of the solver."""

import ast
import random

from stuessi.files import SOURCES

PACKAGE = SOURCES / "stuessi"
MECHANICS = ("core", "framework", "bridges", "structures")
OPPOSITES = {ast.Add: ast.Sub, ast.Sub: ast.Add}


def draws(seed):
    """Each fault once, in a random order: its name, its file, and that file's faulty text."""
    files = sorted(path for folder in MECHANICS for path in (PACKAGE / folder).rglob("*.py"))
    sites = [
        (path, number)
        for path in files
        for number in range(len(_operations(ast.parse(path.read_text("utf-8")))))
    ]
    random.Random(seed).shuffle(sites)
    for path, number in sites:
        tree = ast.parse(path.read_text("utf-8"))
        operation = _operations(tree)[number]
        name = path.relative_to(PACKAGE).as_posix()
        yield f"{name}:{operation.lineno}, {_spoil(operation)}", name, ast.unparse(tree)


def _operations(tree):
    kinds = (ast.Add, ast.Sub, ast.Mult, ast.Div)
    return [n for n in ast.walk(tree) if isinstance(n, ast.BinOp) and isinstance(n.op, kinds)]


def _spoil(operation):
    """A sum gets the wrong sign, and a product or quotient is 1 % too large."""
    if opposite := OPPOSITES.get(type(operation.op)):
        operation.op = opposite()
        return "a sign"
    operation.left = ast.BinOp(ast.Constant(1.01), ast.Mult(), operation.left)
    return "a factor of 1.01"
