"""Other people's files, against their listed counts and against other projects' parsers."""

from collections import Counter

import meshio
import numpy as np
import pytest

from blast2fe.readers import read_mesh
from tests.readers.helpers import elements, members, midside_error, volume

COUNTS = {
    "bracket.k": (1972, {"shell": 1865}),
    "birdball.k": (1281, {"solid": 816, "shell": 100}),
    "screw-joint.key": (4576, {"solid": 336, "shell": 4000}),
    "thick-shell.k": (324, {"thick shell": 192}),
    "taylor-bar.k": (1122, {"solid": 768}),
    "bracket.inp": (306, {"solid": 793}),
    "shells.inp": (341, {"shell": 100}),
    "hex20.inp": (20, {"solid": 1}),
    "single-block.inp": (16, {"solid": 2}),
    "cantilever.bdf": (312, {"solid": 125}),
    "tet4.inp": (116, {"solid": 264}),
    "beams.msh": (289, {"solid": 851}),
    "sphere-tet10.msh": (1310, {"solid": 722}),
}


@pytest.mark.parametrize("name", COUNTS)
def test_counts(public_decks, name, both_parsers):
    mesh = read_mesh(public_decks / name)
    kinds = sum((Counter({block.kind: len(block)}) for block in mesh.blocks), Counter())
    assert (len(mesh.points), kinds) == COUNTS[name]
    assert not any("inside out" in warning for warning in mesh.warnings)


@pytest.mark.parametrize("name", ["bracket.k", "birdball.k", "screw-joint.key", "thick-shell.k"])
def test_agrees_with_lsdyna_mesh_reader(public_decks, name, both_parsers):
    from lsdyna_mesh_reader import Deck

    mesh, deck = read_mesh(public_decks / name), Deck(str(public_decks / name))
    assert np.array_equal(mesh.node_ids, deck.node_sections[0].nid)
    np.testing.assert_allclose(mesh.points, deck.node_sections[0].coordinates, rtol=1e-14)
    theirs = {
        (int(id_), int(part), tuple(dict.fromkeys(nodes.tolist())))
        for section in (*deck.element_shell_sections, *deck.element_solid_sections)
        for id_, part, nodes in zip(
            section.eid, section.pid, section.node_ids.reshape(len(section.eid), -1), strict=True
        )
    }
    assert theirs == {
        (int(id_), int(part), tuple(mesh.node_ids[nodes].tolist()))
        for block in mesh.blocks
        for id_, part, nodes in zip(block.ids, block.parts, block.nodes, strict=True)
    }


@pytest.mark.parametrize(
    "name", ["bracket.inp", "shells.inp", "tet4.inp", "cantilever.bdf", "beams.msh", "sphere-tet10.msh"]
)
def test_agrees_with_meshio(public_decks, name):
    mesh = read_mesh(public_decks / name)
    theirs = meshio.read(public_decks / name, "gmsh" if name.endswith("msh") else None)
    highest = max(cells.dim for cells in theirs.cells)
    cells = np.concatenate([cells.data for cells in theirs.cells if cells.dim == highest])
    ours = np.concatenate([block.nodes for block in mesh.blocks])
    if name == "cantilever.bdf":  # meshio misses the two nodes on each unmarked continuation line
        ours = ours[:, : cells.shape[1]]
        assert volume(mesh) == pytest.approx(np.ptp(theirs.points, axis=0).prod())
    assert np.array_equal(mesh.points[ours], theirs.points[cells])


def test_parts_sets_and_instances(public_decks):
    assert len(read_mesh(public_decks / "screw-joint.key").parts) == 10
    bracket = read_mesh(public_decks / "bracket.k")
    assert [(part.id, part.name) for part in bracket.parts] == [(4075, "Recliner Bkt i/b")]
    assert bracket.used_ids.curves == {2001}
    assert elements(read_mesh(public_decks / "taylor-bar.k"))[1] == (
        "hex8",
        [4, 13, 7, 12, 509, 500, 506, 501],
    )
    blocks = read_mesh(public_decks / "single-block.inp")
    assert blocks.points[:, 0].max() == 3
    assert members(blocks, blocks.node_sets)["NewBlock-1.Left"] == [9, 12, 13, 16]
    assert volume(blocks) == pytest.approx(2)
    assert midside_error(read_mesh(public_decks / "hex20.inp")) < 1e-6
