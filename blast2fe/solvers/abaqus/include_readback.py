"""What Abaqus would apply from an include file. It shares no code with the writers."""

from collections.abc import Sequence
from pathlib import Path
from typing import Literal

import numpy as np

from blast2fe.errors import InputError
from blast2fe.loads.faces.fronts import Charge
from blast2fe.solvers.include.applied import AppliedLoads, IncludeMesh, NativeBlast
from blast2fe.solvers.inp.include_readback import (
    InpBlock,
    element_rows,
    inp_blocks,
    label_values,
    parse_dloads,
)

# P pushes a shell along its normal, and so acts on its other side.
_PRESSURES = {"P": -1, **{f"P{number}": number for number in range(1, 7)}}
_SIDES = {"SPOS": 0, "SNEG": -1, **{f"S{number}": number for number in range(1, 7)}}
_BURSTS: dict[str, Literal["surface", "free-air"]] = {"SURFACE BLAST": "surface", "AIR BLAST": "free-air"}


def applied_loads(path: Path, mesh: IncludeMesh) -> AppliedLoads:
    cards = parse_dloads(path.read_bytes(), _instances(mesh))
    numbers = label_values(cards.rows.labels, _PRESSURES)
    return cards.applied(mesh, mesh.element_faces(cards.rows.elements, numbers, cards.rows.instances))


def native_blasts(paths: Sequence[Path], mesh: IncludeMesh) -> list[NativeBlast]:
    """The CONWEP interactions of the step's file, with their surfaces and charges from the others."""
    blocks = [block for path in paths for block in inp_blocks(path.read_bytes())]
    named: dict[tuple[str, str], InpBlock] = {}
    for before, block in zip([blocks[0], *blocks], blocks, strict=False) if blocks else ():
        # A charge's card has no name, and follows that of its property.
        owner = before if block.name == "CONWEP CHARGE PROPERTY" else block
        named[block.name, owner.options.get("NAME") or owner.options.get("NSET", "")] = block
    try:
        return [
            _blast(mesh, named, block.options["PROPERTY"], row)
            for block in blocks
            if block.name == "INCIDENT WAVE INTERACTION" and "CONWEP" in block.options
            for row in block.rows()
        ]
    except KeyError as error:
        raise InputError(f"an interaction needs {error}, which is missing or unknown") from None


def _blast(
    mesh: IncludeMesh, named: dict[tuple[str, str], InpBlock], name: str, row: Sequence[str]
) -> NativeBlast:
    surface, source, detonation, scale = row
    if float(scale) != 1:
        raise InputError(f"the interaction {name} scales its pressures by {scale}")
    ((node, *place),) = named["NODE", source].rows()
    if (mesh.labels.nodes == int(node)).any():
        raise InputError(f"the source's node {node} is one of the model's")
    mass, factors = (list(map(float, line)) for line in named["CONWEP CHARGE PROPERTY", name].rows())
    (weight, kilograms), sizes = mass, dict(zip(("length", "time", "pressure"), factors, strict=True))
    setup = mesh.skin.mesh.setup
    # The time of detonation is total time.
    earlier = setup.steps[: setup.blast_step] if mesh.labels.own_deck else []
    delay = float(detonation) - sum(step.period for step in earlier if step.general)
    burst = _BURSTS[named["INCIDENT WAVE INTERACTION PROPERTY", name].options["TYPE"]]
    at = np.array(place, float).reshape(3) * mesh.units.length
    rows, _ = element_rows([named["SURFACE", surface].data], "", _instances(mesh))
    loaded = mesh.element_faces(rows.elements, label_values(rows.labels, _SIDES), rows.instances)
    return NativeBlast(Charge(weight * kilograms, at, delay * mesh.units.time, burst), loaded, sizes)


def _instances(mesh: IncludeMesh) -> Sequence[str]:
    return mesh.skin.mesh.instances if mesh.labels.qualified else ()
