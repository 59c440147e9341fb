"""Notices about elements that are not read, ranked by whether they have faces to load."""

import re
from collections.abc import Mapping

from blast2fe.notices import Notice

_BEAMS = re.compile(r"\*ELEMENT_BEAM|B[23]\d|T[23]D|PIPE|ELBOW|FRAME|RB[23]D|C(BAR|BEAM|BEND|ROD|ONROD|TUBE)")
# In gmsh and meshio files, points and lines mark the edges of the geometry.
_FACELESS = re.compile(
    r"\*ELEMENT_(MASS|INERTIA|DISCRETE|SEATBELT|PLOTEL|BEARING|DIRECT_MATRIX|LANCING|TRIM)"
    r"|SPRING|DASHPOT|MASS|ROTARYI|HEATCAP|CONN|JOINT|GAP|DCOUP|ITS|ITT|AC3D|ACIN|EC3D|CIN3D|F3D"
    r"|C(BUSH|ELAS|DAMP|VISC|GAP|MASS|ONM|WELD|FAST)|RBE|RBAR|RROD"
    r"|point|vertex|line|in part .*, which has no instance|.* collapsed to nothing"
)


def counted(skipped: Mapping[str, int]) -> str:
    return ", ".join(f"{count:,} {name}" for name, count in skipped.items())


def nothing_to_load(skipped: Mapping[str, int], node_count: int) -> str:
    """Why a file that has no shells or solids cannot be loaded, and the cure."""
    if not skipped:
        only = f", only {node_count:,} nodes" if node_count else ", nor any nodes"
        return f"holds no shells or solids{only}; give the model's main file, or export it with its faces"
    if all(_FACELESS.match(name) for name in skipped):
        why = "these have no face for a pressure to act on, so export the surfaces or solids too"
    elif all(_FACELESS.match(name) or _BEAMS.match(name) for name in skipped):
        why = (
            "beams cannot be loaded, since they have no faces, so add the walls and cladding as shells, "
            "or mesh the members as shells or solids"
        )
    else:
        why = "these are not read, so export the model as ordinary shells, solids or triangles"
    return f"holds no shells or solids, only {counted(skipped)}; {why}"


def skipped_notices(skipped: Mapping[str, int]) -> list[Notice]:
    """Notices about the skipped elements. An unknown type is assumed to have faces.

    >>> [notice.level for notice in skipped_notices({"U1": 9, "B31": 4, "MASS": 1})]
    ['unsafe', 'approximate', 'note']
    """
    beams = {name: count for name, count in skipped.items() if _BEAMS.match(name)}
    faceless = {name: count for name, count in skipped.items() if _FACELESS.match(name)}
    others = {name: count for name, count in skipped.items() if name not in beams | faceless}
    notices = (
        (others, Notice("elements-skipped", _text(others))),
        (beams, Notice("beams-skipped", f"{_text(beams)} Load any that stand in the open yourself.")),
        (faceless, Notice("faceless-skipped", _text(faceless))),
    )
    return [notice for found, notice in notices if found]


def _text(skipped: Mapping[str, int]) -> str:
    return f"Skipped, and so not loaded: {counted(skipped)}."
