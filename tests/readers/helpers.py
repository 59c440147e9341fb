import numpy as np

from blast2fe.readers import read_mesh
from blast2fe.readers.shapes import EDGES, NODE_COUNTS, corner_count, face_corners, family

CUBE = np.array(
    [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)], float
)


def card(*fields, width=10):
    return "".join(str(field).rjust(width) for field in fields) + "\n"


def dyna_nodes(points=CUBE, first=1):
    rows = (f"{id_:8d}{x:16.8f}{y:16.8f}{z:16.8f}\n" for id_, (x, y, z) in enumerate(points, first))
    return "*NODE\n" + "".join(rows)


def inp_nodes(points=CUBE, first=1):
    return "*NODE\n" + "".join(f"{id_}, {x}, {y}, {z}\n" for id_, (x, y, z) in enumerate(points, first))


def read(folder, text, name="main.k", **others):
    """Read `text`, with the files `others` (named with _ for the dot) beside it."""
    for other, content in others.items():
        (folder / other.replace("_", ".")).write_text(content)
    (folder / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return read_mesh(folder / name)


def with_midsides(corners, shape):
    return np.vstack([corners, np.asarray(corners)[list(EDGES[family(shape)])].mean(axis=1)])


def elements(mesh):
    """Each element's shape and node ids, by its id."""
    return {
        int(id_): (block.shape, mesh.node_ids[nodes].tolist())
        for block in mesh.blocks
        for id_, nodes in zip(block.ids, block.nodes, strict=True)
    }


def members(mesh, groups=None):
    """The ids in each group, by its name or else its id."""
    ids = mesh.node_ids if groups is mesh.node_sets else mesh.element_ids
    return {group.name or group.id: sorted(ids[group.rows].tolist()) for group in groups}


def volume(mesh):
    """The solids' volume from their faces, which is right only if every face is wound outwards."""
    total = 0.0
    for block in (block for block in mesh.blocks if not block.is_shell):
        for face in face_corners(block.shape):
            a, b, c, d = (mesh.points[block.nodes[:, corner]] for corner in face)
            total += ((a + b + c + d) * np.cross(c - a, d - b)).sum() / 24
    return total


def midside_error(mesh):
    """How far the midside nodes lie from the middles of their edges, at most."""
    blocks = [block for block in mesh.blocks if NODE_COUNTS[block.shape] > corner_count(block.shape)]
    assert blocks
    return max(
        abs(
            mesh.points[block.nodes[:, EDGES[family(block.shape)]]].mean(axis=2)
            - mesh.points[block.nodes[:, corner_count(block.shape) :]]
        ).max()
        for block in blocks
    )


def summary(mesh):
    """Everything that a load depends on, comparable with ==."""
    return (
        dict(zip(mesh.node_ids.tolist(), mesh.points.round(9).tolist(), strict=True)),
        elements(mesh),
        *(
            {str(name).upper(): ids for name, ids in members(mesh, groups).items()}
            for groups in (mesh.parts, mesh.element_sets, mesh.node_sets)
        ),
        [(s.id, s.corners.tolist()) for s in mesh.segment_sets],
        [(s.name.upper(), s.elements.tolist(), s.sides.tolist()) for s in mesh.surfaces],
        mesh.used_ids,
        mesh.skipped,
    )


DYNA = (
    "*KEYWORD\n$ A block with a lid\n*PARAMETER\nR top     1.0\n*PART\nBlock\n"
    + card(1, 1, 1)
    + "Lid\n"
    + card(2, 2, 1)
    + dyna_nodes()
    + "9,0.5,0.5,&top\n*ELEMENT_SOLID\n"
    + card(1, 1, width=8)
    + card(*range(1, 9), width=8)
    + card(2, 1, width=8)
    + card(1, 2, 4, 5, 5, 5, 5, 5, width=8)
    + "*ELEMENT_SHELL_THICKNESS\n"
    + card(11, 2, 5, 6, 9, 9, width=8)
    + card(0.1, 0.1, 0.1, 0.1, width=16)
    + card(12, 2, 5, 6, 7, 8, width=8)
    + card(0.1, 0.1, 0.1, 0.1, width=16)
    + "*ELEMENT_BEAM\n1,3,1,2\n*SET_SEGMENT_TITLE\nFront\n"
    + card(4)
    + card(1, 2, 6, 5)
    + "*SET_SHELL_LIST_GENERATE\n5\n1,99\n*SET_NODE_GENERAL\n6\nPART,2\nDNODE,9\n"
    + "*DEFINE_TRANSFORMATION\n1\nROTATE,0,0,1,0,0,0,90\n*NODE_TRANSFORM\n1,6\n"
    + "*DEFINE_CURVE_TITLE\nRamp\n7\n0,0\n1,1\n*END\n"
)
INP = (
    "*Heading\n** A block with a lid\n*Parameter\ntop = 2 * 0.5\n*Part, name=Block\n"
    + inp_nodes()
    + "9, 0.5, 0.5, <top>\n*Element, type=C3D8R, elset=Body\n1, 1, 2, 3, 4,\n5, 6, 7, 8\n"
    + "*Element, type=S4, elset=Lid\n2, 5, 6, 9, 9\n*Element, type=MASS\n3, 9\n"
    + "*Elset, elset=Both\nBody, 2\n*Nset, nset=Base, generate\n1, 4\n*End Part\n*Assembly, name=A\n"
    + "*Instance, name=One, part=Block\n1., 0., 0.\n0., 0., 0., 0., 0., 1., 90.\n*End Instance\n"
    + "*Surface, name=Front\nOne.Body, S3\nOne.2, SPOS\n*End Assembly\n*Amplitude, name=Ramp\n0, 0, 1, 1\n"
)
BDF = (
    "SOL 101\nCEND\nBEGIN BULK\n$ A block with a lid\nCORD2R,5,,0.,0.,0.,0.,0.,1.\n,1.,0.,0.\n"
    + "".join(f"GRID    {id_:8d}{5:8d}{x:8.1f}{y:8.1f}{z:8.1f}\n" for id_, (x, y, z) in enumerate(CUBE, 1))
    + "GRID,9,,.5,.5,2.\nCHEXA,7,3,1,2,3,4,5,6,+A\n+A,7,8\nCTRIA3,8,4,5,6,9\nCBAR,9,5,1,2\nENDDATA\n"
)
MSH = (
    '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n2\n2 1 "Front"\n3 2 "Body"\n$EndPhysicalNames\n'
    + "$Nodes\n8\n"
    + "".join(f"{id_} {x} {y} {z}\n" for id_, (x, y, z) in enumerate(CUBE, 11))
    + "$EndNodes\n$Elements\n2\n5 3 2 1 1 11 12 16 15\n9 5 2 2 1 11 12 13 14 15 16 17 18\n$EndElements\n"
)
SAMPLES = {"main.k": DYNA, "main.inp": INP, "main.bdf": BDF, "main.msh": MSH}


def vector_areas(mesh, ignore=()):
    """Each face's area along its normal."""
    a, b, c, d = mesh.points[mesh.skin(ignore).corners.T]
    return np.cross(c - a, d - b) / 2


def area(mesh, ignore=()):
    return np.linalg.norm(vector_areas(mesh, ignore), axis=1).sum()


def codes(mesh):
    return {notice.code for notice in mesh.notices} - {"mesh-without-ids"}
