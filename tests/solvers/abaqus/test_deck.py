"""Abaqus cannot run here: its cards are checked by value, and the keywords it shares are run in CalculiX."""

import math
import re
import subprocess
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from blast2fe.curves import Curve
from blast2fe.errors import InputError
from blast2fe.materials import concrete_laws
from blast2fe.model import (
    Absorbing,
    Contact,
    Dynamic,
    Force,
    InitialVelocity,
    Modal,
    Pressure,
    Probes,
    Pushover,
    Rigid,
    Soil,
    Solid,
    Static,
    StaticForce,
    StaticPressure,
    Support,
)
from blast2fe.model.embedding import host_weights
from blast2fe.model.geostatic import holding_forces
from blast2fe.model.resultants import shell_bending
from blast2fe.solvers.calculix.runner import read_results
from blast2fe.solvers.inp.readback import impulses, keywords
from blast2fe.units import GRAVITY, UNIT_SYSTEMS, unit_system
from tests.solvers.inp.helpers import loaded_room, oscillator, reinforced_prism, stick, write
from tests.solvers.opensees.helpers import (
    BAR_AREA,
    CONCRETE,
    ELASTIC,
    SPAN,
    STEEL,
    WALL_RESISTANCE,
    fibre_wall,
    grid,
    plate,
    pressed,
    soil_column,
    wall,
)

SAND = Soil("sand", 2000.0, 80e6, 0.25, math.radians(32), 5e3)
BRIEF = Dynamic(0.05, 1e-3)


def cards(model, folder, units="mm-t-s"):
    write("abaqus", model, folder, units)
    return list(keywords(folder / "main.inp"))


def card(deck, name):
    return next(keyword for keyword in deck if keyword.name == name)


def table(deck, name):
    return np.array(card(deck, name).rows, float)


@pytest.mark.parametrize("units", UNIT_SYSTEMS)
@pytest.mark.parametrize("cells", [6, 24])
def test_concrete_spends_its_fracture_energy_in_one_element(tmp_path, units, cells):
    deck, system = cards(wall(BRIEF, cells), tmp_path, units), unit_system(units)
    stress, strain = table(deck, "CONCRETE TENSION STIFFENING").T
    size = math.sqrt(SPAN / cells * 0.3)
    assert system.to_si(stress[0], "stress") == approx(2.5e6)
    assert system.to_si(np.trapezoid(stress, strain), "stress") * size == approx(100.0)
    assert system.to_si(table(deck, "CONCRETE COMPRESSION HARDENING")[:, 0].max(), "stress") == approx(30e6)
    _, area, spacing, offset, _, angle = card(deck, "REBAR LAYER").rows[0]
    assert system.to_si(float(area), "area") == approx(BAR_AREA)
    assert system.to_si(np.array([spacing, offset], float), "length") == approx([0.15, -0.065])
    assert float(angle) == 0


@pytest.mark.parametrize("seed", range(20))
def test_damage_leaves_the_rising_plastic_strains_that_abaqus_demands(seed):
    random = np.random.default_rng(seed)
    strength = random.uniform(10e6, 110e6)
    concrete = replace(CONCRETE, compressive_strength=strength, modulus=random.uniform(18e9, 45e9))
    for law in (concrete_laws.tension, concrete_laws.compression):
        stress, strain, damage = law(concrete, 10 ** random.uniform(-2, 0.3))
        plastic = strain - damage / (1 - damage) * stress / concrete.modulus
        assert plastic[0] == 0 and (np.diff(plastic) > 0).all() and (np.diff(damage) >= 0).all()


@pytest.mark.parametrize(
    ("axes", "angle"), [((0, 1, 2), 0), ((1, 0, 2), 90), ((2, 0, 1), 90), ((2, 1, 0), 0)]
)
def test_bars_follow_the_first_edge_however_the_wall_stands(tmp_path, axes, angle):
    model = wall(BRIEF)
    model.mesh.points = model.mesh.points[:, axes]
    assert float(card(cards(model, tmp_path), "REBAR LAYER").rows[0][5]) == angle


