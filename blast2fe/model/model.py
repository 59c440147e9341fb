"""The solver-neutral model, in SI."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.curves import Phase
from blast2fe.materials.laws import Material
from blast2fe.model.analysis import Analysis, Probes
from blast2fe.model.conditions import (
    Absorbing,
    Contact,
    Force,
    InitialVelocity,
    PointMass,
    Pressure,
    RigidLink,
    Springs,
    StaticForce,
    StaticPressure,
    Support,
)
from blast2fe.model.element_shapes import allowing_distortion
from blast2fe.model.mesh import Mesh
from blast2fe.model.sections import FibreBeam, Section, Shell
from blast2fe.model.validation import validate_model
from blast2fe.notices import Notice


@dataclass(eq=False)
class Model:
    """A finite element model, in SI, that `write_deck` can write for any solver.

    Parts, node sets, surfaces and probes are named by letters, digits and underscores.

    Parameters
    ----------
    mesh : Mesh
        The nodes and elements, with the node sets and surfaces that the other arguments name.
    sections : dict
        A `Shell` or a `Solid` for each part of the mesh, by the part's name.
    analysis : Dynamic, Static or Modal
        What the solver is to do.
    supports : list of Support
        Without any, the model is free.
    gravity : bool
        Whether the model has weight, along -z.
    static_pressures : list of StaticPressure
        Applied with gravity, before time zero.
    pressures : list of Pressure
        Pressure histories, at most one for each surface.
    forces : list of Force
        Nodal force histories.
    probes : Probes
        What the solver records.
    notes : list of str
        Lines for the header of each file.
    warnings : list of Notice
        Notices for the same header.
    springs, masses, rigid_links, absorbing, contacts, initial_velocities, static_forces : list
        Used by the models that case files make.

    Examples
    --------
    >>> from blast2fe import Curve, Dynamic, Elastic, Mesh, Model, Pressure, Shell, Support
    >>> points = [(x, y, 3) for y in (0, 1) for x in (0, 1, 2)]
    >>> faces = [(0, 1, 4, 3), (1, 2, 5, 4)]
    >>> mesh = Mesh.of_shells(points, faces, part="slab")
    >>> mesh.add_surface("roof", faces, direction=(0, 0, -1))
    >>> mesh.add_node_set("ends", [0, 3, 2, 5])
    >>> model = Model(
    ...     mesh,
    ...     {"slab": Shell(Elastic("concrete", density=2400, modulus=30e9, poisson=0.2), thickness=0.2)},
    ...     Dynamic(end_time=0.05, time_step=1e-4),
    ...     supports=[Support("ends")],
    ...     pressures=[Pressure("roof", Curve.triangle(peak=50e3, duration=0.01))],
    ... )
    >>> round(model.impulses()["roof"][2])
    -500
    """

    mesh: Mesh
    sections: Mapping[str, Section]  # by part
    analysis: Analysis
    supports: list[Support] = field(default_factory=list)
    springs: list[Springs] = field(default_factory=list)
    masses: list[PointMass] = field(default_factory=list)
    rigid_links: list[RigidLink] = field(default_factory=list)
    absorbing: list[Absorbing] = field(default_factory=list)
    contacts: list[Contact] = field(default_factory=list)
    initial_velocities: list[InitialVelocity] = field(default_factory=list)
    gravity: bool = False  # along -z
    static_pressures: list[StaticPressure] = field(default_factory=list)
    static_forces: list[StaticForce] = field(default_factory=list)
    pressures: list[Pressure] = field(default_factory=list)
    forces: list[Force] = field(default_factory=list)
    probes: Probes = field(default_factory=Probes)
    notes: list[str] = field(default_factory=list)  # assumptions, for the deck's header
    warnings: list[Notice] = field(default_factory=list)

    @property
    def materials(self) -> list[Material]:
        """Every distinct material, in order of first use. Two may share a name."""
        found: list[Material] = []
        for section in self.sections.values():
            found.append(section.material)
            if isinstance(section, Shell):
                found += [layer.steel for layer in section.rebar]
            if isinstance(section, FibreBeam):
                found += [bar.steel for bar in section.bars]
        return list(dict.fromkeys(found))

    def validate(self) -> None:
        """Check the model. Every writer does so before it writes anything.

        Raises
        ------
        InputError
            For a name, node or element that does not exist; a coordinate or load that is not finite; a
            misshapen or inverted element; a part without a suitable section; a thickness, modulus or time
            that is not positive; or a force, support or probe on nodes that belong to no element.
        """
        validate_model(self)

    def impulses(self, phase: Phase = "impulse") -> dict[str, Floats]:
        """The impulse that each load history gives the model, as a check of its size and direction.

        Parameters
        ----------
        phase : {"impulse", "negative_impulse"}
            The positive or the negative phase. Both are given along the positive load.

        Returns
        -------
        dict
            The x, y and z impulse (N s), by the name of the loaded surface or node set.
        """
        with allowing_distortion():
            self.validate()
        mesh, found = self.mesh, dict[str, Floats]()
        pushes = [
            (load.surface, load.curve, -mesh.surfaces[load.surface].area_vectors(mesh.points).sum(axis=0))
            for load in self.pressures
        ]
        pushes += [
            (load.node_set, load.curve, len(mesh.node_sets[load.node_set]) * np.array(load.direction))
            for load in self.forces
        ]
        for name, curve, push in pushes:
            found[name] = found.get(name, 0.0) + getattr(curve, phase) * push
        return found


def has_static_loads(model: Model) -> bool:
    return bool(model.gravity or model.static_pressures or model.static_forces)
