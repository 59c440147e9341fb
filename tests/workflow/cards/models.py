"""A case, and users' decks of its building with a set for each surface."""

import numpy as np

from tests.workflow.apply.meshes import box, inp_text, numbered, write_k

SIZE = (6, 4, 3)
CASE = {
    "blast": {"charge": 200, "standoff": 25},
    "building": dict(zip(("length", "width", "height"), SIZE, strict=True)),
}
OUTWARDS = {"front": (-1, 0, 0), "rear": (1, 0, 0), "left": (0, 1, 0), "right": (0, -1, 0), "roof": (0, 0, 1)}
AREAS = {"front": 12, "rear": 12, "left": 18, "right": 18, "roof": 24}
SHELLS = box((0, 0, 0), SIZE, (2, 2))  # their normals point both ways
SET_IDS = {name: 41 + place for place, name in enumerate(OUTWARDS)}


def faces_of(name, elements=SHELLS):
    """The id and nodes of each shell on a surface, and whether its normal points outwards."""
    nodes, rows = numbered(elements)
    outwards = np.array(OUTWARDS[name])
    reach = max(at @ outwards for at in nodes.values())
    for number, _, ids in rows:
        a, b, c, d = corners = np.array([nodes[each] for each in ids])
        if np.allclose(corners @ outwards, reach):
            yield number, ids, np.cross(c - a, d - b) @ outwards > 0


def dyna_deck(path, scale=1.0, turned=lambda name, place: False, extra="", elements=SHELLS):
    sets = "".join(
        f"*SET_SEGMENT_TITLE\n{name} wall\n{id_}\n"
        + "".join(
            ",".join(map(str, ids if out != turned(name, place) else ids[::-1])) + "\n"
            for place, (_, ids, out) in enumerate(faces_of(name, elements))
        )
        for name, id_ in SET_IDS.items()
    )
    return write_k(path, elements, scale, sets + extra)


def inp_deck(elements=SHELLS, names=OUTWARDS):
    """A surface S_FRONT and an element set E_FRONT, and so on."""
    text = inp_text(elements)
    for name in names:
        faces = list(faces_of(name, elements))
        text += f"*SURFACE, NAME=S_{name}\n" + "".join(
            f"{n}, {'SPOS' if out else 'SNEG'}\n" for n, _, out in faces
        )
        text += f"*ELSET, ELSET=E_{name}\n" + "".join(f"{n}\n" for n, _, _ in faces)
    return text


def momentum(curves, phase="net_impulse"):
    """What these curves give the building, by hand."""
    return -sum(
        getattr(curve, phase) * AREAS[name] * np.array(OUTWARDS[name]) for name, curve in curves.items()
    )


def codes(result):
    return {notice.code for notice in result.notices}
