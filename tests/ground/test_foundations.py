import numpy as np
import pytest
from scipy.integrate import solve_bvp

from blast2fe.errors import InputError
from blast2fe.ground.foundation import (
    HalfSpace,
    Pile,
    Raft,
    energy_stiffness,
    group_stiffness,
    piled_raft,
    raft_dashpots,
    raft_stiffness,
    winkler_stiffness,
)
from blast2fe.workflow import cases
from tests.structures.tower.helpers import example

SOIL = HalfSpace(200, 1800, 0.3)
G = SOIL.shear_modulus


def test_a_raft_turned_through_a_right_angle_swaps_its_axes():
    one, other, swap = Raft(60, 20, 5, 3), Raft(20, 60, 5, 3), [1, 0, 2, 4, 3, 5]
    frequencies = np.arange(1.0, 7.0)
    assert raft_stiffness(one, SOIL) == pytest.approx(raft_stiffness(other, SOIL)[swap])
    assert raft_dashpots(one, SOIL, frequencies) == pytest.approx(
        raft_dashpots(other, SOIL, frequencies[swap])[swap]
    )
    assert raft_stiffness(one, SOIL)[4] > 3 * raft_stiffness(one, SOIL)[3]


def test_fast_motion_radiates_plane_waves_from_the_base_and_sides():
    length, width, depth = 30, 12, 4
    shear = SOIL.density * SOIL.shear_wave_speed
    push, base = shear * SOIL.speed_ratio, length * width
    ix, iy = length * width**3 / 12, width * length**3 / 12
    surface = [shear * base, shear * base, push * base, push * ix, push * iy, shear * (ix + iy)]
    assert raft_dashpots(Raft(length, width), SOIL, 1e5) == pytest.approx(surface)
    ends, sides = 2 * width * depth, 2 * length * depth
    walls = [
        push * ends + shear * sides,
        push * sides + shear * ends,
        shear * (ends + sides),
        sides * (push * depth**2 / 3 + shear * width**2 / 4) + ends * shear * (depth**2 / 3 + width**2 / 12),
        ends * (push * depth**2 / 3 + shear * length**2 / 4)
        + sides * shear * (depth**2 / 3 + length**2 / 12),
        sides * (push * length**2 / 12 + shear * width**2 / 4)
        + ends * (push * width**2 / 12 + shear * length**2 / 4),
    ]
    found = raft_dashpots(Raft(length, width, depth, depth), SOIL, 1e5) - surface
    assert found[[0, 1, 2, 5]] == pytest.approx(np.array(walls)[[0, 1, 2, 5]])
    # In rocking the published formulas add a part that does not vanish at rest. About y they also give the
    # push to the long walls and the shear to the short ones in their D³ term.
    walls[4] += (sides - ends) * (push - shear) * depth**2 / 3
    assert (found - raft_dashpots(Raft(length, width, depth, depth), SOIL, 0.0))[3:5] == pytest.approx(
        walls[3:5]
    )


@pytest.mark.parametrize(("length", "free"), [(4, 0), (12, 0), (40, 0), (12, 3)])
def test_winkler_piles_solve_their_differential_equations(length, free):
    pile = Pile(1.0, length, 30e9, free)
    depth = np.linspace(0, length, 400)

    def head(order, slopes, ends):
        return solve_bvp(slopes, ends, depth, np.zeros((order, 400)), tol=1e-5, max_nodes=20000).sol(0)

    def bed(z):
        return G * (1 + np.tanh((z - free) * 100)) / 2 if free else G

    def beam(sway, slope):
        return head(
            4,
            lambda z, w: np.vstack([w[1:], -4 * bed(z) * w[0] / pile.ei]),
            lambda a, b: np.array([a[0] - sway, a[1] - slope, b[2], b[3]]),
        )

    rod = head(
        2,
        lambda z, u: np.vstack([u[1], 2.7 * bed(z) * u[0] / pile.ea]),
        lambda a, b: np.array([a[0] - 1, b[1] + 4 * G * 0.5 / 0.7 * b[0] / pile.ea]),
    )
    exact = -pile.ea * rod[1], pile.ei * beam(1, 0)[3], -pile.ei * beam(0, 1)[2]
    assert winkler_stiffness(pile, SOIL)[:3] == pytest.approx(exact, rel=1e-3)


def test_energy_formulas_at_their_limits():
    short, long = Pile(1.0, 5, 300e9), Pile(1.0, 80, 30e9)
    assert energy_stiffness(short, SOIL).axial == pytest.approx(
        winkler_stiffness(short, SOIL).axial, rel=0.01
    )
    energy, exact = energy_stiffness(long, SOIL), winkler_stiffness(long, SOIL)
    assert energy.axial > 5 * exact.axial
    assert 1 < energy.lateral / exact.lateral < 1.4
    decay = (2.5 * G / long.ei) ** 0.25
    endless = long.ei * decay / 2 * (1 + 2.5 * (decay * long.radius) ** 2)
    assert energy_stiffness(Pile(1.0, 1e4, 30e9), SOIL).rocking == pytest.approx(endless, rel=1e-3)