def test_a_reinforced_beam_yields_at_its_hand_calculated_moment(tmp_path):
    single = wall(BRIEF).sections["body"]
    both = replace(single, rebar=(single.rebar[0], replace(single.rebar[0], offset=0.065)))
    by_hand = WALL_RESISTANCE * SPAN**2 / 8
    assert shell_bending(single, CONCRETE, 1).moment == approx(by_hand)
    assert shell_bending(both, CONCRETE, 1).moment == approx(by_hand)
    model = fibre_wall(Static(), faces=(-1, 1))
    moment, curvature = table(cards(model, tmp_path), "M1")[1]
    assert moment / 1e3 == approx(0.15 * shell_bending(both, CONCRETE, 1).moment)
    assert 0.5 < moment / curvature / (30e3 * 150 * 200**3 / 12) < 0.65


def test_a_beam_with_unlike_faces_has_the_weaker_ones_moment():
    light = wall(BRIEF).sections["body"].rebar[0]
    heavy = replace(light, bar_area=4 * light.bar_area, offset=0.065)
    mixed = replace(wall(BRIEF).sections["body"], rebar=(light, heavy))
    assert shell_bending(mixed, CONCRETE, 1).moment == approx(WALL_RESISTANCE * SPAN**2 / 8)


def test_a_bare_face_is_warned_of(tmp_path):
    for faces in ((-1,), (-1, 1)):
        folder = tmp_path / str(len(faces))
        write("abaqus", fibre_wall(Static(), faces=faces), folder)
        header = " ".join((folder / "main.inp").read_text().replace("**", "").split())
        assert ("One face has no bars" in header) == (len(faces) == 1)


@pytest.mark.parametrize("analysis", [BRIEF, Static()])
def test_output_is_asked_only_of_materials_that_have_it(tmp_path, analysis):
    def asked(model, folder):
        outputs = (k for k in cards(model, tmp_path / folder) if k.name == "ELEMENT OUTPUT")
        return {name for output in outputs for name in output.rows[0]}

    elastic = wall(analysis)
    elastic.sections["body"] = replace(elastic.sections["body"], material=ELASTIC, rebar=())
    assert asked(elastic, "elastic") == {"S", "SF"}
    assert asked(wall(analysis), "concrete") == {"S", "SF", "PEEQ", "DAMAGET", "DAMAGEC"}


def test_a_stick_keeps_its_section_springs_and_dashpots(tmp_path):
    deck = cards(stick(BRIEF, ELASTIC, 4, {1: 2e8, 5: 9e10}), tmp_path)
    section, axis, moduli = card(deck, "BEAM GENERAL SECTION").rows
    assert np.array(section, float) == approx([3e6, 40e12, 0, 15e12, 9e12])
    assert np.array(axis + moduli, float) == approx([0, 1, 0, 30e3, 12.5e3])
    assert table(deck, "TRANSVERSE SHEAR STIFFNESS")[0, 0] == approx(5 / 6 * 12.5e9 * 3)
    connectors = [(k.options["COMPONENT"], float(k.lines[0])) for k in deck if "COMPONENT" in k.options]
    assert connectors == [("1", 2e5), ("1", 1.0), ("5", 9e13), ("5", 1e6)]


def test_minutes_of_wind_on_a_stick_are_implicit(tmp_path):
    times = 0.05 * np.arange(1201)
    gusts = Force("top", (1.0, 0.0, 0.0), Curve(times, 1e4 * np.sin(math.pi * times)))
    mean = [StaticForce("top", (5e4, 0.0, 0.0))]
    model = stick(Dynamic(60.0, 0.05, 0.1, 0.002), ELASTIC, 3, {1: 2e8}, forces=[gusts], static_forces=mean)
    deck = cards(model, tmp_path)
    assert "EXPLICIT" not in card(deck, "DYNAMIC").options
    assert table(deck, "DYNAMIC")[0] == approx([0.05, 60])
    assert [k.rows for k in deck if k.name == "CLOAD" and not k.options] == [[["4", "1", "50000.0"]]] * 2
    assert impulses(tmp_path, unit_system("mm-t-s"))["top"] == approx(model.impulses()["top"], rel=1e-3)


