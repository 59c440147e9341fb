import numpy as np
from pytest import approx

from blast2fe.case.sections.construction import Construction
from blast2fe.meshing.bars import BarRegion, embed_column_bars, embed_slab_bars, shell_section
from blast2fe.model import NEGATIVE_SIDE, Concrete, Elastic, Mesh, Steel
from blast2fe.model.box import Box


def material_of(**keys):
    return Construction(**keys).structural_material


def test_shells():
    assert type(shell_section(material_of(), 0.2).material) is Elastic
    assert type(shell_section(material_of(material="S355"), 0.02).material) is Steel
    built = material_of(reinforcement={"outer": "20@100", "inner": "10@200", "inner_cross": "none"})
    shell = shell_section(built, 0.2, NEGATIVE_SIDE, main=2)
    assert type(shell.material) is Concrete
    assert [layer.offset for layer in shell.rebar] == approx([-0.06, -0.04, 0.065])
    assert [layer.direction for layer in shell.rebar] == [2, 1, 2]


def steel_volume(mesh, sections, part):
    ends = mesh.points[mesh.block(part).nodes]
    return np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1).sum() * sections[part].area


def test_embedded_bars_lie_inside_and_keep_their_volume():
    rng = np.random.default_rng(3)
    built = material_of(reinforcement={"bars": "16@170", "outer": "20@130", "ties": "8@300"})
    for normal, main, sign in [(0, 2, -1), (1, 0, 1), (2, 1, 1)]:
        lower, extent, mesh = rng.uniform(-3, 3, 3), rng.uniform(1, 3, 3), Mesh(np.zeros((0, 3)))
        extent[normal] = 0.3
        outward = tuple(sign * np.eye(3)[normal])
        sections = embed_slab_bars(
            mesh, BarRegion("w", Box.of(lower, lower + extent), outward, main, 0.2), built
        )
        assert ((mesh.points > lower) & (mesh.points < lower + extent)).all()
        assert steel_volume(mesh, sections, "w_bars1") == approx(
            extent.prod() / 0.3 * np.pi * 1e-4 / 0.13, 1e-3
        )
        bars = mesh.points[mesh.block("w_bars1").nodes]
        assert sign * (bars[..., normal] - lower[normal] - 0.15) == approx(0.15 - 0.03 - 0.008 - 0.01)
        assert (np.abs(bars[:, 1] - bars[:, 0]).argmax(axis=1) == main).all()


def test_a_column_has_closed_ties_that_crowd_at_its_ends():
    steel = {"bars": "4Ø25", "ties": "10@200", "end_ties": "10@75", "end_zone": "600 mm", "tie_grade": "A240"}
    mesh = Mesh(np.zeros((0, 3)))
    region = BarRegion("c", Box((0, 0, 0), (0.3, 0.3, 3)), outward=(-1, 0, 0), main_axis=2, size=0.1)
    sections = embed_column_bars(mesh, region, material_of(reinforcement=steel))
    hoop = 4 * (0.3 - 0.06 - 0.01) * np.pi * 0.005**2
    assert [steel_volume(mesh, sections, part) / hoop for part in ("c_ties", "c_end_ties")] == approx([9, 16])
    assert (sections["c_ties"].material.name, sections["c_bars1"].material.name) == ("A240", "B500")
