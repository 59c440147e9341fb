"""`cards --mesh`: the deck's ids and sets, the side that meets the air, and `--assign`."""

import numpy as np
import pytest
from pytest import approx

import blast2fe
from blast2fe import Curve, InputError, cards
from tests.workflow.apply.decks import keyword_blocks, read_dloads, read_segments
from tests.workflow.apply.meshes import block, box, hall, inp_text, numbered, panel, wall, write_inp, write_k
from tests.workflow.cards.models import (
    AREAS,
    CASE,
    OUTWARDS,
    SET_IDS,
    SHELLS,
    SIZE,
    codes,
    dyna_deck,
    inp_deck,
    momentum,
)

CURVES = {name: load.curve for name, load in blast2fe.surface_loads(CASE).surfaces.items()}
PULSE = Curve.triangle(40e3, 0.01)
OWN_CURVES = "".join(f"*DEFINE_CURVE\n{id_}\n0,0\n1,1\n" for id_ in (1, 2, 3, 101, 9000002))


def written(folder, deck, source=CASE, file="blast.k", **options):
    return cards(source, folder / file, **{"units": "m-kg-s", "mesh": deck, **options})


def test_the_decks_sets_are_named_and_its_ids_avoided(tmp_path):
    deck = dyna_deck(tmp_path / "model.k", extra=OWN_CURVES + "*INCLUDE\nblast.k\n")
    for _ in range(2):
        found = written(tmp_path, deck, surfaces=SET_IDS | {"roof": "ROOF wall"})
    loads = [
        lines[0].split()[:2] for keyword, lines in keyword_blocks(tmp_path / "blast.k") if "LOAD" in keyword
    ]
    assert loads == [[str(41 + n), str(9000003 + n)] for n in range(5)]
    assert found.momentum == approx(momentum(CURVES, "impulse"), abs=1e-6)
    assert {name: each["area"] for name, each in found.surfaces.items()} == approx(AREAS)
    assert codes(found) == codes(blast2fe.surface_loads(CASE))


@pytest.mark.parametrize(
    ("deck", "options", "message"),
    [
        (
            {},
            {"surfaces": "front=1"},
            r"no segment set '1'; choose from 41 \(front wall\), .*45 \(roof wall\), part:1",
        ),
        ({}, {"surfaces": "front=frnt wall"}, r"choose from 41 \(front wall\), 42"),
        (
            {"extra": OWN_CURVES},
            {"first_id": 99},
            "uses 101; choose another, such as 102.*1 to 3, 101, 9000002",
        ),
        (
            {"turned": lambda name, place: True},
            {"surfaces": "front=41"},
            "4 of the 4 faces of 41.*face indoors",
        ),
        ({"turned": lambda name, place: place == 2}, {"surfaces": "roof=45"}, "1 of the 4 faces of 45"),
        ({}, {"surfaces": ["front=41", "rear=part:1"]}, "are also in 41, which has the load of front"),
        ({"extra": "*SET_SEGMENT\n9\n101,104,107,110\n101,104,149,152\n"}, {"surfaces": "front=9"}, "skin"),
        ({"extra": "*SET_SEGMENT_GENERAL\n9\nPART,1\n"}, {"surfaces": "front=9"}, "leave --mesh out"),
        ({"extra": "*CONTROL_UNITS\nmm,ms,kg\n"}, {}, "declares its units"),
        ({}, {"assign": True, "front": "z"}, "level direction"),
        ({}, {"assign": True, "front": "north"}, "no direction"),
        ({}, {"assign": True, "surfaces": "front=41"}, "leave out either"),
    ],
)
def test_a_bad_set_or_id_gets_one_message_and_writes_nothing(tmp_path, deck, options, message):
    with pytest.raises(InputError, match=message):
        written(tmp_path, dyna_deck(tmp_path / "model.k", **deck), **options)
    assert [path.name for path in tmp_path.iterdir()] == ["model.k"]


def test_an_inner_side_takes_an_inside_curve_or_the_users_word(tmp_path):
    deck = dyna_deck(tmp_path / "model.k", turned=lambda name, place: name == "roof")
    assert written(tmp_path, deck, {"roof_inside": PULSE}, surfaces="roof_inside=45").momentum[2] == approx(
        4800
    )
    assert "set-indoors" in codes(
        written(tmp_path, deck, {"gas": PULSE}, surfaces="gas=45", trust_sides=True)
    )
    with pytest.raises(InputError, match="and not the room"):
        written(tmp_path, deck, {"front_inside": PULSE}, surfaces="front_inside=41")