def test_a_model_without_elements_gets_a_stable_increment(tmp_path):
    step = card(cards(oscillator(Dynamic(10.0, 1.0)), tmp_path), "DYNAMIC")
    assert "DIRECT USER CONTROL" in step.options
    assert 0.2 < float(step.rows[0][0]) / (2 / 20) < 1


def soil_block(**rest):
    model = soil_column(SAND, BRIEF, cells=10, gravity=True, **rest)
    return replace(model, supports=[], absorbing=[Absorbing(name) for name in ("z0", "x0", "x1", "y0", "y1")])


def test_absorbing_surfaces_carry_the_weight_and_match_the_impedance(tmp_path):
    model = soil_block(static_pressures=[StaticPressure("z1", 1e4)])
    forces = holding_forces(model)
    assert forces.sum(axis=0) == approx([0, 0, 0.25 * (2000 * GRAVITY * 10 + 1e4)], abs=1e-6)
    assert forces[model.mesh.node_sets["x0"], 0].sum() == approx(2000 * GRAVITY * 10**2 / 2 / 3 * 0.5)
    deck = cards(replace(model, absorbing=[Absorbing("z0")]), tmp_path, "m-kg-s")
    damping = [float(k.lines[0]) for k in deck if k.name == "CONNECTOR DAMPING"]
    assert damping == approx(np.sqrt(2000 * np.array([32e6, 32e6, 96e6])) / 16)
    assert table(deck, "MOHR COULOMB")[0, 0] == approx(32)


def struck_prism():
    model = reinforced_prism(BRIEF, gravity=True)
    other = grid((0.1, 0.1, 0.1), (1, 1, 1))
    nodes = model.mesh.add_points(other.points + np.array([0.4, 0, 0.21]))
    model.mesh.add_block("hammer", "hex8", nodes[other.blocks[0].nodes])
    model.mesh.node_sets["hammer"] = nodes
    model.sections["hammer"] = Solid(Rigid("hammer", 7850.0, 200e9, 0.3))
    model.sections["bar"] = replace(model.sections["bar"], material=replace(STEEL, failure_strain=0.1))
    model.supports.append(Support("hammer", (1, 2, 4, 5, 6)))
    model.contacts, model.initial_velocities = (
        [Contact(("hammer", "body"))],
        [InitialVelocity("hammer", (0, 0, -5))],
    )
    return model


def test_a_hammer_waits_for_gravity_and_is_then_let_go(tmp_path):
    deck = cards(struck_prism(), tmp_path)
    assert [k.options["NAME"] for k in deck if k.name == "STEP"] == ["Preload", "Launch", "Blast"]
    first, held, launched, freed = (k for k in deck if k.name == "BOUNDARY")
    leader = card(deck, "RIGID BODY").options["REF NODE"]
    assert [row[1] for row in first.rows if row[0] == leader] == list("12456")
    assert held.rows == [["hammer_moving", "1", "3", "0.0"]] and launched.rows[2][3] == "-5000.0"
    assert freed.options == {"OP": "NEW"} and freed.rows == first.rows


MODELS = {
    "room": loaded_room,
    "hammer": struck_prism,
    "soil": soil_block,
    "push": lambda: pressed(wall(Pushover(3, 3, -0.05)), "top", 1e3),
    "modes": lambda: stick(Modal(3), ELASTIC, 3, {1: 1e8}),
    "spring": lambda: oscillator(BRIEF, 4, np.array([[-1.0, -5.0], [0, 0], [1, 2]]), 3.0),
}


