"""The table of notice codes, gathered from the modules in `codes/`."""

from functools import cache
from importlib import import_module
from typing import Literal, NamedTuple, get_args

Level = Literal["unsafe", "approximate", "note"]
LEVELS: tuple[Level, ...] = get_args(Level)

# Each module of `codes/`, and its heading in the manual.
TOPICS = {
    "inputs": "Input files",
    "geometry": "Geometry that is meshed",
    "waves": "The wave",
    "buildings": "Buildings",
    "faces": "Loads face by face",
    "includes": "Include files",
    "cards": "Load cards",
    "members": "Members and materials",
    "static": "Equivalent static loads",
    "ground": "Buried structures and foundations",
    "towers": "Towers and wind",
    "gas": "Gas dynamics",
    "decks": "Solver decks",
    "studies": "Sweeps, sampling and design searches",
    "commands": "Commands",
}


class Code(NamedTuple):
    """What a code means. An unsafe one has a cure, which every notice of it repeats."""

    level: Level
    meaning: str
    cure: str = ""


def topic_codes(topic: str) -> dict[str, Code]:
    found: dict[str, Code] = import_module(f"blast2fe.notices.codes.{topic}").CODES
    return found


@cache
def all_codes() -> dict[str, Code]:
    return {name: code for topic in TOPICS for name, code in topic_codes(topic).items()}
