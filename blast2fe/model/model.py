"""The solver-neutral model, in SI."""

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
from blast2fe.model.mesh import Mesh
from blast2fe.model.sections import FibreBeam, Section, Shell
from blast2fe.model.validation import validate_model
from blast2fe.notices import Notice


@dataclass(eq=False)
class Model:
    """All that a deck says. Parts, sets, surfaces and probes are named by short ASCII identifiers."""

    mesh: Mesh
    sections: dict[str, Section]  # by part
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
        """Raise `InputError` if the model refers to anything that it lacks. Every writer calls this."""
        validate_model(self)

    def impulses(self, phase: Phase = "impulse") -> dict[str, Floats]:
        """One phase's impulse (N s) on each loaded surface and node set, along the positive load."""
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