@pytest.mark.parametrize("name", MODELS)
def test_every_name_is_defined_and_no_line_is_blank(tmp_path, name):
    deck = cards(MODELS[name](), tmp_path)
    assert "\n\n" not in "".join(path.read_text() for path in tmp_path.iterdir())
    defining = {"ELSET": ("ELEMENT", "ELSET"), "NSET": ("NODE", "NSET")}
    named = {"MATERIAL": "MATERIAL", "AMPLITUDE": "AMPLITUDE", "BEHAVIOR": "CONNECTOR BEHAVIOR"}
    for keyword in deck:
        for option, value in keyword.options.items():
            kind = option.split()[-1]
            if kind in defining:
                assert value in {k.options.get(kind) for k in deck if k.name in defining[kind]}
            elif kind in named:
                assert value in {k.options["NAME"] for k in deck if k.name == named[kind]}
    names = [keyword.name for keyword in deck]
    assert names.count("STEP") == names.count("END STEP") > 0


def test_points_are_found_in_distorted_hosts_and_refused_outside():
    mesh, random = grid((1.0, 1.0, 1.0), (3, 3, 3)), np.random.default_rng(3)
    mesh.points += random.uniform(-0.06, 0.06, mesh.points.shape)
    points = random.uniform(0.1, 0.9, (200, 3))
    nodes, weights = host_weights(mesh, ["body"], points, "bars")
    assert weights.min() > -1e-6
    assert np.einsum("nc,ncx->nx", weights, mesh.points[nodes]) == approx(points)
    with pytest.raises(InputError, match="bars has a node at"):
        host_weights(mesh, ["body"], points + 2, "bars")


def run_in_calculix(model, folder, procedure=None):
    """The Abaqus deck, with only its output requests, and an explicit procedure, put in CalculiX's words."""
    write("abaqus", model, folder)
    ((name, node),) = model.probes.nodes.items()
    text = (folder / "main.inp").read_text()
    text = re.sub(
        r"\*OUTPUT, FIELD.*?(?=\*END STEP)", f"*NODE PRINT, NSET=PROBE_{name}\nU\n", text, flags=re.S
    )
    text = re.sub(r"\*STEP, .*", "*STEP, INC=1000", text)
    text = re.sub(r"\*DYNAMIC, EXPLICIT.*\n.*", procedure or "", text)
    (folder / "main.inp").write_text(text)
    subprocess.run(["ccx", "main"], cwd=folder, check=True, capture_output=True)
    probes = {"nodes": {name: node + 1}, "reactions": {}, "stresses": {}, "steps": [{"kind": "static"}]}
    probes |= {"pushover": None, "preloaded": True, "superposed": False}
    return read_results((folder / "main.dat").read_text(), probes, unit_system("mm-t-s")).displacement[name]


@pytest.mark.needs("calculix")
@pytest.mark.parametrize(("side", "sign"), [("top", -1), ("under", 1)])
def test_a_shell_is_pushed_away_from_its_loaded_side(tmp_path, side, sign):
    sag = run_in_calculix(pressed(plate(Static(), 12), side, 1e3), tmp_path)[-1, 2]
    assert sag == approx(sign * 0.00406 * 1e3 * 3**4 / (30e9 * 0.1**3 / 12 / 0.96), rel=0.05)


@pytest.mark.needs("calculix")
def test_a_solid_column_doubles_its_static_shortening_under_a_step(tmp_path):
    model = soil_column(replace(ELASTIC, poisson=0.0), Dynamic(0.007, 1e-4), cells=10)
    model.supports.append(Support("z0"))
    model.pressures, model.probes = [Pressure("z1", Curve([0, 0, 0.01], [0, 1e6, 1e6]))], Probes({"top": 43})
    motion = run_in_calculix(model, tmp_path, "*DYNAMIC, DIRECT\n1e-4, 0.007")
    assert motion[:, 2].min() == approx(-2 * 1e6 * 10 / 30e9, rel=0.05)


@pytest.mark.needs("calculix")
def test_a_mass_hangs_on_its_spring(tmp_path):
    model = oscillator(Static(), 3, gravity=True, static_forces=[StaticForce("mass", (0, 0, -10.0))])
    model.masses = [replace(model.masses[0], inertia=(0.0, 0.0, 0.0))]
    assert run_in_calculix(model, tmp_path)[-1, 2] == approx(-(2 * GRAVITY + 10) / 800)
