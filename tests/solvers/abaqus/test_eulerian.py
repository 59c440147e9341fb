"""The coupled Eulerian-Lagrangian deck, read back."""

from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

from blast2fe.curves import Curve
from blast2fe.errors import UnsupportedError
from blast2fe.model import Static
from blast2fe.model.box import Box
from blast2fe.model.gas import AmbientBlast, GasModel, MeshedCharge, PlaneInflow, Stratum
from blast2fe.model.grid import FACES, Grid
from blast2fe.model.mesh import SOLID_FACES
from blast2fe.solvers.abaqus.deck import write_gas
from blast2fe.solvers.deck import DeckOptions
from blast2fe.solvers.inp.readback import keywords
from blast2fe.units import UNIT_SYSTEMS, unit_system
from tests.solvers.abaqus.test_deck import SAND, card, table
from tests.solvers.inp.helpers import room, stick
from tests.solvers.opensees.helpers import ELASTIC

WAVE = Curve.triangle(30e3, 0.25, 0.1)
GRID = Grid((np.arange(-4, 6.1, 0.5), np.array([-1, -0.5, 0, 1, 2, 3, 4, 5.0]), np.arange(0, 4.1, 0.5)))


def channel(**rest):
    boundaries = dict.fromkeys(FACES, "wall") | {"x_min": "inflow", "x_max": "open"}
    return GasModel(GRID, boundaries, PlaneInflow(WAVE), 0.1, 0.4, gauges={"front": (-0.2, 2.5, 1.2)}, **rest)


def burst(**rest):
    boundaries = dict.fromkeys(FACES, "open") | {"z_min": "wall"}
    return GasModel(
        GRID, boundaries, MeshedCharge(2000.0, (-2.6, 2.1, 0.0), hemisphere=True), 0.0, 0.02, **rest
    )


class Deck:
    def __init__(self, gas, folder, units="m-kg-s"):
        self.units = unit_system(units)
        self.warnings = write_gas(gas, DeckOptions(self.units), folder)
        self.cards = list(keywords(folder / "main.inp"))
        self.points = {int(row[0]): np.array(row[1:], float) * self.units.length for row in self.rows("NODE")}
        self.cells = {int(row[0]): list(map(int, row[1:])) for row in self.rows("ELEMENT", TYPE="EC3D8R")}

    def rows(self, name, **options):
        chosen = (k for k in self.cards if k.name == name and options.items() <= k.options.items())
        return [row for keyword in chosen for row in keyword.rows]

    def members(self, kind, name):
        return [int(word) for row in self.rows(kind, **{kind: name}) for word in row]

    def corners(self, cell):
        return np.array([self.points[node] for node in self.cells[cell]])

    def volume(self, material):
        return sum(
            float(share) * np.linalg.det(self.corners(cell)[[1, 3, 4]] - self.corners(cell)[0])
            for target, name, share in self.rows("INITIAL CONDITIONS", TYPE="VOLUME FRACTION")
            for cell in ([int(target)] if target.isdigit() else self.members("ELSET", target))
            if name == material
        )


@pytest.mark.parametrize("units", UNIT_SYSTEMS)
def test_the_air_starts_at_one_atmosphere_and_the_charge_has_its_mass_and_energy(tmp_path, units):
    deck = Deck(burst(), tmp_path, units)
    (air,), (tnt,) = np.array(deck.rows("DENSITY"), float)
    constant, ambient = map(float, deck.rows("EOS", TYPE="IDEAL GAS")[0])
    temperature = float(deck.rows("INITIAL CONDITIONS", TYPE="TEMPERATURE")[0][1])
    assert deck.units.to_si(air * constant * temperature, "pressure") == approx(101325)
    assert deck.units.to_si(ambient, "pressure") == approx(101325)
    assert 1 + constant / table(deck.cards, "SPECIFIC HEAT")[0, 0] == approx(1.4)
    assert deck.units.to_si(tnt, "density") * deck.volume("TNT") == approx(2000, rel=1e-3)
    assert deck.volume("TNT") + deck.volume("AIR") == approx(240, rel=1e-6)
    speed, a, b, *ratios, energy = map(float, deck.rows("EOS", TYPE="JWL")[0])
    assert deck.units.to_si(np.array([a, b, energy * tnt]), "pressure") == approx([371.2e9, 3.231e9, 7e9])
    assert (deck.units.to_si(speed, "speed"), *ratios) == approx((6930, 0.3, 4.15, 0.95))
    assert table(deck.cards, "DETONATION POINT")[0] * deck.units.length == approx([-2.6, 2.1, 0, 0])


@pytest.mark.parametrize("units", UNIT_SYSTEMS)
def test_the_inflow_moves_at_the_shocks_particle_velocity(tmp_path, units):
    deck = Deck(channel(), tmp_path, units)
    times, speeds = np.array([word for row in deck.rows("AMPLITUDE") for word in row], float).reshape(-1, 2).T
    ratio, sound = 30e3 / 101325, np.sqrt(1.4 * 101325 / 1.225)
    exact = sound * ratio / 1.4 / np.sqrt(1 + 6 / 7 * ratio)
    assert deck.units.to_si(speeds.max(), "speed") == approx(exact, rel=2e-3)
    assert times[0] == 0 and (np.diff(times) > 0).all()
    assert deck.units.to_si(float(card(deck.cards, "DYNAMIC").rows[0][1]), "time") == approx(0.3)
    assert [deck.points[node][0] for node in deck.members("NSET", "GAS_INFLOW")] == approx([-4] * 72)
    assert deck.corners(deck.members("ELSET", "GAUGE_front")[0]).mean(axis=0) == approx([-0.25, 2.5, 1.25])


