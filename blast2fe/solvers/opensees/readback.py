"""The impulses of an OpenSees deck, from the words of its scripts. Nothing is executed."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.curves import Curve, Phase
from blast2fe.errors import InputError
from blast2fe.text import read_text
from blast2fe.units import UnitSystem

# Without brackets, commas and quotes, the Python and the Tcl say the same words.
_PUNCTUATION = re.compile(r"""ops\.|[][(){},"']""")
_COMMAND = re.compile(r"\s*(load_history|pattern|load|node)\s")
_NUMBERS = re.compile(r"\s*[-+.\d]")


def impulses(
    folder: Path, units: UnitSystem, phase: Phase = "impulse", suffix: str = "py"
) -> dict[str, Floats]:
    """One phase of each history times its nodal forces. `suffix` is "py" or "tcl"."""
    main, path = folder / f"main.{suffix}", folder / f"loads.{suffix}"
    script = re.sub(r"#.*", "", read_text(main)[0])
    if path.name not in script or ("load_history" in script and "\ndynamic_loads" not in script):
        raise InputError(f"{main}: no longer applies the loads of {path.name}; write the deck again")
    nodes = {words[1] for _, words in _commands(folder / f"model.{suffix}") if words[0] == "node"}
    histories: dict[str, tuple[str, float]] = {}
    forces: dict[str, Floats] = {}
    series = ""
    for line, (command, *arguments) in _commands(path):
        try:
            if command == "load_history":
                tag, name, *numbers = arguments
                histories[tag] = name, getattr(Curve(*np.array(numbers, float).reshape(2, -1)), phase)
            elif command == "pattern":
                _, _, series = arguments
            elif command == "load":
                if arguments[0] not in nodes:
                    raise ValueError(f"node {arguments[0]} is not in the model")
                forces[series] = forces.get(series, np.zeros(3)) + np.array(arguments[1:4], float)
        except (ValueError, IndexError) as error:
            raise InputError(
                f"{path}, line {line}: cannot be read back ({error}); write the deck again"
            ) from None
    found: dict[str, Floats] = {}
    for tag, (name, impulse) in histories.items():
        vector = units.to_si(impulse * forces.get(tag, np.zeros(3)), "momentum")
        found[name] = found.get(name, 0.0) + vector
    return found


def _commands(path: Path) -> Iterator[tuple[int, list[str]]]:
    """The commands that bear on the loads, each with its line number and its continued lists."""
    start, words = 0, list[str]()
    for number, line in enumerate(_PUNCTUATION.sub(" ", read_text(path, limit=2**31)[0]).split("\n"), 1):
        line = line.partition("#")[0]
        if words and _NUMBERS.match(line):
            words += line.split()
        elif line.strip():
            if words:
                yield start, words
            start, words = number, line.split() if _COMMAND.match(line) else []
    if words:
        yield start, words
