"""Element shapes in Abaqus's node order, and their faces."""

from blast2fe.model.mesh import SOLID_FACES

SHELL_SHAPES = ("tri3", "quad4", "tri6", "quad8")
NODE_COUNTS = {
    "tri3": 3, "quad4": 4, "tri6": 6, "quad8": 8,
    "tet4": 4, "pyramid5": 5, "wedge6": 6, "hex8": 8,
    "tet10": 10, "pyramid13": 13, "wedge15": 15, "hex20": 20,
}  # fmt: skip

_CORNERS = {
    **SOLID_FACES,
    "pyramid": ((0, 3, 2, 1), (0, 1, 4, 4), (1, 2, 4, 4), (2, 3, 4, 4), (3, 0, 4, 4)),
    "tri": ((0, 1, 2, 2),),
    "quad": ((0, 1, 2, 3),),
}
# The two corners that each midside node lies between, in the order in which those nodes follow the corners.
EDGES = {
    "tri": ((0, 1), (1, 2), (2, 0)),
    "quad": ((0, 1), (1, 2), (2, 3), (3, 0)),
    "tet": ((0, 1), (1, 2), (2, 0), (0, 3), (1, 3), (2, 3)),
    "pyramid": ((0, 1), (1, 2), (2, 3), (3, 0), (0, 4), (1, 4), (2, 4), (3, 4)),
    "wedge": ((0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3), (0, 3), (1, 4), (2, 5)),
    "hex": ((0, 1), (1, 2), (2, 3), (3, 0), (4, 5), (5, 6), (6, 7), (7, 4), (0, 4), (1, 5), (2, 6), (3, 7)),
}


def family(shape: str) -> str:
    """A shape's name without its node count.

    >>> family("hex20")
    'hex'
    """
    return shape.rstrip("0123456789")


def corner_count(shape: str) -> int:
    return max(map(max, face_corners(shape))) + 1


def face_corners(shape: str) -> tuple[tuple[int, ...], ...]:
    """Four columns for each face, wound outwards; a triangle repeats its third. A shell has one face.

    >>> face_corners("tri6")
    ((0, 1, 2, 2),)
    """
    return _CORNERS[family(shape)]


def face_midsides(shape: str) -> tuple[tuple[int, ...], ...]:
    """For each face of a quadratic shape, the column between each corner and the next; else empty.

    The edge of no length in a triangle gets its corner's column.

    >>> face_midsides("tri6"), face_midsides("hex8")
    (((3, 4, 2, 5),), ())
    """
    corners = corner_count(shape)
    if corners == NODE_COUNTS[shape]:
        return ()
    between = {frozenset(edge): column for column, edge in enumerate(EDGES[family(shape)], corners)}
    return tuple(
        tuple(between.get(frozenset((a, b)), a) for a, b in zip(face, face[1:] + face[:1], strict=True))
        for face in face_corners(shape)
    )
