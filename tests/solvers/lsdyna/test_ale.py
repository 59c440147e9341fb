"""ALE decks, as PyDYNA reads them."""

import re

import numpy as np
import pytest

from blast2fe.case.read import read_case
from blast2fe.solvers.deck import DeckOptions
from blast2fe.solvers.lsdyna.deck import write_gas
from blast2fe.solvers.lsdyna.readback import impulses
from blast2fe.structures.gas import gas_models
from blast2fe.units import unit_system
from blast2fe.workflow import cases
from tests.solvers.lsdyna.flows import flow
from tests.solvers.lsdyna.helpers import SIZES, checked_deck, near, values

every_system = pytest.mark.parametrize("u", SIZES.values(), ids=SIZES)
MM = SIZES["mm-t-s"]
GROUPS = "ALE_STRUCTURED_MULTI-MATERIAL_GROUP"


def deck_of(gas, folder, u=SIZES["m-kg-s"]):
    write_gas(gas, DeckOptions(unit_system(u.name)), folder)
    return checked_deck(folder)


def pressure(eos, energy, volume):
    mu = 1 / volume - 1
    return (
        eos.c0
        + eos.c1 * mu
        + eos.c2 * mu**2
        + eos.c3 * mu**3
        + (eos.c4 + eos.c5 * mu + eos.c6 * mu**2) * energy
    )


def lines(deck):
    return [np.array(values(axis, "x")) for axis in deck.all("ALE_STRUCTURED_MESH_CONTROL_POINTS")]


def boxes(deck, keyword, sid):
    """The corners of the index boxes that make up a generated set."""
    rows = [row for row in deck.all(keyword) if row.sid == sid]
    ends = [[(r.e2, r.e3), (r.e4, r.e5), (r.e6, r.e7)] for r in rows]
    return [
        np.array([line[[a - 1, b - 1]] for line, (a, b) in zip(lines(deck), e, strict=True)]).T for e in ends
    ]


@every_system
def test_plane_wave_enters_air_at_rest_as_a_true_shock(u, tmp_path):
    deck = deck_of(flow("box"), tmp_path, u)
    eos, group, ambient = deck.one("EOS_LINEAR_POLYNOMIAL"), deck.one(GROUPS), deck.one("BOUNDARY_AMBIENT")
    assert (pressure(eos, eos.e0, eos.v0) * u.pa, group.pref * u.pa) == near((101_325, 101_325))
    assert deck.one("MAT_NULL", mid=group.mid).ro * u.density == near(1.225)
    motion = deck.one("BOUNDARY_PRESCRIBED_MOTION_SET", dof=1, vad=0)
    (time, energy), (_, volume), (_, speed) = map(deck.curve, (ambient.lcid1, ambient.lcid2, motion.lcid))
    over, top = pressure(eos, energy, volume) * u.pa - 101_325, energy.argmax()
    assert over[[0, -1]] == pytest.approx([0, 0], abs=0.1) and (volume[0], speed[0]) == (1, 0)
    assert (over.max(), np.trapezoid(over, time * u.s)) == pytest.approx((30e3, 30e3 * 0.25 / np.e), rel=2e-3)
    # Mass, momentum and energy across the front.
    behind = speed[top] * u.m / u.s
    front = behind / (1 - volume[top])
    assert (ambient.ambtyp, 1.225 * front * behind) == near((4, over[top]))
    assert (energy[top] - eos.e0) * u.pa == near((101_325 + over[top] / 2) * (1 - volume[top]))
    assert (np.diff(time) > 0).all() and time[-1] > deck.one("CONTROL_TERMINATION").endtim
    assert {curve.lcint for curve in deck.all("DEFINE_CURVE")} == {10_001}
    (layer,) = boxes(deck, "SET_SOLID_GENERAL", ambient.setid)
    assert layer.ravel() * u.m == near([-3, -2, 0, -2.5, 2, 4])
    tracer, outlet = deck.one("DATABASE_TRACER"), deck.one("SET_SEGMENT_GENERAL")
    assert (tracer.track, tracer.x, tracer.z) == near((1, 0, lines(deck)[2][1] / 2))
    assert [getattr(outlet, f"e{i}") for i in range(2, 8)] == [0, 1, 0, 0, 0, 0]
    assert deck.one("BOUNDARY_NON_REFLECTING").ssid == outlet.sid
    assert (deck.one("CONTROL_TIMESTEP").tssfac, deck.one("CONTROL_HOURGLASS").qh) == (0.667, 1e-6)