def test_each_open_surface_lies_on_its_own_face_of_the_domain(tmp_path):
    deck = Deck(burst(), tmp_path)
    assert len(deck.rows("EULERIAN BOUNDARY", OUTFLOW="NONREFLECTING")) == 5
    for cells, face in deck.rows("SURFACE"):
        axis, end = divmod(FACES.index(cells.removeprefix("GAS_")), 2)
        corners = list(SOLID_FACES["hex"][int(face[1]) - 1])
        levels = [deck.corners(cell)[corners, axis] for cell in deck.members("ELSET", cells)]
        assert np.array(levels) == approx(GRID.bounds[end][axis])


def test_an_obstacle_is_cut_out_and_the_air_slips_along_it(tmp_path):
    deck = Deck(channel(obstacles=[Box((0, 0, 0), (4, 4, 3))]), tmp_path)
    assert deck.volume("AIR") == approx(240 - 48)
    held = np.array([deck.points[node] for node in deck.members("NSET", "GAS_WALLS_1")])
    assert set(held[:, 0]) == {0, 4} and len(held) == 2 * 5 * 7
    walls = card(deck.cards, "BOUNDARY")
    assert walls.options["TYPE"] == "VELOCITY"
    assert walls.rows == [[f"GAS_WALLS_{dof}", dof, dof, "0.0"] for dof in "123"]


def test_a_coupled_structure_starts_in_void_and_the_charge_waits_for_its_weight(tmp_path):
    deck = Deck(burst(structure=room(Static(), gravity=True)), tmp_path)
    assert 240 - deck.volume("AIR") - deck.volume("TNT") == approx(4 * 12 * 0.2 + 16 * 0.25, rel=1e-4)
    assert len(deck.points) == len(deck.rows("NODE"))
    assert len({row[0] for row in deck.rows("ELEMENT")}) == 64 + GRID.cell_count
    assert "ALL EXTERIOR" in card(deck.cards, "CONTACT INCLUSIONS").options
    assert table(deck.cards, "DETONATION POINT")[0, 3] == float(card(deck.cards, "DYNAMIC").rows[0][1])
    assert any("leak" in warning for warning in deck.warnings)


def test_beams_that_the_air_cannot_load_are_warned_of(tmp_path):
    deck = Deck(channel(structure=stick(Static(), ELASTIC)), tmp_path)
    assert any("cannot couple beams" in warning for warning in deck.warnings)


@pytest.mark.parametrize(
    ("gas", "message"),
    [
        (channel(soil=[Stratum(0, -1, SAND)]), "no soil"),
        (replace(channel(), source=AmbientBlast(100.0, (-30, 0, 0), "surface", WAVE)), "Kingery"),
        (burst(obstacles=[Box((-3, 1, 0), (-2, 3, 1))]), "overlaps"),
        (replace(burst(), source=MeshedCharge(2000.0, (-4, 2, 2))), "miss part"),
    ],
)
def test_what_abaqus_cannot_hold_is_refused(tmp_path, gas, message):
    with pytest.raises(UnsupportedError, match=message):
        Deck(gas, tmp_path)


def test_the_air_has_its_faces_while_the_structure_takes_its_weight(tmp_path):
    cards = Deck(channel(structure=room(Static(), gravity=True)), tmp_path).cards
    first, second = (index for index, keyword in enumerate(cards) if keyword.name == "STEP")

    def conditions(step):
        return {tuple(row) for keyword in step if "BOUNDARY" in keyword.name for row in keyword.rows}

    faces = {("GAS_WALLS_2", "2", "2", "0.0"), ("GAS_WALLS_3", "3", "3", "0.0"), ("GAS_x_max",)}
    assert conditions(cards[first:second]) == faces | {("GAS_INFLOW", "1", "1", "0.0")}
    assert conditions(cards[second:]) == faces | {("GAS_INFLOW", "1", "1", "1.0")}


def test_a_gauge_records_the_airs_own_stress_as_frequent_field_output(tmp_path):
    cards = Deck(channel(), tmp_path).cards
    (at,) = (
        index
        for index, keyword in enumerate(cards)
        if (keyword.name, keyword.options.get("ELSET")) == ("ELEMENT OUTPUT", "GAUGE_front")
    )
    assert cards[at].rows == [["EVF", "S", "SVAVG"]]
    assert "FIELD" in cards[at - 1].options
    assert float(cards[at - 1].options["TIME INTERVAL"]) == approx(0.3 / 2000)


def test_without_gauges_no_output_request_is_empty(tmp_path):
    names = [keyword.name for keyword in Deck(burst(), tmp_path).cards]
    assert all(after.endswith(" OUTPUT") for name, after in pairwise(names) if name == "OUTPUT")
