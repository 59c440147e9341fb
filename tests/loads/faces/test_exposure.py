"""Which faces are loaded, on which side, and where they clear."""

import numpy as np
import pytest
from pytest import approx

from blast2fe.airblast.reflection import reflected_sound_speed
from blast2fe.airblast.ufc import free_field
from blast2fe.loads.faces import exposure, rays
from blast2fe.loads.faces.facets import Facets
from blast2fe.loads.faces.fronts import Charge
from blast2fe.loads.faces.loading import FaceOptions, load_faces
from tests.workflow.apply.decks import load, momentum
from tests.workflow.apply.meshes import block, building, panel, slab, split, wall

CHARGE = np.array([0, -15, 0])


def is_side_on(face, charge=CHARGE):
    side_on = free_field(100.0, np.linalg.norm(face.centre - charge)).incident_pressure
    return face.curve.peak == approx(side_on, rel=1e-4)


def pushes_inwards(faces, middle=(0, 2, 2)):
    return all(face.push @ (middle - face.centre) > 0 for face in faces)


def facets_of(shells):
    points = np.concatenate([corners for _, corners in shells])
    return Facets(points, np.arange(len(points)).reshape(-1, 4), np.ones(len(shells), bool))


@pytest.mark.parametrize("side", [-1, 1])
@pytest.mark.parametrize("shells", [wall(), split(wall(), "S3")])
def test_a_free_wall_is_pushed_away_from_the_charge_whatever_its_normals(tmp_path, shells, side):
    found, faces = load(tmp_path, shells, at=(0, 15 * side, 0))
    assert found["faces"] == found["loaded_faces"] == len(faces) == len(shells)
    assert all(face.direction == approx([0, -side, 0]) for face in faces)


@pytest.mark.parametrize("ground", [0, None])
@pytest.mark.parametrize("at", [(0, -15, 0), (9, -7, 0), (0, -15, 4), (1, 1, 20), (0, -15, -0.1)])
def test_a_building_open_at_its_base_is_loaded_from_outside_only(tmp_path, at, ground):
    inside = slab(2) + wall(2, 4, 4, (4, 4))
    ground = ground if at[2] >= 0 else None
    found, faces = load(tmp_path, building() + inside, at=at, ground=ground)
    assert (found["loaded_faces"], found["inside_faces"]) == (80, 32)
    assert pushes_inwards(faces)
    for face in faces:
        assert is_side_on(face, at) == (face.push @ (face.centre - at) < 1e-9)
    assert any("32 faces are inside" in warning for warning in found.warnings)


def test_any_turn_of_a_closed_box_is_loaded_from_outside(tmp_path):
    random = np.random.default_rng(1)
    for _ in range(5):
        spin, shift = np.linalg.qr(random.normal(size=(3, 3)))[0], random.normal(size=3) * 1e3
        shells = [(kind, at @ spin + shift) for kind, at in building(base=True) + slab(2)]
        found, faces = load(tmp_path, shells, at=shift + CHARGE, burst="free-air")
        assert found["loaded_faces"] == 96
        assert pushes_inwards(faces, np.array([0, 2, 2]) @ spin + shift)


def test_the_ground_cuts_off_what_is_under_and_on_it(tmp_path):
    found, _ = load(tmp_path, building(base=True))
    assert found["loaded_faces"] == 96 and any("--ground" in warning for warning in found.warnings)
    assert load(tmp_path, building(base=True), ground=0)[0]["loaded_faces"] == 80
    found, faces = load(tmp_path, building(base=True), ground=2, at=(0, -15, 2))
    assert found["faces_below_ground"] == 48 and min(face.centre[2] for face in faces) > 2
    found, _ = load(tmp_path, block(), ground=0)
    assert (found["faces"], found["loaded_faces"]) == (24, 20)


def test_another_axis_can_be_up(tmp_path):
    shells = [(kind, at[:, [1, 2, 0]]) for kind, at in building() + slab(2)]
    found, faces = load(tmp_path, shells, at=(-15, 0, 0), up="y", ground=0)
    assert found["loaded_faces"] == 80 and pushes_inwards(faces, np.array([2, 2, 0]))


def test_a_wall_shields_what_stands_in_its_shadow(tmp_path):
    shells = wall(-7.5, 2, 1) + wall(0, 8, 4, (8, 4))
    found, faces = load(tmp_path, shells, ground=0)
    for face in faces[4:]:
        assert not is_side_on(face) and face.direction == approx([0, 1, 0])
    bare = load(tmp_path, shells[4:], ground=0)[1]
    for face, lit in zip(faces[4:], bare, strict=True):
        assert (face.curve.peak < 0.999 * lit.curve.peak) == (abs(face.centre[0]) < 2 and face.centre[2] < 2)
    assert found["shielded_faces"] == 8
    assert momentum(load(tmp_path, shells, ground=0, shielded="none")[1]) == approx(momentum(faces))


