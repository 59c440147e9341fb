"""Every module, name and argument of the first release, as names.txt lists them. Never regenerate it."""

import inspect
import pickle
import subprocess
import sys
from functools import reduce
from importlib import import_module
from pathlib import Path

import pytest

from blast2fe.legacy.table import RENAMED, RENAMED_MEMBERS

LINES = (Path(__file__).parents[1] / "data" / "format-1" / "names.txt").read_text().splitlines()
RELEASED = {module: names for module, *names in map(str.split, LINES)}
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
    assert set(RENAMED) - names <= {"airblast.ufc:warn"}


def test_an_old_path_gives_todays_objects(monkeypatch):
    from blast2fe.export import lsdyna
    from blast2fe.export.lsdyna.keywords import Deck

    from blast2fe.solvers.lsdyna import deck, keywords

    assert lsdyna.write is deck.write and Deck is keywords.DeckState
    assert pickle.loads(b"cblast2fe.export.lsdyna.keywords\nDeck\n.") is Deck
    monkeypatch.setattr("blast2fe.export.lsdyna.write", print)
    assert deck.write is print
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


def test_the_package_itself_uses_no_old_path():
    code = (
        "import importlib, pkgutil, sys, blast2fe\n"
        "for found in pkgutil.walk_packages(blast2fe.__path__, 'blast2fe.'):\n"
        "    found.name.endswith('__main__') or importlib.import_module(found.name)\n"
        "print([name for name, found in sys.modules.items() if type(found).__name__ == '_MovedModule'])"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.stdout.strip() == "[]", done.stderr