def test_segments_on_solids_must_point_out_of_them(tmp_path):
    top = numbered(block(n=1))[1][0][2][4:]
    sets = "".join(f"*SET_SEGMENT\n{n}\n{','.join(map(str, ids))}\n" for n, ids in ((1, top), (2, top[::-1])))
    deck = write_k(tmp_path / "model.k", block(n=1), extra=sets)
    assert written(tmp_path, deck, {"roof": PULSE}, surfaces="roof=1").momentum == approx([0, 0, -800])
    for target, message in (("2", "point into their solids"), ("part:1", "whole solids")):
        with pytest.raises(InputError, match=message):
            written(tmp_path, deck, {"roof": PULSE}, surfaces={"roof": target}, trust_sides=True)


def test_a_free_standing_wall_needs_a_side(tmp_path):
    mixed = write_inp(tmp_path / "mixed.inp", wall())
    with pytest.raises(InputError, match="some push and some pull"):
        written(tmp_path, mixed, {"front": PULSE}, surfaces="front=EALL")
    for front, push in (("-y", 800), ((0.1, 1, 0), -800)):
        found = written(tmp_path, mixed, {"front": PULSE}, surfaces="front=EALL", front=front)
        assert found.momentum == approx([0, push, 0]) and not found.notices
    one = written(
        tmp_path, write_inp(tmp_path / "one.inp", wall(cells=(1, 1))), {"a": PULSE}, surfaces="a=EALL"
    )
    assert one.notices[0].code == "side-guessed" and "(0.00, 1.00, 0.00)" in one.notices[0]


def test_an_abaqus_surface_of_an_instance(tmp_path):
    (deck := tmp_path / "model.inp").write_text(
        f"*PART, NAME=P\n{inp_deck()}*END PART\n*ASSEMBLY, NAME=A\n*INSTANCE, NAME=Box-1, PART=P\n"
        "*END INSTANCE\n*END ASSEMBLY\n*AMPLITUDE, NAME=BLAST_ROOF\n0, 0, 1, 1\n"
    )
    written(tmp_path, deck, file="blast.inp", surfaces="roof=box-1.s_roof")
    assert keyword_blocks(tmp_path / "blast.inp")[1] == (
        "*DSLOAD, AMPLITUDE=BLAST1_ROOF",
        ["Box-1.S_roof, P, 1.0"],
    )
    written(tmp_path, deck, file="blast.inp", surfaces="roof=box-1.e_roof")
    rows = read_dloads(tmp_path / "blast.inp")
    assert [abs(curve.net_impulse) for _, _, curve in rows] == approx(
        [abs(CURVES["roof"].net_impulse)] * 4, rel=1e-4
    )
    assert all(element.startswith("Box-1.") for element, _, _ in rows)


@pytest.mark.parametrize("seed", range(8))
def test_assign_finds_the_surfaces_however_the_building_stands(tmp_path, seed):
    random = np.random.default_rng(seed)
    angle, up, solid = random.uniform(0, 2 * np.pi), seed % 3, seed % 2 == 1
    turn = np.array([[np.cos(angle), -np.sin(angle), 0], [np.sin(angle), np.cos(angle), 0], [0, 0, 1]])
    turn, shift = np.roll(turn, up + 1, axis=0), random.uniform(-50, 50, 3)
    # With a floor inside, which must get nothing.
    elements = hall((0, 0, 0), SIZE, solid) + panel((1, 1, 1.5), (4, 0, 0), (0, 2, 0))
    elements = [(kind, corners @ turn.T + shift) for kind, corners in elements]
    deck = write_k(tmp_path / "model.k", elements)
    found = written(tmp_path, deck, assign=True, front=-turn[:, 0], up="xyz"[up], ground=shift[up])
    segments = read_segments(tmp_path / "blast.k", numbered(elements)[0])
    for name, outwards in OUTWARDS.items():
        own = [each for each in segments if each.direction @ turn @ outwards < -0.99]
        assert sum(np.linalg.norm(each.push) for each in own) == approx(AREAS[name])
        assert [(e.curve.impulse, e.curve.arrival) for e in own] == [
            approx((CURVES[name].impulse, CURVES[name].arrival), rel=1e-4)
        ] * len(own)
    assert sum(each["faces"] for each in found.surfaces.values()) == len(segments)
    assert codes(found) == codes(blast2fe.surface_loads(CASE))


