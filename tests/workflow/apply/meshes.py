"""Small meshes for the tests of `apply`, as lists of corner coordinates, and decks that hold them."""

from itertools import pairwise, product

import numpy as np

HEX_EDGES = ((0, 1), (1, 2), (2, 3), (3, 0), (4, 5), (5, 6), (6, 7), (7, 4), (0, 4), (1, 5), (2, 6), (3, 7))
EDGES = {
    "S3": ((0, 1), (1, 2), (2, 0)),
    "S4": HEX_EDGES[:4],
    "C3D4": ((0, 1), (1, 2), (2, 0), (0, 3), (1, 3), (2, 3)),
    "C3D6": ((0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3), (0, 3), (1, 4), (2, 5)),
    "C3D8": HEX_EDGES,
}
QUADRATIC = {"S3": "S6", "S4": "S8", "C3D4": "C3D10", "C3D6": "C3D15", "C3D8": "C3D20"}


def panel(origin, along, across, cells=(2, 2)):
    """Shells whose normals point both ways."""
    origin, steps = np.array(origin, float), np.array([along, across]) / np.array(cells)[:, None]
    square = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])
    return [
        ("S4", origin + (square[:: -1 if (i + j) % 2 else 1] + np.array([i, j])) @ steps)
        for i, j in product(*map(range, cells))
    ]


def wall(y=0.0, width=2.0, height=2.0, cells=(2, 2)):
    return panel((-width / 2, y, 0), (width, 0, 0), (0, 0, height), cells)


def slab(z, size=4.0, cells=(4, 4)):
    return panel((-size / 2, 0, z), (size, 0, 0), (0, size, 0), cells)


def building(size=4.0, n=4, base=False):
    """A cube of shells from y = 0 to `size`, standing on z = 0."""
    cells = (n, n)
    sides = [panel((x, 0, 0), (0, size, 0), (0, 0, size), cells) for x in (-size / 2, size / 2)]
    shells = wall(0, size, size, cells) + wall(size, size, size, cells) + sides[0] + sides[1]
    return shells + slab(size, size, cells) + (slab(0, size, cells) if base else [])


def block(lower=(-1, 0, 0), size=2.0, n=2):
    cube = np.array([(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1), (0, 1, 1)])
    return [("C3D8", lower + (cube + cell) * size / n) for cell in product(range(n), repeat=3)]


def brick(lower, upper, cells=(1, 1, 1)):
    ((_, cube),) = block((0, 0, 0), 1.0, 1)
    step = np.subtract(upper, lower) / cells
    return [("C3D8", lower + (cube + cell) * step) for cell in product(*map(range, cells))]


def box(lower, upper, cells=(4, 4)):
    """Four walls and then a roof, of shells."""
    x, y, z = np.diag(np.subtract(upper, lower))
    sides = ((0, x, z), (y, x, z), (0, y, z), (x, y, z), (z, x, y))
    return [shell for shift, *edges in sides for shell in panel(np.add(lower, shift), *edges, cells)]


def hall(lower, upper, solid=False, opening=lambda centre: False):
    """Walls and a roof of metre-wide shells, or of solids 0.1 m thick, less those in an `opening`."""
    ticks = [
        np.unique([*range(a, b + 1), a + 0.1 * solid, b - 0.1 * solid])
        for a, b in zip(lower, upper, strict=True)
    ]
    ticks[2] = ticks[2][ticks[2] != lower[2] + 0.1]
    if solid:
        cells = (brick(*np.transpose(spans))[0] for spans in product(*map(pairwise, ticks)))
        low, high = np.add(lower, (0.1, 0.1, -1)), np.subtract(upper, 0.1)
        elements = [cell for cell in cells if ((cell[1].mean(0) < low) | (cell[1].mean(0) > high)).any()]
    else:
        x, y, z = np.diag(np.subtract(upper, lower))
        sides = ((0, x, z), (y, x, z), (0, y, z), (x, y, z), (z, x, y))
        elements = [
            shell for shift, a, b in sides for shell in panel(np.add(lower, shift), a, b, (a.sum(), b.sum()))
        ]
    return [element for element in elements if not opening(element[1].mean(axis=0))]


def split(elements, kind):
    columns = {
        "S3": ((0, 1, 2), (0, 2, 3)),
        "C3D6": ((0, 1, 2, 4, 5, 6), (0, 2, 3, 4, 6, 7)),
        "C3D4": ((0, 1, 2, 6), (0, 2, 3, 6), (0, 3, 7, 6), (0, 7, 4, 6), (0, 4, 5, 6), (0, 5, 1, 6)),
    }[kind]
    return [(kind, corners[list(piece)]) for _, corners in elements for piece in columns]


def quadratic(elements):
    return [
        (QUADRATIC[kind], np.vstack([at, at[np.array(EDGES[kind])].mean(axis=1)])) for kind, at in elements
    ]


def numbered(elements, first_id=101):
    """Nodes by id, and each element's id, type and node ids. Ids are sparse."""
    ids, rows = {}, []
    for index, (kind, corners) in enumerate(elements):
        keys = map(tuple, np.round(corners, 9).tolist())
        rows.append((7 + 2 * index, kind, [ids.setdefault(key, first_id + 3 * len(ids)) for key in keys]))
    return {number: np.array(key) for key, number in ids.items()}, rows


def write_k(path, elements, scale=1.0, extra="", parts=None, first_id=101):
    nodes, rows = numbered(elements, first_id)
    lines = [
        "*KEYWORD",
        "*NODE",
        *(f"{n}," + ",".join(f"{x * scale:.12g}" for x in at) for n, at in nodes.items()),
    ]
    for (number, kind, ids), part in zip(rows, parts or [1] * len(rows), strict=True):
        ids = ids + ids[-1:] * ((4 if kind[0] == "S" else 8) - len(ids))
        lines += [
            "*ELEMENT_SHELL" if kind[0] == "S" else "*ELEMENT_SOLID",
            ",".join(map(str, [number, part, *ids])),
        ]
    path.write_text("\n".join(lines) + f"\n{extra}*END\n")
    return path


def inp_text(elements, scale=1.0):
    nodes, rows = numbered(elements)
    lines = [
        "*NODE, NSET=NALL",
        *(f"{n}, " + ", ".join(f"{x * scale:.12g}" for x in at) for n, at in nodes.items()),
    ]
    for number, kind, ids in rows:
        words = list(map(str, [number, *ids]))
        lines += [
            f"*ELEMENT, TYPE={kind}, ELSET=EALL",
            ",\n".join(filter(None, map(", ".join, (words[:16], words[16:])))),
        ]
    return "\n".join(lines) + "\n"


def write_inp(path, elements, scale=1.0, extra=""):
    path.write_text(inp_text(elements, scale) + extra)
    return path