@pytest.mark.parametrize("height", [-15, 15])
def test_stacked_plates_are_all_pushed_away_from_the_charge(tmp_path, height):
    found, faces = load(tmp_path, slab(0) + slab(0.5) + slab(1), at=(0, 2, height), burst="free-air")
    assert (found["loaded_faces"], found["shielded_faces"]) == (48, 32)
    assert all(face.direction[2] == approx(-np.sign(height)) for face in faces)


def test_a_window_lets_the_wave_onto_what_it_sees_and_every_shell_keeps_its_outside_load(tmp_path):
    shells = building(8, 8)
    shells = [(kind, at) for kind, at in shells if np.abs(at.mean(axis=0) - (0, 0, 2)).max() > 0.6]
    _, faces = load(tmp_path, shells, ground=0)
    outwards = [face for face in faces if not pushes_inwards([face], np.array([0, 4, 4]))]
    assert len(faces) - len(outwards) == len(shells)
    # The window, 2 m square, lights the rear wall for 1.53 m either way, from 1.53 m to 4.6 m up.
    assert all(face.centre[1] == 8 for face in outwards)
    assert momentum(outwards)[1] == approx(3.07**2 * free_field(100.0, 23.2).reflected_impulse, rel=0.05)


def test_courtyards_and_soffits_are_out_of_doors(tmp_path):
    ring = [cell for cell in block((-3, 0, 0), 6, 3) if np.abs(cell[1].mean(axis=0)[:2] - (0, 3)).max() > 1]
    found, _ = load(tmp_path, ring + block((-1, 6, 4), 2, 1), ground=0)
    assert found["inside_faces"] == 0 and found["loaded_faces"] == found["faces"] - 8


def test_a_cavity_and_faces_in_contact_are_not_loaded(tmp_path):
    hollow = block((-1.5, 0, 0), 3, 3)
    del hollow[13]
    found, _ = load(tmp_path, hollow + block((-0.4, 0.1, 3), 0.8, 2), at=(0, -15, 1), burst="free-air")
    assert (found["faces"], found["inside_faces"]) == (54 + 6 + 24, 6 + 1 + 4)
    assert load(tmp_path, hollow, load_inside=True)[0]["loaded_faces"] == 60


@pytest.mark.parametrize("solids", [block(), split(block(), "C3D4")])
def test_solids_are_pushed_inwards_on_their_skin(tmp_path, solids):
    _, faces = load(tmp_path, solids)
    assert sum(np.linalg.norm(face.push) for face in faces) == approx(24)
    assert pushes_inwards(faces, np.array([0, 1, 1]))


def test_a_shell_that_coats_a_solid_is_not_loaded_twice(tmp_path):
    found, faces = load(tmp_path, block() + wall())
    assert (found["faces"], len(faces)) == (28, 24) and pushes_inwards(faces, np.array([0, 1, 1]))


def test_a_charge_inside_a_building_loads_it_outwards_with_a_warning(tmp_path):
    found, faces = load(tmp_path, building(), charge=1.0, at=(0, 2, 0), ground=0)
    assert len(faces) == 80 and not any(pushes_inwards([face]) for face in faces)
    assert any("confined" in warning for warning in found.warnings)


def test_a_charge_may_lie_on_a_slab_of_the_model(tmp_path):
    apron = block((-20, -20, -40), 40, 1)
    found, _ = load(tmp_path, apron + wall(), parts=[2, 1, 1, 1, 1], only=1)
    assert (found["loaded_faces"], found["shielded_faces"]) == (4, 0)


def test_the_shortcuts_for_large_meshes_change_nothing(monkeypatch):
    balcony = panel((-4, -2, 4), (8, 0, 0), (0, 10, 0), (48, 60))
    facets = facets_of(building(8, 12) + balcony + slab(6, 8, (48, 48)))
    arguments = (
        facets,
        np.arange(len(facets)),
        [Charge(100.0, np.array([3.1, 25, 0]))],
        FaceOptions(ground=0.0),
    )
    plain = load_faces(*arguments)
    monkeypatch.setattr(rays, "DIRECT_FROM", 0)
    monkeypatch.setattr(exposure, "_POOLING_FROM", 0)
    monkeypatch.setattr("blast2fe.loads.faces.batches.BATCH", 500)
    quick = load_faces(*arguments)
    assert plain.count(exposure.State.INSIDE) == 2 * 48 * 48
    assert (quick.states == plain.states).all() and (quick.waves[0].sides == plain.waves[0].sides).all()
    assert quick.momentum() == approx(plain.momentum())