@every_system
def test_ambient_blast_has_its_own_unit_flag(u, tmp_path):
    gas = flow("ambient")
    deck = deck_of(gas, tmp_path, u)
    blast = deck.one("LOAD_BLAST_ENHANCED")
    # The manual's list of mass, length and time units, by flag.
    flags = {2: (1, 1, 1), 3: (175.127, 0.0254, 1), 4: (1e-3, 1e-2, 1e-6), 6: (1, 1e-3, 1e-3)}
    flags |= {7: (1e3, 1e-3, 1), 8: (1e-3, 1e-3, 1e-3)}
    assert flags[blast.unit] == near((u.kg, u.m, u.s))
    assert (blast.m * u.kg, blast.xbo * u.m, blast.ybo * u.m, blast.zbo, blast.blast) == near(
        (2000, -60, 2, 0, 1)
    )
    assert blast.tbo * u.s == near(-gas.start_time) and 0 < gas.start_time < gas.source.curve.arrival
    assert deck.one("BOUNDARY_AMBIENT").ambtyp == 5
    assert deck.one("LOAD_BLAST_SEGMENT_SET").alepid == deck.one("ALE_STRUCTURED_MESH").dpid
    front, rear = boxes(deck, "SET_NODE_GENERAL", deck.one("BOUNDARY_SPC_SET", dofx=1, dofy=0).nsid)
    assert np.r_[front.ravel(), rear[0]] * u.m == near([0, 0, 0, 0, 4, 3, 6, 0, 0])


def test_in_plain_ale_the_blast_falls_on_an_ambient_part_of_the_air(tmp_path):
    gas = flow("ambient", "gas.formulation=ale", "gas.cell_size=1 m", "gas.growth=1.5", "blast.angle=30 deg")
    deck = deck_of(gas, tmp_path)
    load, group = deck.one("LOAD_BLAST_SEGMENT_SET"), deck.one("ALE_MULTI-MATERIAL_GROUP")
    sections = dict(zip(deck.column("PART", "pid"), deck.column("PART", "secid"), strict=True))
    assert deck.one("SECTION_SOLID", secid=sections[load.alepid]).aet == 5
    assert not deck.all("BOUNDARY_AMBIENT") and len(set(deck.column("PART", "mid"))) == 1
    assert group.idtype == 0
    assert set(values(deck.one("SET_PART_LIST", sid=group.sid), "parts")) == set(sections)
    cells = np.array([deck.column("ELEMENT_SOLID", f"n{i}") for i in range(1, 9)]).T
    faces = np.array([values(deck.one("SET_SEGMENT", sid=load.ssid), f"n{i}") for i in range(1, 5)]).T
    behind = np.isin(cells, faces).sum(axis=1) >= 4
    assert (behind == np.equal(deck.column("ELEMENT_SOLID", "pid"), load.alepid)).all()
    points = deck.points()
    a, b, c = (np.array([points[node] for node in faces[:, i]]) for i in range(3))
    assert ((np.cross(b - a, c - b) * (gas.source.position - a)).sum(axis=1) > 0).all()


@pytest.mark.parametrize(("standoff", "beyond"), [(150, False), (178, True)])
def test_inflow_faces_beyond_the_blasts_fits_are_warned_of(standoff, beyond, tmp_path):
    gas = flow("ambient", "blast.charge=100 kg", f"blast.standoff={standoff} m", "blast.angle=30 deg")
    warnings = write_gas(gas, DeckOptions(unit_system("m-kg-s")), tmp_path)
    assert any("holds only from 0.178 to 40" in warning for warning in warnings) == beyond


def test_a_rigid_link_has_its_weight_and_its_reaction(examples, tmp_path):
    case = read_case(examples / "gas-column-test.toml", ["analysis.gravity=true"])
    loads = cases.loads(case)
    deck = deck_of(gas_models(case, loads, cases.models(case, loads)["member"])["gas"], tmp_path)
    weighed = values(deck.one("SET_PART_LIST", sid=deck.one("LOAD_BODY_PARTS").psid), "parts")
    assert deck.one("CONSTRAINED_NODAL_RIGID_BODY_SPC").pid in weighed
    assert deck.one("CONTROL_OUTPUT").spc2bnd == 1 and deck.all("DATABASE_BNDOUT")


