"""What CalculiX would apply from an include file. It shares no code with the writer."""

from pathlib import Path

import numpy as np

from blast2fe.arrays import Ints
from blast2fe.errors import InputError
from blast2fe.solvers.include.applied import AppliedLoads, IncludeMesh
from blast2fe.solvers.include.lookup import find_elements
from blast2fe.solvers.inp.include_readback import label_values, parse_dloads

# Labels that differ in their ending are separate pressures, which add.
_ENDINGS = ("", "NOR1", "NOR2", "NOR3", "NOR4")
_LABELS = {"P": (0, 0)} | {
    f"P{number}{ending}": (number, place) for number in range(1, 7) for place, ending in enumerate(_ENDINGS)
}


def applied_loads(path: Path, mesh: IncludeMesh) -> AppliedLoads:
    cards, blocks = parse_dloads(path.read_bytes()), mesh.skin.mesh.blocks
    numbers, endings = (
        label_values(cards.rows.labels, {label: parts[index] for label, parts in _LABELS.items()})
        for index in (0, 1)
    )
    rows = find_elements(mesh.labels, cards.rows.elements)
    _check_nothing_replaced(mesh, rows, endings)
    is_shell = np.repeat([block.is_shell for block in blocks], list(map(len, blocks)))[rows]
    # P and P1 push a shell along its normal, and so act on its other side.
    numbers = np.where(is_shell & (numbers <= 1), -1, numbers)
    return cards.applied(mesh, mesh.element_faces(cards.rows.elements, numbers))


def _check_nothing_replaced(mesh: IncludeMesh, rows: Ints, endings: Ints) -> None:
    model = mesh.skin.mesh
    used = np.zeros((model.element_count, len(_ENDINGS)), bool)
    for pressure in (pressure for step in model.setup.steps for pressure in step.pressures):
        if (ending := pressure.label[2:]) in _ENDINGS:
            used[slice(None) if pressure.elements is None else pressure.elements, _ENDINGS.index(ending)] = (
                True
            )
    if len(clashes := rows[used[rows, endings]]):
        raise InputError(f"the load on element {mesh.labels.elements[clashes[0]]} can replace the deck's own")
