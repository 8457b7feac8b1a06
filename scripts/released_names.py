"""List the public names of a release, for the test that they all go on working.

    python scripts/released_names.py COMMIT > tests/fixtures/names-COMMIT.txt

A line is a module, `module:name` or `module:Class.member`. A function, a method or a class has its
parameters after it, with `=` on those that have a default. `.` before a member marks an attribute
that only instances have.
"""

import ast
import inspect
import io
import os
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

import django

# Importing these starts a program.
NOT_IMPORTED = ("railtrainer.__main__", "railtrainer.asgi")


def parameters(thing: object) -> str:
    try:
        signature = inspect.signature(thing) if callable(thing) else None
    except ValueError:
        return ""
    if signature is None:
        return ""
    bare = (
        each.replace(annotation=each.empty, default=each.empty if each.default is each.empty else 0)
        for each in signature.parameters.values()
    )
    return str(inspect.Signature(list(bare))).replace("=0", "=")


def defined_in(body: list[ast.stmt]) -> Iterator[tuple[str, ast.stmt]]:
    for node in body:
        if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
            yield node.name, node
        elif isinstance(node, ast.Assign | ast.AnnAssign):
            for target in node.targets if isinstance(node, ast.Assign) else [node.target]:
                yield from ((n.id, node) for n in ast.walk(target) if isinstance(n, ast.Name))


def attributes_set_in(node: ast.AST) -> set[str]:
    """Those that a class declares, or that its methods set on `self`."""
    found = {name for name, _ in defined_in(node.body)} if isinstance(node, ast.ClassDef) else set()
    for each in ast.walk(node):
        is_set = isinstance(each, ast.Attribute) and isinstance(each.ctx, ast.Store)
        if is_set and ast.unparse(each).startswith("self.") and ast.unparse(each).count(".") == 1:
            found.add(ast.unparse(each).removeprefix("self."))
    return found


def lines_for(name: str, source: Path) -> Iterator[str]:
    yield name
    module = import_module(name)
    for top, node in defined_in(ast.parse(source.read_text(encoding="utf-8")).body):
        if top.startswith("_"):
            continue
        thing = getattr(module, top)
        is_assigned = isinstance(node, ast.Assign | ast.AnnAssign)
        yield f"{name}:{top}{'' if is_assigned else parameters(thing)}"
        if not isinstance(node, ast.ClassDef):
            continue
        for member in sorted(attributes_set_in(node) - {"Meta"}):
            if member.startswith("_"):
                continue
            if hasattr(thing, member):
                value = getattr(thing, member)
                yield f"{name}:{top}.{member}{parameters(value) * inspect.isroutine(value)}"
            else:
                yield f"{name}:{top}..{member}"


def main(commit: str) -> None:
    archive = subprocess.check_output(["git", "archive", commit])
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
        sys.path.insert(0, folder)
        os.environ["DJANGO_SETTINGS_MODULE"] = "railtrainer.settings"
        os.environ["RAILTRAINER_SECRET_KEY"] = "only for listing names"
        django.setup()
        for package in ("railtrainer", "simulators"):
            for source in sorted(Path(folder, package).rglob("*.py")):
                parts = source.relative_to(folder).with_suffix("").parts
                name = ".".join(parts).removesuffix(".__init__")
                if name not in NOT_IMPORTED and not {"migrations", "_former"} & set(parts):
                    print(*lines_for(name, source), sep="\n")


if __name__ == "__main__":
    main(sys.argv[1])