def filled_volume(deck, group):
    """Fill the cells round the sphere as LS-DYNA does: in order, by sampling points."""
    fills, count = list(deck.fills()), 2 * deck.all("INITIAL_VOLUME_FRACTION_GEOMETRY")[0].ntrace + 1
    (sphere,) = [numbers for _, kind, numbers in fills if kind == 6]
    places, weights = [], []
    for line, centre in zip(lines(deck), sphere[:3], strict=True):
        cells = np.flatnonzero(np.abs(line[:-1] - centre) < 2 * sphere[3])
        places.append(
            (line[cells, None] + np.outer(np.diff(line)[cells], (np.arange(count) + 0.5) / count)).ravel()
        )
        weights.append(np.repeat(np.diff(line)[cells], count) / count)
    axes, inside = np.ix_(*places), False
    for owner, kind, n in fills:
        if kind == 6:
            held = sum((x - c) ** 2 for x, c in zip(axes, n, strict=False)) < n[3] ** 2
        else:
            x, y, z = ((x > n[i]) & (x < n[i + 3]) for i, x in enumerate(axes))
            held = x & y & z
        inside = inside | held if owner == group else inside & ~held if np.ndim(inside) else False
    return np.einsum("ijk,i,j,k", inside, *weights)


@every_system
@pytest.mark.parametrize("height", ["-1 m", "0 m", "1.3 m"])
def test_the_filled_charge_has_its_mass(u, height, tmp_path):
    gas = flow("charge", f"gas.charge.at.2={height}")
    deck = deck_of(gas, tmp_path, u)
    tnt, jwl, air = (
        deck.one("MAT_HIGH_EXPLOSIVE_BURN"),
        deck.one("EOS_JWL"),
        deck.all("EOS_LINEAR_POLYNOMIAL")[0],
    )
    group = [g.mid for g in deck.all(GROUPS)].index(tnt.mid) + 1
    assert filled_volume(deck, group) * tnt.ro * u.kg == pytest.approx(200, rel=0.01)
    assert pressure(air, air.e0, air.v0) * u.pa == near(101_325)
    assert deck.one("INITIAL_DETONATION", lt=0).z * u.m == near(float(height[:-1]))
    # The equation of state must give back the Chapman-Jouguet pressure of the burn card.
    volume = 1 - tnt.pcj / (tnt.ro * tnt.d**2)
    terms = [
        a * (1 - jwl.omeg / (r * volume)) * np.exp(-r * volume) for a, r in ((jwl.a, jwl.r1), (jwl.b, jwl.r2))
    ]
    found = sum(terms) + jwl.omeg * (jwl.e0 + tnt.pcj * (1 - volume) / 2) / volume
    assert found * u.pa == pytest.approx(21e9, rel=0.005)


@every_system
def test_soil_starts_in_equilibrium_round_its_shelter(u, tmp_path):
    deck = deck_of(flow("shelter"), tmp_path, u)
    top, deep = deck.all("MAT_ELASTIC_PLASTIC_HYDRO_SPALL")
    bulk = deck.one("EOS_LINEAR_POLYNOMIAL", eosid=top.mid).c1
    assert (top.ro * u.density, deep.ro * u.density, (bulk + 4 * top.g / 3) * u.pa) == near(
        (1700, 2000, 120e6)
    )
    # Mohr-Coulomb's failure at 30 degrees under 100 kPa all round is 3 x 100 + 2 sqrt(3) x 10 kPa.
    major = 334.641e3
    assert top.sig0 * u.pa + top.a1 * (major + 2e5) / 3 == near(major - 1e5)
    groups, _, corners = zip(*deck.fills(), strict=True)
    assert groups == (4, 2, 3, 4) and corners[3] * u.m == near([-4, -2, -4, 4, 2, -1])
    levels = [(deck.points()[row.nid][2] * u.m, row.mmgblo) for row in deck.all("INITIAL_HYDROSTATIC_ALE")]
    assert np.ravel(levels) == near([0, 2, -2, 3])
    assert (deck.all("INITIAL_HYDROSTATIC_ALE")[0].grav, deck.one("LOAD_BODY_Z").sf) == near(
        [9.80665 * u.s**2 / u.m] * 2
    )
    terms = [
        line.split("p + ")[1].rstrip(";")
        for line in deck.one("DEFINE_FUNCTION").function.splitlines()
        if "p + " in line
    ]
    arguments = re.findall(r"float (\w+)[,)]", deck.one("DEFINE_FUNCTION").function)
    assert " ".join(arguments) == "t x y z x0 y0 z0 ux uy uz"
    assert impulses(tmp_path, unit_system(u.name)) == {}
    for z, wanted in ((1, 0), (-1, 1700), (-10, 19400)):
        assert sum(eval(term, {"z0": z / u.m}) for term in terms) * u.pa == near(wanted * 9.80665)
    assert not deck.all("BOUNDARY_NON_REFLECTING")[1:] and not deck.all("CONTROL_DYNAMIC_RELAXATION")
    time, damping = deck.curve(deck.all("DAMPING_PART_MASS")[0].lcid)
    assert np.interp([0.05 / u.s, 0.1 / u.s], time, damping) / u.s == pytest.approx([100, 0], abs=1e-6)
    wave = deck.curve(deck.one("BOUNDARY_AMBIENT").lcid2)
    assert wave[0][wave[1].argmin()] * u.s == pytest.approx(0.1, abs=1e-3)