def test_assign_tells_left_from_right_as_run_does(tmp_path):
    case = {
        **CASE,
        "blast": CASE["blast"] | {"angle": "30 deg"},
        "building": CASE["building"] | {"strips": 2},
    }
    found = written(tmp_path, dyna_deck(tmp_path / "model.k"), case, assign=True)
    impulses = blast2fe.run(case, tmp_path / "out", {"export.solvers": ["lsdyna"]}, report=False).decks[0][
        "impulses"
    ]
    assert set(found.surfaces) == set(impulses) and "front-assumed" in codes(found)
    for name, record in found.surfaces.items():
        assert record["momentum"] == approx(impulses[name], rel=0.01, abs=1e-6)
    segments = read_segments(tmp_path / "blast.k", numbered(SHELLS)[0])
    roof = sorted((each.centre[0], each.curve.arrival) for each in segments if each.direction[2] < -0.9)
    assert (roof[0][1], roof[-1][1]) == approx(
        [found.surfaces[f"roof_{n}"]["arrival"] for n in (1, 2)], rel=1e-5
    )


def test_assign_says_where_the_mesh_is_not_the_cases_box(tmp_path):
    def notices(elements, **options):
        return codes(written(tmp_path, write_k(tmp_path / "model.k", elements), assign=True, **options))

    assert "mesh-not-the-building" in notices(SHELLS, front="-y")
    pitched = [(kind, at + np.outer(at[:, 2] * (at[:, 0] - 3) / 9, (0, 0, 1))) for kind, at in SHELLS]
    assert "faces-turned-to-wave" in notices(pitched, front="-x")
    assert {"faces-sloping", "faces-turned-to-wave"} & notices(pitched, front="+x") == {"faces-sloping"}
    assert "faces-not-assigned" in notices(block((0, 0, 0), 3) + block((-1.5, 0, 1.5), 1.5, 1), front="-x")


def test_assign_knows_a_buried_box_and_a_lone_wall(tmp_path):
    elements = box((0, 0, 0), SIZE) + panel((0, 0, 0), (6, 0, 0), (0, 4, 0), (4, 4))
    curves = {"roof": PULSE, "wall": PULSE.scaled(0.5), "floor": PULSE.scaled(0.25)}
    found = written(tmp_path, write_k(tmp_path / "box.k", elements), curves, assign=True)
    assert {name: each["area"] for name, each in found.surfaces.items()} == approx(
        {"roof": 24, "wall": 60, "floor": 24}
    )
    assert found.momentum == approx([0, 0, -24 * 150], abs=1e-6)
    (deck := tmp_path / "slab.inp").write_text(inp_text(block()))
    for front, push in (("-y", [0, 800, 0]), ("z", [0, 0, -800])):
        assert written(tmp_path, deck, {"front": PULSE}, assign=True, front=front).momentum == approx(push)
    with pytest.raises(InputError, match="the curves are door"):
        written(tmp_path, deck, {"door": PULSE}, assign=True)


def test_the_decks_end_time_is_set_against_the_shifted_load(tmp_path):
    deck = dyna_deck(tmp_path / "model.k", extra="*CONTROL_TERMINATION\n0.03\n")
    assert "analysis-too-short" in codes(written(tmp_path, deck, surfaces="front=41"))
    assert "analysis-too-short" not in codes(
        written(tmp_path, deck, surfaces="front=41", start_at_arrival=True)
    )


