"""The solver-neutral model: mesh arrays, sections, materials, supports and loads."""

from blast2fe.materials.laws import Concrete, Elastic, Material, Rigid, Soil, Steel
from blast2fe.model.analysis import Analysis, Dynamic, Modal, Probes, Pushover, Static
from blast2fe.model.conditions import (
    GROUND,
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
from blast2fe.model.mesh import NEGATIVE_SIDE, POSITIVE_SIDE, Block, Faces, Mesh, shell_faces, solid_skin
from blast2fe.model.model import Model
from blast2fe.model.sections import Bar, Beam, EmbeddedBar, FibreBeam, RebarLayer, Section, Shell, Solid

__all__ = [
    "GROUND",
    "NEGATIVE_SIDE",
    "POSITIVE_SIDE",
    "Absorbing",
    "Analysis",
    "Bar",
    "Beam",
    "Block",
    "Concrete",
    "Contact",
    "Dynamic",
    "Elastic",
    "EmbeddedBar",
    "Faces",
    "FibreBeam",
    "Force",
    "InitialVelocity",
    "Material",
    "Mesh",
    "Modal",
    "Model",
    "PointMass",
    "Pressure",
    "Probes",
    "Pushover",
    "RebarLayer",
    "Rigid",
    "RigidLink",
    "Section",
    "Shell",
    "Soil",
    "Solid",
    "Springs",
    "Static",
    "StaticForce",
    "StaticPressure",
    "Steel",
    "Support",
    "shell_faces",
    "solid_skin",
]