def test_a_building_is_loaded_by_the_flow_alone(tmp_path):
    gas = flow("house", "analysis.gravity=true", "analysis.damping=0.05")
    deck = deck_of(gas, tmp_path, MM)
    parts = set(deck.column("ELEMENT_SHELL", "pid"))
    assert not deck.all("LOAD_SEGMENT_SET") and not deck.all("DAMPING_GLOBAL")
    assert set(deck.column("DAMPING_PART_MASS", "pid")) == parts
    assert set(values(deck.one("SET_PART_LIST", sid=deck.one("LOAD_BODY_PARTS").psid), "parts")) == parts
    tracers = [(t.x, t.y, t.z) for t in deck.all("DATABASE_TRACER")]
    assert np.ravel(tracers) == near(np.ravel(list(gas.gauges.values())) * 1e3)
    assert deck.one("CONTROL_TERMINATION").endtim == near(gas.end_time - gas.start_time)


@pytest.mark.parametrize(("name", "void"), [("shelter", 8 * 4 * 3), ("charge", None)])
def test_only_soil_is_given_a_hydrostatic_pressure(name, void, tmp_path):
    gas = flow(name)
    deck = deck_of(gas, tmp_path)
    pieces = boxes(deck, "SET_SOLID_GENERAL", deck.all("INITIAL_HYDROSTATIC_ALE")[0].alesid)
    lower, upper = gas.grid.bounds
    left = np.prod(np.subtract((*upper[:2], 0), lower)) - sum(np.prod(b - a) for a, b in pieces)
    assert max(b[2] for _, b in pieces) == 0
    if void:
        assert left == near(void)
    else:
        low, high = gas.source.bounds
        assert not any(((a < high) & (b > low)).all() for a, b in pieces) and 0 < left < 1


def test_a_gauge_in_the_inflow_is_warned_of(tmp_path):
    gas = flow("box")
    gas.gauges["inlet"] = (-2.9, 0.0, 1.0)
    (warning,) = write_gas(gas, DeckOptions(unit_system("m-kg-s")), tmp_path)
    assert "gauge inlet" in warning


def test_plain_ale_lists_the_same_cells(tmp_path):
    gas = flow("box", "gas.formulation=ale", "gas.cell_size=1 m")
    deck = deck_of(gas, tmp_path, MM)
    points = deck.points()
    corners = np.array([[points[n] for n in deck.column("ELEMENT_SOLID", f"n{i}")] for i in (1, 2, 4, 5)])
    volumes = np.linalg.det((corners[1:] - corners[0]).transpose(1, 0, 2))
    assert volumes.min() > 0 and volumes.sum() == near(15 * 4 * 4e9)
    a, b, c = (np.array([points[n] for n in deck.column("SET_SEGMENT", f"n{i}")]) for i in (1, 2, 3))
    assert np.cross(b - a, c - b).sum(axis=0) == near([16e6, 0, 0])
    ambient = [cell for i in range(1, 9) for cell in deck.column("SET_SOLID", f"k{i}")]
    assert len(ambient) == 16 and set(corners[0, np.array(ambient) - 1, 0]) == {-3000}
    assert deck.one("SECTION_SOLID").elform == 11
    assert (deck.one("CONTROL_ALE").pref, deck.one("CONTROL_TIMESTEP").tssfac) == near((0.101325, 0.667))