def test_a_set_that_faces_another_way_than_its_name_is_unsafe(tmp_path):
    deck = dyna_deck(tmp_path / "model.k")
    for surfaces, wrong in (
        ("front=42", True),
        ("front=41,42", True),
        ("roof=43", True),
        ("left=41", True),
        ("left=43,44", False),
        (SET_IDS, False),
    ):
        found = written(tmp_path, deck, surfaces=surfaces, front="-x")
        assert ("set-faces-another-way" in codes(found)) == wrong
    oblique = CASE | {"blast": CASE["blast"] | {"angle": "30 deg"}}
    assert "set-faces-another-way" in codes(written(tmp_path, deck, oblique, surfaces="left=44", front="-x"))
    free = write_inp(tmp_path / "wall.inp", wall(cells=(1, 1)), extra="*SURFACE, NAME=S\nEALL, SNEG\n")
    for name in ("front", "floor_3"):
        for front, expected in (("-y", {"set-faces-another-way"}), ("+y", set()), (None, {"side-as-given"})):
            assert (
                codes(written(tmp_path, free, {name: PULSE}, surfaces={name: "S"}, front=front)) == expected
            )


def test_a_set_below_the_ground(tmp_path):
    deck = dyna_deck(tmp_path / "model.k")
    assert "set-indoors" in codes(written(tmp_path, deck, surfaces="front=41", ground=1.5))
    with pytest.raises(InputError, match="below the ground"):
        written(tmp_path, deck, surfaces="roof=45", ground=10)


def test_one_part_takes_a_curve_on_each_side_but_not_two_on_one(tmp_path):
    (deck := tmp_path / "model.inp").write_text(inp_deck())
    curves = {"roof": PULSE.scaled(-0.25), "roof_inside": PULSE, "snow": PULSE}
    written(tmp_path, deck, curves, surfaces={"roof": "E_roof", "roof_inside": "E_roof"})
    segments = read_segments(tmp_path / "blast.k", numbered(SHELLS)[0])
    assert sum(each.push * each.curve.net_impulse for each in segments) == approx([0, 0, 24 * 250], rel=1e-5)
    with pytest.raises(InputError, match="put each face in one set"):
        written(tmp_path, deck, curves, surfaces={"roof": "E_roof", "snow": "E_roof"})


def test_assign_says_that_a_rear_parapet_has_the_fronts_curve(tmp_path):
    deck = write_k(tmp_path / "model.k", SHELLS + panel((6, 0, 3), (0, 4, 0), (0, 0, 0.25), (2, 1)))
    found = written(tmp_path, deck, blast2fe.surface_loads(CASE), assign=True)
    assert found.surfaces["front"]["area"] == approx(13) and "faces-set-back" in codes(found)
    assert "mesh-not-the-building" in codes(
        written(tmp_path, deck, blast2fe.surface_loads(CASE), assign=True, front="y")
    )


def test_a_front_on_the_whole_building_is_unsafe_even_without_a_direction(tmp_path):
    assert "set-faces-another-way" in codes(
        written(tmp_path, dyna_deck(tmp_path / "m.k"), surfaces="front=part:1")
    )


def test_an_inp_file_is_safe_in_either_solver_where_two_names_clash(tmp_path):
    (deck := tmp_path / "model.inp").write_text(inp_deck().replace("E_front", "S_front"))
    written(tmp_path, deck, file="blast.inp", surfaces="front=S_front")
    assert len(read_dloads(tmp_path / "blast.inp")) == 4


def test_assign_follows_a_slab_and_checks_a_buried_box(examples, tmp_path):
    slab = written(
        tmp_path, dyna_deck(tmp_path / "model.k"), examples / "member-shelter-roof.toml", assign=True
    )
    assert slab.momentum == approx([0, 0, -24 * slab.surfaces["front"]["impulse"]])
    for width, flagged in ((4, False), (6, False), (9, True)):
        case = {
            "plane_wave": {"peak": 1e5, "duration": 0.1},
            "buried": {"width": width, "height": 3, "cover": 2},
        }
        case["soil"] = blast2fe.read_case(examples / "buried-shelter.toml").origin.table["soil"]
        found = written(tmp_path, tmp_path / "model.k", case, assign=True)
        assert ("mesh-not-the-building" in codes(found)) == flagged


def test_neighbours_wound_both_ways_are_found_across_repeated_vertices(tmp_path):
    corners = "".join(f"v {x} {y} {z}\n" for _, at in wall(cells=(2, 1)) for x, y, z in at)
    (deck := tmp_path / "wall.obj").write_text(f"{corners}g wall\nf 1 2 3 4\nf 5 6 7 8\n")
    with pytest.raises(InputError, match="some push and some pull"):
        written(tmp_path, deck, {"a": PULSE}, surfaces="a=wall")