def test_two_long_piles_by_hand():
    pile = Pile(1.0, 200, 30e9)
    one = winkler_stiffness(pile, SOIL)
    axial, lateral = 0.5 * np.arcsinh(175 / 3) / np.arcsinh(175 / 0.5), 0.75 * np.sqrt(0.5 / 3)
    by_hand = [
        *[2 * one.lateral / (1 + lateral)] * 2,
        2 * one.axial / (1 + axial),
        2 * one.rocking,
        2 * one.rocking + 2 * one.axial * 1.5**2 / (1 - axial),
        2 * one.torsion + 2 * one.lateral * 1.5**2 / (1 - lateral),
    ]
    assert group_stiffness(np.array([[-1.5, 0], [1.5, 0]]), pile, one, SOIL) == pytest.approx(
        by_hand, rel=1e-5
    )


def test_groups_lie_between_one_pile_and_their_sum_and_never_weaken_a_raft():
    rng = np.random.default_rng(3)
    for _ in range(40):
        pile = Pile(rng.uniform(0.3, 2), rng.uniform(5, 80), 30e9)
        soil = HalfSpace(rng.uniform(80, 800), 1900, rng.uniform(0, 0.5))
        counts = rng.integers(1, 8, 2)
        grid = np.mgrid[: counts[0], : counts[1]].reshape(2, -1).T - (counts - 1) / 2
        one = winkler_stiffness(pile, soil)
        arguments = grid * pile.diameter * rng.uniform(1, 6), pile, one, soil
        group, summed = group_stiffness(*arguments), group_stiffness(*arguments, interaction=False)
        assert summed[2] == pytest.approx(len(grid) * one.axial)
        assert one.axial * 0.999 <= group[2] <= summed[2] * 1.001
        raft = raft_stiffness(Raft(*rng.uniform(2, 50, 2)), soil)
        assert (piled_raft(group, raft) >= np.maximum(group, raft) * (1 - 1e-12)).all()


def test_a_wide_group_of_short_piles_is_about_as_stiff_as_the_block_that_holds_it():
    positions = 3.6 * (np.mgrid[:22, :9].reshape(2, -1).T - (10.5, 4))
    plan, rocking = np.ptp(positions, axis=0) + 1.2, []
    for length in (3, 6, 10, 15, 24, 40):
        pile = Pile(1.2, length, 30e9)
        group = group_stiffness(positions, pile, winkler_stiffness(pile, SOIL), SOIL)
        # Both are approximate. With the interaction cut off at rm, the shortest were eight times the block.
        assert (group < 1.4 * raft_stiffness(Raft(*plan, length, length), SOIL)).all()
        rocking.append(group[3])
    assert (np.diff(rocking) > 0).all()


def test_compare_goes_on_without_a_variant_that_cannot_stand():
    found = cases.compare(example("wind", {"foundation.piles.grid": [1, 1]}))
    assert list(found["bases"]) == ["fixed", "as given", "raft alone", "energy piles"]
    assert any('"piles alone" is left out' in warning for warning in found.warnings)


def on_piles(**piles):
    soil = {"shear_wave_speed": "200 m/s"}
    keys = {"diameter": "1 m", "length": "30 m", **piles}
    return cases.loads(example("reference", {"foundation": {"soil": soil, "raft": {}, "piles": keys}}))


def test_a_grid_its_coordinates_and_its_table_agree(tmp_path):
    (tmp_path / "p.csv").write_text("Pile;X (mm);Y (mm)\nP1;-1500;0\nP2;1500;0\n")
    layouts = (
        {"grid": [2, 1]},
        {"coordinates": [["-1.5 m", "0 m"], ["1.5 m", "0 m"]]},
        {"table": tmp_path / "p.csv"},
    )
    found = [on_piles(**layout)["parameters"]["group_yy"] for layout in layouts]
    assert found == pytest.approx([found[0]] * 3)


@pytest.mark.parametrize(
    ("piles", "message"),
    [
        ({"grid": [2, 2], "spacing": "0.9 m"}, r"piles.spacing: the piles overlap"),
        (
            {"coordinates": [["0 m", "0 m"], ["5 m", "0 m"], ["5.5 m", "0 m"]]},
            r"coordinates.1 and .*\.2 overlap",
        ),
        (
            {"coordinates": [["0 m", "0 m"], ["0 m", "11.6 m"]]},
            r"coordinates.1: .*outside the 73 m by 24 m raft",
        ),
        ({"grid": [3, 10]}, "piles.grid: .*outside"),
        ({"grid": [3000, 3000]}, "over the limit"),
        ({}, "exactly one of"),
        (
            {"grid": [2, 2], "tip_soil": {"shear_wave_speed": "9 m/s", "poisson": 0.51}},
            r"tip_soil.poisson.*0\.5",
        ),
    ],
)
def test_impossible_piles_are_named(piles, message):
    with pytest.raises(InputError, match=message):
        on_piles(**piles)


def test_given_springs_and_dashpots_replace_only_their_own():
    before = cases.respond(example("blast"))
    given = {"foundation.springs.x": "1 GN/m", "foundation.dashpots.rocking": "0 N*m*s/rad"}
    after = cases.respond(example("blast", given))
    assert (after["spring_x"], after["dashpot_xx"]) == (pytest.approx(1e9), 0)
    assert (after["spring_y"], after["dashpot_y"]) == (before["spring_y"], before["dashpot_y"])
