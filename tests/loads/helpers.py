from pathlib import Path

from blast2fe.api.cases import surface_loads
from blast2fe.resources import EXAMPLES

FAULTS = Path(__file__).parents[1] / "data" / "faults"


def loads_of(example="ufc-2a-10", **settings):
    """Keywords are keys of the case, with `__` for each dot."""
    return surface_loads(EXAMPLES / f"{example}.toml", {k.replace("__", "."): v for k, v in settings.items()})


def codes(loads, level=None):
    return {notice.code for notice in loads.notices if level in (None, notice.level)}


def warned(loads, words):
    return any(words in warning for warning in loads.warnings)