def test_clearing_relieves_free_edges_but_not_the_ground_or_a_seam(tmp_path):
    halves = panel((-4, 0, 0), (4, 0, 0), (0, 0, 4), (8, 8)) + panel((0, 0, 0), (4, 0, 0), (0, 0, 4), (7, 7))
    options = {"at": (0, -40, 0), "ground": 0, "tolerance": 0}
    _, plain = load(tmp_path, halves, **options)
    _, cleared = load(tmp_path, halves, clearing=True, **options)
    for before, after in zip(plain, cleared, strict=True):
        to_edge = min(4 - abs(after.centre[0]), 4 - after.centre[2])
        assert after.curve.peak == before.curve.peak
        assert (
            free_field(100.0, 40.5).incident_impulse < after.curve.impulse <= before.curve.impulse * 1.00001
        )
        if to_edge < 0.6 or to_edge > 1.5:
            assert (after.curve.impulse < 0.99 * before.curve.impulse) == (to_edge < 0.6)


def test_over_a_long_wall_clearing_averages_to_the_standards_impulse(tmp_path):
    height, wave = 0.3, free_field(1e5, 300.0)
    stagnation = wave.incident_pressure + wave.dynamic_pressure
    # UFC 3-340-02, section 2-15.3.2. The spike is tested alone, since it is small beside the triangle.
    time = 4 * height / ((1 + height / 6) * reflected_sound_speed(wave.incident_pressure, []))
    triangle = stagnation * wave.incident_impulse / wave.incident_pressure
    _, faces = load(
        tmp_path,
        wall(0, 12, height, (80, 4)),
        charge=1e5,
        at=(0, -300, 0),
        ground=0,
        clearing=True,
        tolerance=0,
    )
    spike = np.mean([face.curve.impulse for face in faces]) - triangle
    assert spike == approx((wave.reflected_pressure - stagnation) * time / 2, rel=0.05)


def test_an_inside_corner_and_a_small_hole_do_not_clear(tmp_path):
    front = [shell for index, shell in enumerate(wall(0, 8, 8, (16, 16))) if index != 8 * 16 + 4]
    wing = panel((4, 0, 0), (0, -6, 0), (0, 0, 8), (6, 8))
    options = {"at": (0, -40, 0), "ground": 0, "tolerance": 0}
    pairs = zip(
        *(load(tmp_path, front + wing, clearing=on, **options)[1] for on in (False, True)), strict=True
    )
    for before, after in pairs:
        if after.centre[1] == 0 and after.centre[0] > -1 and after.centre[2] < 5:
            assert after.curve.impulse == approx(before.curve.impulse, rel=1e-5)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("source", [{}, {"peak": 5e4, "duration": 0.02, "direction": (0, 1, 0)}])
def test_clearing_relieves_a_buildings_front_and_leaves_its_other_faces_alone(tmp_path, source):
    plain, cleared = (
        load(tmp_path, building(2, 8), ground=0, tolerance=0, clearing=on, **source)[1]
        for on in (False, True)
    )
    ratios = np.array([a.curve.impulse / b.curve.impulse for a, b in zip(cleared, plain, strict=True)])
    front = np.array([face.centre[1] == 0 for face in plain])
    assert ratios[~front] == approx(1, rel=1e-3)
    assert ratios[front].min() < 0.8 and ratios[front].max() < 1.001


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("seed", range(24))
def test_any_mix_of_options_gives_loads_that_are_physical(tmp_path, seed):
    random = np.random.default_rng(seed)
    count, turn = random.integers(1, 4), random.uniform(0, 2 * np.pi, 3)
    burst = random.choice(["surface", "free-air", "air"])
    at = random.uniform(9, 20) * np.column_stack([np.cos(turn), np.sin(turn), 0 * turn])[:count]
    at[:, 2] = 0 if burst == "surface" else random.uniform(3, 9)
    found, faces = load(
        tmp_path,
        building(n=3) + slab(2) + wall(-2) + block((3, 0, 0)),
        charge=random.uniform(30, 600),
        at=at.tolist(),
        burst=str(burst),
        delay=random.uniform(0, 0.02, count).tolist(),
        ground=0,
        clearing=bool(random.integers(2)),
        negative_phase=bool(random.integers(2)),
        shielded=str(random.choice(["side-on", "none"])),
    )
    assert found["impulse_error"] <= 0.01
    assert found["momentum"] == approx(momentum(faces), rel=1e-4, abs=0.1)
    for face in faces:
        assert 0 < face.curve.impulse <= 0.5001 * face.curve.peak * face.curve.duration
        assert face.curve.negative_peak < 101_325
        if abs(face.centre[0]) <= 2 and face.centre[1] >= 0:
            assert pushes_inwards([face])
