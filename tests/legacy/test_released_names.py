"""Every module, name and argument of the first release, as names.txt lists them. Never regenerate it."""

import inspect
import pickle
import subprocess
import sys
from array import array
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest

from blast2fe.findings import plain
from blast2fe.legacy.table import RENAMED, RENAMED_MEMBERS
from blast2fe.resources import EXAMPLES

LINES = (Path(__file__).parents[1] / "data" / "format-1" / "names.txt").read_text().splitlines()
RELEASED = {module: names for module, *names in map(str.split, LINES)}
# What the release's own tests, docs and scripts imported, and what its packages imported in `__init__`.
IMPORTS = [
    f"{module}:{name}"
    for module, *names in map(str.split, Path(__file__).with_name("imports.txt").read_text().splitlines())
    for name in names
]
NEW_KEYWORDS = {key.partition(":")[2]: names for key, names in RENAMED_MEMBERS.items()}


def check_arguments(function, released):
    """It takes them all by position and by name, and needs no others."""
    signature = inspect.signature(function)
    today = NEW_KEYWORDS.get(function.__qualname__, {})
    words = [word for word in released.rstrip(")").split(",") if word]
    names = [today.get(word.rstrip("="), word.rstrip("=")) for word in words]
    positional = names[: names.index("*")] if "*" in names else names
    assert list(signature.parameters)[: len(positional)] == positional
    assert set(names) - {"*"} <= set(signature.parameters)
    required = {name for name, word in zip(names, words, strict=True) if not word.endswith("=")}
    for name, parameter in signature.parameters.items():
        is_open = parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD)
        assert is_open or parameter.default is not parameter.empty or name in required, name


@pytest.mark.parametrize("path", RELEASED)
def test_a_released_module_has_all_its_names(path):
    module, broken = import_module(f"blast2fe.{path}"), []
    for entry in RELEASED[path]:
        name, is_called, arguments = entry.partition("(")
        try:
            found = reduce(getattr, name.split("."), module)
            if is_called:
                check_arguments(found, arguments)
        except (AttributeError, AssertionError) as error:
            broken.append(f"{path}:{entry}: {error}")
    assert not broken


def test_the_table_names_only_what_was_released():
    names = {f"{path}:{entry.partition('(')[0]}" for path, entries in RELEASED.items() for entry in entries}
    assert set(RENAMED) - names - set(IMPORTS) <= {"airblast.ufc:warn"}


def test_what_the_release_imported_or_re_exported_can_be_imported():
    pairs = (entry.split(":") for entry in IMPORTS)
    assert not [pair for pair in pairs if not hasattr(import_module(f"blast2fe.{pair[0]}"), pair[1])]


def test_an_assembler_passes_on_released_keywords():
    from blast2fe.meshing.readers import Reading, Taken, read_mesh
    from blast2fe.meshing.readers.assemble import Assembler

    house, taken = read_mesh(EXAMPLES / "house.k"), Taken()
    assembler = Assembler("lsdyna", Reading(files=house.files), house.blocks)
    mesh = assembler.mesh(house.node_ids, house.points, taken=taken, own_ids=False)
    assert mesh.used_ids is taken and not mesh.own_ids


def test_plain_converts_whatever_has_tolist():
    assert plain({"series": array("d", [1.0, float("nan")])}) == {"series": [1.0, None]}


def test_an_old_path_gives_todays_objects(monkeypatch):
    from blast2fe.export import lsdyna
    from blast2fe.export.lsdyna.keywords import Deck

    from blast2fe.solvers.lsdyna import deck, keywords

    assert lsdyna.build_flow is deck.build_flow and Deck is keywords.DeckState
    assert pickle.loads(b"cblast2fe.export.lsdyna.keywords\nDeck\n.") is Deck
    monkeypatch.setattr("blast2fe.export.lsdyna.build_flow", print)
    assert deck.build_flow is print
    with pytest.raises(ModuleNotFoundError):
        import_module("blast2fe.export.nastran")
    assert not hasattr(lsdyna, "wirte")


def test_old_paths_work_as_a_programs_first_import():
    code = (
        "import blast2fe.solve.readback.calculix as readback; from blast2fe.model.materials import *; "
        "from blast2fe.case import steps; import blast2fe.meshing.readers; "
        "print(readback.impulses.__name__, Elastic.__name__, steps.loads.__name__, "
        "blast2fe.meshing.readers.read_mesh.__name__)"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.stdout.split() == ["impulses", "Elastic", "loads", "read_mesh"], done.stderr


def test_every_released_module_is_an_attribute_and_none_is_loaded_early():
    code = (
        "import functools, sys, blast2fe\n"
        "assert not {'numpy', 'blast2fe.solvers', 'blast2fe.solve'} & set(sys.modules)\n"
        "blast2fe.solve.audit, blast2fe.case.steps.loads, blast2fe.model.materials.Elastic\n"
        "for path in sys.argv[1:]:\n"
        "    found = functools.reduce(getattr, path.split('.'), blast2fe)\n"
        "    assert callable(found) or found.__name__ == f'blast2fe.{path}', path\n"
        "for owner in (blast2fe, blast2fe.case, blast2fe.solve, blast2fe.curves):\n"
        "    assert not any(hasattr(owner, name) for name in ('stpes', '__main__', 'case.steps', ''))"
    )
    paths = [path for path in RELEASED if "__" not in path]
    done = subprocess.run([sys.executable, "-c", code, *paths], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_the_package_itself_uses_no_old_path():
    code = (
        "import importlib, pkgutil, sys, blast2fe\n"
        "for found in pkgutil.walk_packages(blast2fe.__path__, 'blast2fe.'):\n"
        "    found.name.endswith('__main__') or importlib.import_module(found.name)\n"
        "print([name for name, found in sys.modules.items() if type(found).__name__ == '_MovedModule'])"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.stdout.strip() == "[]", done.stderr
