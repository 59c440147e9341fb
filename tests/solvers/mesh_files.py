"""Meshes of every shape, and the writing of a mesh file with or without its loads."""

import numpy as np

from blast2fe.loads.faces.fronts import Charge
from blast2fe.loads.faces.loading import FaceOptions
from blast2fe.readers import read_mesh
from blast2fe.solvers.deck import DeckOptions
from blast2fe.solvers.include.job import IncludeJob
from blast2fe.solvers.include.labels import Labels
from blast2fe.solvers.table import SOLVERS
from blast2fe.units import unit_system
from blast2fe.workflow.apply import stages
from tests.workflow.apply.meshes import block, quadratic, split, wall, write_inp

SI = unit_system("m-kg-s")
CUBE = block(n=1)
SHAPES = {
    "quad4": wall(),
    "tri3": split(wall(), "S3"),
    "quad8": quadratic(wall()),
    "tri6": quadratic(split(wall(), "S3")),
    "hex8": CUBE,
    "wedge6": split(CUBE, "C3D6"),
    "pyramid5": [("C3D5", CUBE[0][1][:5])],
    "tet4": split(CUBE, "C3D4"),
    "hex20": quadratic(CUBE),
    "wedge15": quadratic(split(CUBE, "C3D6")),
    "tet10": quadratic(split(CUBE, "C3D4")),
}


def mesh_of(folder, *shapes, apart=5.0):
    """One piece of each shape, in a row."""
    elements = [
        (kind, at + np.array([apart * n, 0, 0])) for n, s in enumerate(shapes) for kind, at in SHAPES[s]
    ]
    return read_mesh(write_inp(folder / "model.inp", elements))


def loads_on(mesh, mass=100.0, at=(0, -20, 0), **method):
    skin, charge = mesh.skin(), Charge(mass, np.array(at, float))
    return stages.face_loads(skin, np.arange(len(skin)), [charge], FaceOptions(**method), SI, lambda _: None)


def written(mesh_file, mesh, solver, path, loads=None):
    """Write the mesh, and any loads as "blast" beside it. Return the job."""
    output = path.with_stem("blast")
    job = IncludeJob(mesh.skin(), loads, Labels(mesh, solver, flat=True), DeckOptions(SI), output, 0.01)
    files = {path: mesh_file(job, path), **(SOLVERS[solver].write_include(job).files if loads else {})}
    for name, content in files.items():
        name.write_bytes(b"".join(map(bytes, content)))
    return job
