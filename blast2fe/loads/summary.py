"""The table, plots and working that summarise a set of loads."""

import re

from blast2fe.findings import Line, Plot, Step, Table, parameters
from blast2fe.loads.loadset import LoadSet

_MEASURES = {
    "arrival": "time",
    "peak": "pressure",
    "impulse": "impulse",
    "duration": "time",
    "negative_peak": "pressure",
    "negative_impulse": "impulse",
}


def summary_table(loads: LoadSet) -> Table:
    columns = [("surface", "text"), *((name.replace("_", " "), kind) for name, kind in _MEASURES.items())]
    rows = [(name, *(getattr(load.curve, m) for m in _MEASURES)) for name, load in loads.surfaces.items()]
    return Table("Loads", columns, rows)


def curve_plots(loads: LoadSet) -> list[Plot]:
    """One plot for each surface, which it shares with its inner face and its numbered strips."""
    groups: dict[str, list[Line]] = {}
    for name, load in loads.surfaces.items():
        surface = re.sub(r"_(inside|\d+)$", "", name)
        groups.setdefault(surface, []).append(Line(name, load.curve.time, load.curve.pressure))
    return [Plot(name, ("time", "time"), ("pressure", "pressure"), lines) for name, lines in groups.items()]


def steps_by_surface(loads: LoadSet) -> dict[str, list[Step]]:
    """Each surface's working, given once for surfaces that share it."""
    names: dict[str, list[str]] = {}
    for name, load in loads.surfaces.items():
        names.setdefault(repr(parameters(load.steps)), []).append(name)
    return {", ".join(alike): loads.surfaces[alike[0]].steps for alike in names.values()}
