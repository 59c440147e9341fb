"""An assembly as rows of text, in the deck's units."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from blast2fe.model import Model
from blast2fe.solvers.calculix.assembly import Assembly, Dof
from blast2fe.solvers.inp.keywords import element_rows, node_rows, number
from blast2fe.units import UnitSystem


def mesh_context(assembly: Assembly, units: UnitSystem) -> dict[str, Any]:
    return {
        "nodes": node_rows(np.array(assembly.points), units),
        "parts": [(bricks, element_rows(bricks.ids, bricks.nodes)) for bricks in assembly.bricks],
    }


def discrete_context(assembly: Assembly, model: Model) -> dict[str, Any]:
    """Springs, dashpots and masses, numbered on from the mesh's elements."""
    last = max((int(block.ids.max()) for block in model.mesh.blocks), default=0)

    def numbered(nodes: list[int] | list[tuple[int, int]]) -> str:
        nonlocal last
        last += len(nodes)
        return element_rows(np.arange(last - len(nodes), last) + 1, np.reshape(nodes, (len(nodes), -1)))

    return {
        "springs": [(axis + 1, value, numbered(nodes)) for (axis, value), nodes in assembly.springs.items()],
        "nonlinear_springs": [(law, numbered(nodes)) for law, nodes in assembly.nonlinear_springs],
        "dashpots": [(value, numbered(nodes)) for value, nodes in assembly.dashpots.items()],
        "masses": [(value, numbered(nodes)) for value, nodes in assembly.masses.items()],
    }


def constraint_context(assembly: Assembly) -> dict[str, str]:
    """The lines of *EQUATION and *BOUNDARY. A tie to nothing but fixed nodes is itself a support."""
    fixed, lines = set(assembly.fixed), []
    for dof, terms in assembly.dependent.items():
        if free := assembly.resolved(terms):
            fields = [f"{n + 1}, {a + 1}, {number(-f)}" for (n, a), f in {dof: -1.0, **free}.items()]
            lines.append(str(len(fields)))
            lines += [", ".join(fields[start : start + 3]) for start in range(0, len(fields), 3)]
        else:
            fixed.add(dof)
    return {"equations": "\n".join(lines), "supports": boundary_rows(fixed)}


def boundary_rows(dofs: Iterable[Dof]) -> str:
    return "\n".join(f"{node + 1}, {axis + 1}, {axis + 1}" for node, axis in sorted(dofs))


def value_rows(values: dict[Dof, float], units: UnitSystem, kind: str) -> str:
    size = units.size(kind)
    return "\n".join(f"{node + 1}, {axis + 1}, {number(v / size)}" for (node, axis), v in values.items())
