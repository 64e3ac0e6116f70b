"""The plan of the package, as docs/development.md gives it."""

import ast
import re
from collections import defaultdict
from pathlib import Path

ROOT = Path(__file__).parents[1]
PACKAGE = ROOT / "clanmor"
LAYERS = [
    *("__main__", "__init__", "cli", "api", "training", "evaluation", "gold", "review", "adorn"),
    *("export", "measures", "pipeline", "grammar", "ud", "encoder", "parser", "tagger", "context"),
    *("mor", "check", "chat", "storage", "arrays", "bulk", "stages", "errors", "version"),
]
ONLY_FOR = {
    "sklearn": {"training", "evaluation"},
    "scipy": {"training", "evaluation"},
    "click": {"cli"},
    "onnxruntime": {"encoder"},
    "torch": set(),
}
MODULES = {
    path.relative_to(PACKAGE): ast.parse(path.read_text("utf-8")) for path in PACKAGE.rglob("*.py")
}


def layer_of(module):
    return module.parts[0].removesuffix(".py")


def imports(tree):
    """Every dotted name imported, also inside functions and for type checking."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, "imports are absolute"
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


def test_imports_point_down():
    arrows = [
        (module, name[1])
        for module, tree in MODULES.items()
        for name in imports(tree)
        if name[0] == "clanmor"
    ]
    assert arrows
    assert [(m, to) for m, to in arrows if LAYERS.index(to) < LAYERS.index(layer_of(m))] == []


def test_heavy_libraries_stay_in_their_layers():
    strays = [
        (module, name[0])
        for module, tree in MODULES.items()
        for name in imports(tree)
        if name[0] in ONLY_FOR and layer_of(module) not in ONLY_FOR[name[0]]
    ]
    assert strays == []


def test_no_folder_is_crowded():
    folders = defaultdict(list)
    for module in MODULES:
        folders[module.parent].append(module)
    assert len(folders[Path()]) <= 8
    assert [folder for folder, modules in folders.items() if len(modules) > 18] == []


def test_a_type_name_means_one_thing():
    homes = defaultdict(list)
    for module, tree in MODULES.items():
        for node in tree.body:
            is_alias = isinstance(node, ast.Assign) and isinstance(node.targets[0], ast.Name)
            name = node.targets[0].id if is_alias else getattr(node, "name", "")
            if re.match("_?[A-Z][a-z]", name):
                homes[name.lstrip("_")].append(module)
    assert "Transcript" in homes
    assert {name: modules for name, modules in homes.items() if len(modules) > 1} == {}
