"""LS-DYNA couples a face only to the listed groups on the side that its normal points to."""

import numpy as np
import pytest

from blast2fe.model.gas import Stratum
from blast2fe.solvers.deck import DeckOptions
from blast2fe.solvers.lsdyna.deck import write_gas
from blast2fe.units import unit_system
from tests.solvers.abaqus.test_deck import SAND
from tests.solvers.lsdyna.flows import flow
from tests.solvers.lsdyna.helpers import checked_deck, near, values
from tests.solvers.lsdyna.test_ale import MM, deck_of

DOOR = 'building.openings=[{left="1.5 m", width="1 m", height="2 m"}]', "building.beyond_interior_charts=true"
both = pytest.mark.parametrize("formulation", ["structured-ale", "ale"])


def couplings(deck):
    structured = bool(deck.all("ALE_STRUCTURED_MESH"))
    found = deck.all("ALE_STRUCTURED_FSI" if structured else "CONSTRAINED_LAGRANGE_IN_SOLID")
    recorded = [(row.sid, row.stdype) for row in deck.all("DATABASE_FSI")]
    assert sorted(recorded) == sorted({(coupling.lstrsid, coupling.lstrstyp) for coupling in found})
    return found


def groups(deck, coupling):
    listed = deck.one("SET_MULTI-MATERIAL_GROUP_LIST", ammsid=-coupling.mcoup)
    return {getattr(listed, f"ammgid{i}") for i in range(1, 9)} - {None, 0}


def segments(deck, sid):
    """The centres and the area vectors."""
    points, listed = deck.points(), deck.one("SET_SEGMENT", sid=sid)
    a, b, c, d = (np.array([points[node] for node in values(listed, f"n{i}")]) for i in range(1, 5))
    return (a + b + c + d) / 4, np.cross(c - a, d - b) / 2


def group_at(deck, points):
    found = np.ones(len(points), int)
    for group, _, box in deck.fills():
        found[((points > box[:3]) & (points < box[3:])).all(axis=1)] = group
    return found


@both
@pytest.mark.parametrize(
    ("name", "area"), [("house", 6 * 4 + 2 * 3 * 10), ("shelter", 2 * 8 * 4 + 2 * 3 * 12), ("wall", 18)]
)
def test_each_side_of_a_shell_faces_the_fluid_that_it_holds_back(name, area, formulation, tmp_path):
    deck = deck_of(flow(name, f"gas.formulation={formulation}"), tmp_path)
    outer, inner = couplings(deck)
    for coupling in (outer, inner):
        centres, areas = segments(deck, coupling.lstrsid)
        assert coupling.lstrstyp == 2 and np.abs(areas).sum() == near(area)
        assert set(group_at(deck, centres + 1e-3 * areas)) <= groups(deck, coupling)
    # Behind the loaded faces lies another group, so that there is an interface to track.
    centres, areas = segments(deck, outer.lstrsid)
    assert not set(group_at(deck, centres - 1e-3 * areas)) & groups(deck, outer)
    assert areas[centres[:, 0].argmin(), 0] < 0
    # Only a lone wall has the outside air on its back.
    assert bool(groups(deck, inner) & groups(deck, outer)) == (name == "wall")
    if formulation == "ale":
        assert (outer.direc, inner.direc, outer.ileak, inner.ileak) == (2, 2, 2, 0 if name == "wall" else 2)


def warnings_of(gas, folder):
    return " ".join(write_gas(gas, DeckOptions(unit_system("m-kg-s")), folder))


@pytest.mark.parametrize(
    ("name", "settings", "is_open"), [("house", (), 0), ("house", DOOR, 1), ("wall", (), 1)]
)
def test_air_on_both_sides_of_a_shell_is_warned_of(name, settings, is_open, tmp_path):
    assert ("both sides" in warnings_of(flow(name, *settings), tmp_path)) == is_open


def test_a_closed_buildings_floors_are_not_coupled(tmp_path):
    deck = deck_of(flow("house", "building.storeys=2", "building.height=6 m"), tmp_path)
    outer, inner = (segments(deck, coupling.lstrsid) for coupling in couplings(deck))
    assert sorted(np.c_[inner[0], -inner[1]].tolist()) == sorted(np.c_[outer].tolist())
    assert "air is one volume" in (tmp_path / "gas.k").read_text()


@pytest.mark.parametrize(("size", "leaks"), [(0.5, False), (0.75, False), (1.5, True)])
def test_each_cell_gets_two_coupling_points_or_a_warning(size, leaks, tmp_path):
    sizes = f"analysis.mesh_size={size} m", "gas.cell_size=0.25 m", "gas.growth=1.5"
    gas = flow("house", "gas.formulation=ale", "gas.width=6 m", "gas.height=4 m", "gas.length=8 m", *sizes)
    assert ("may leak" in warnings_of(gas, tmp_path)) == leaks
    for coupling in couplings(checked_deck(tmp_path)):
        assert (coupling.nquad * 0.25 / size < 2) == leaks and coupling.nquad <= 8


def test_air_pulls_on_solids_and_soil_does_not(tmp_path):
    gas = flow("wall", "gas.formulation=ale", "analysis.elements=solid")
    gas.soil = [Stratum(0.0, -1.0, SAND)]
    deck = deck_of(gas, tmp_path)
    assert [(groups(deck, coupling), coupling.direc) for coupling in couplings(deck)] == [({1}, 1), ({2}, 2)]
    gas.structured = True
    assert "no suction" in warnings_of(gas, tmp_path)


@both
def test_solids_are_coupled_whole_round_a_group_of_their_own(formulation, tmp_path):
    settings = f"gas.formulation={formulation}", "analysis.elements=solid"
    deck = deck_of(flow("wall", *settings), tmp_path)
    (coupling,) = couplings(deck)
    (fill,) = deck.all("INITIAL_VOLUME_FRACTION_GEOMETRY")
    centres, areas = segments(deck, next(deck.fills())[2][0])
    # The normals point out, by the divergence theorem, and the tail side is filled.
    assert (centres * areas).sum() / 3 == near(0.3 * 3 * 6)
    assert (fill.fillopt, fill.fammg, groups(deck, coupling), coupling.lstrstyp) == (1, 2, {1}, 0)
    assert values(deck.one("SET_PART_LIST", sid=coupling.lstrsid), "parts") == [1]
    assert formulation != "ale" or (coupling.ctype, coupling.direc) == (5, 1)


@both
def test_a_falling_body_couples_to_the_soil(formulation, tmp_path):
    deck = deck_of(flow("drop", f"gas.formulation={formulation}"), tmp_path, MM)
    (coupling,), flight = couplings(deck), deck.one("INITIAL_VELOCITY_GENERATION")
    assert (coupling.lstrsid, coupling.lstrstyp, groups(deck, coupling)) == (flight.id, 1, {2, 3})
    assert flight.vz == pytest.approx(-34.3e3, rel=1e-3)
    if formulation == "ale":
        lcid = -deck.one("CONTROL_ALE").mmgpref
        assert deck.curve(lcid).ravel() == near([1, 2, 3, 0.101325, 0, 0])
        assert 2 in np.linspace(1, 3, deck.one("DEFINE_CURVE", lcid=lcid).lcint)


def test_the_inside_air_is_in_balance_with_the_outside(tmp_path):
    outside, inside = deck_of(flow("house"), tmp_path).all("ALE_STRUCTURED_MULTI-MATERIAL_GROUP")
    assert (inside.mid, inside.eosid, inside.pref) == (outside.mid, outside.eosid, 101_325)
