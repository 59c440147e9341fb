"""Every card holds the intended value in the intended field, as PyDYNA reads it, in every unit system."""

import numpy as np
import pytest

from tests.solvers.lsdyna.helpers import SIZES, checked_deck, near, values
from tests.solvers.lsdyna.models import everything, write


@pytest.fixture(scope="module", params=SIZES)
def case(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("deck")
    warnings = write(everything(), folder, request.param)
    return checked_deck(folder), SIZES[request.param], warnings


def part(deck, name):
    (row,) = [row for k in deck.all("PART") for row in k.parts.itertuples() if row.heading.strip() == name]
    return row


def material(deck, keyword, name):
    return deck.one(keyword, mid=part(deck, name).mid)


def test_nodes_and_elastic_shell(case):
    deck, u, _ = case
    assert np.array(list(deck.points().values())) * u.m == near(everything().mesh.points)
    elastic, section = material(deck, "MAT_ELASTIC", "sheet"), deck.one("SECTION_SHELL")
    assert (elastic.ro * u.density, elastic.e * u.pa, elastic.pr) == near((2500, 30e9, 0.2))
    assert (section.elform, section.t1 * u.m, section.t4 * u.m) == near((16, 0.25, 0.25))
    assert deck.one("HOURGLASS", hgid=part(deck, "sheet").hgid).ihq == 8


def test_cscm_has_the_flag_of_its_units_or_gives_way(case):
    deck, u, warnings = case
    if u.name == "cm-g-us":
        assert not deck.all("MAT_CSCM_CONCRETE") and material(deck, "MAT_WINFRITH_CONCRETE", "cscm")
        assert any("no flag for cm-g-us" in warning for warning in warnings)
        return
    cscm = material(deck, "MAT_CSCM_CONCRETE", "cscm")
    # The manual's list of stress and time units, by flag.
    assert [(1e9, 1e-3), (1e6, 1e-3), (1e6, 1), (6894.757, 1), (1, 1)][cscm.units] == near((u.pa, u.s))
    assert (cscm.ro * u.density, cscm.fpc * u.pa, cscm.dagg * u.m) == near((2400, 30e6, 0.016))
    assert (cscm.irate, cscm.erode) == (0, 1.1)
    assert deck.one("HOURGLASS", hgid=part(deck, "cscm").hgid).ihq == 6


def test_winfrith(case):
    deck, u, _ = case
    law = material(deck, "MAT_WINFRITH_CONCRETE", "winfrith")
    assert (law.tm * u.pa, law.ucs * u.pa, law.uts * u.pa, law.pr) == near((32e9, 30e6, 2.5e6, 0.2))
    # The manual's remarks 8 and 11: linear softening, and a diameter in metres in every unit system.
    assert (law.rate, law.uts * u.pa * law.fe * u.m / 2, law.asize) == near((2, 130, 0.016))
    assert (law.conm, law.conl, law.cont) == near((u.kg, u.m, u.s))
    assert deck.one("MAT_ADD_EROSION", mid=law.mid).mxeps == 0.1


def test_layered_shell(case):
    deck, u, _ = case
    plies = [
        (getattr(k, f"mid{i}"), getattr(k, f"thick{i}")) for k in deck.all("PART_COMPOSITE") for i in "12"
    ]
    laws = [deck.one("MAT_CONCRETE_EC2", mid=mid) for mid, _ in plies if mid]
    depths = np.array([depth for mid, depth in plies if mid]) * u.m
    centres = np.cumsum(depths) - depths / 2 - 0.15
    (along,), (across,) = (np.flatnonzero([getattr(law, f) for law in laws]) for f in ("fracrx", "fracry"))
    assert (depths.sum(), depths[along], depths[across]) == near((0.3, 4.9e-3, 1e-3))
    assert (centres[along], centres[across]) == near((-0.1, 0.11))
    concrete, steel = laws[0], laws[along]
    assert (concrete.fc * concrete.unitc, concrete.ft * u.pa, concrete.et36 * u.pa) == near((30, 2.5e6, 32e9))
    assert (concrete.typec, concrete.unitl) == near((3, 1000 * u.m))
    # The manual's figure M172-1, with LCHAR x ECUTEN as the width of an open crack.
    widths = np.array([0, 0.22, 1]) * concrete.ecuten * concrete.lchar * u.m
    assert np.trapezoid(np.array([1, 0.33, 0]) * concrete.ft * u.pa, widths) == near(130)
    assert (steel.fc, steel.typec, steel.et36) == (concrete.fc, 3, concrete.et36)
    assert (steel.ymreinf * u.pa, steel.sureinf * u.pa, steel.typer) == near((200e9, 500e6, 5))
    strain, factor = deck.curve(steel.lcrsu)
    stress = 500e6 * factor[1]
    assert (stress - 500e6) / (strain[1] + (stress - 500e6) / 200e9) == near(2e9)
    assert strain[1] == 0.12 and list(factor[-2:]) == [0, 0]


def test_coupled_bars_fail(case):
    deck, u, _ = case
    bar, coupling = part(deck, "bar"), deck.one("CONSTRAINED_BEAM_IN_SOLID")
    steel, section = material(deck, "MAT_PLASTIC_KINEMATIC", "bar"), deck.beam_section(bar.secid)
    assert (steel.sigy * u.pa, steel.etan * u.pa, steel.fs, steel.src) == near((500e6, 2e9, 0.12, 0))
    assert (section.cst, section.ts1 * u.m, section.tt1) == near((1, 0.02, 0))
    hosts = values(deck.one("SET_PART_LIST", sid=coupling.ssid), "parts")
    assert coupling.bside == bar.pid and hosts == [part(deck, "cscm").pid, part(deck, "winfrith").pid]


def test_debris_keeps_its_density(case):
    deck, u, _ = case
    spheres = deck.one("DEFINE_ADAPTIVE_SOLID_TO_DES_ID")
    assert (spheres.ipid, spheres.ipdes) == (part(deck, "cscm").pid, part(deck, "cscm_debris").pid)
    assert material(deck, "MAT_ELASTIC", "cscm_debris").ro * u.density == near(2400)
    coupling = deck.one("DEFINE_DE_TO_SURFACE_COUPLING", slave=spheres.ipdes)
    assert part(deck, "sheet").pid in values(deck.one("SET_PART_LIST", sid=coupling.master), "parts")
    assert deck.one("CONTROL_DISCRETE_ELEMENT").frics == coupling.frics == 0.6
    assert coupling.bsort == 20


def test_a_sphere_of_debris_just_fits_its_solid(case):
    deck, _, _ = case
    spheres, points = deck.one("DEFINE_ADAPTIVE_SOLID_TO_DES_ID"), deck.points()
    solids = np.array([deck.column("ELEMENT_SOLID", field) for field in ("pid", "n1", "n7")]).T
    sides = np.array(
        [np.abs(points[far] - points[first]) for pid, first, far in solids if pid == spheres.ipid]
    )
    radii = spheres.rsf * (sides.prod(axis=1) / (4 / 3 * np.pi)) ** (1 / 3)
    assert (2 * radii / sides.min(axis=1)).max() == near(1)


def test_beams(case):
    deck, u, _ = case
    beam = deck.beam_section(part(deck, "beam").secid)
    assert np.array([beam.iss, beam.itt, beam.j]) * u.m**4 == near([1.6e-3, 9e-4, 2e-3])
    assert (beam.a * u.m**2, beam.sa * u.m**2) == near((0.12, 0.1))
    assert deck.column("ELEMENT_BEAM_ORIENTATION", "vy") == [1, 1, 1]
    column = deck.beam_section(part(deck, "column").secid)
    assert (column.ts1 * u.m, column.tt1 * u.m) == near((0.3, 0.4))
    fibres = deck.all("INTEGRATION_BEAM")
    bar = deck.one("INTEGRATION_BEAM", pid=part(deck, "column_bars").pid)
    assert (bar.s * 0.15, bar.t * 0.2, bar.wf * 0.12) == near((0.09, -0.16, 4.9e-4))
    assert (bar.nip, sum(fibre.wf for fibre in fibres), bar.irid) == near((len(fibres), 1, -column.qr_irid))
    assert material(deck, "MAT_CONCRETE_EC2", "column_bars").fracrx == 1
    concrete = material(deck, "MAT_CONCRETE_EC2", "column")
    assert (concrete.lchar, 0.275 * 2.5e6 * concrete.ecuten * 0.6) == near((0, 130))


def test_springs_and_masses(case):
    deck, u, _ = case
    assert material(deck, "MAT_SPRING_ELASTIC", "sway_spring").k * u.n / u.m == near(2e8)
    assert material(deck, "MAT_DAMPER_VISCOUS", "sway_dashpot").dc * u.kg / u.s == near(3e5)
    assert material(deck, "MAT_SPRING_ELASTIC", "rock_spring").k * u.n * u.m == near(4e9)
    assert material(deck, "MAT_DAMPER_VISCOUS", "rock_dashpot").dc * u.n * u.m * u.s == near(5e6)
    assert deck.column("SECTION_DISCRETE", "dro") == [0, 0, 1, 1, 0]
    assert deck.column("ELEMENT_DISCRETE", "vid") == [1, 1, 2, 2, 1]
    stretch, force = deck.curve(material(deck, "MAT_SPRING_NONLINEAR_ELASTIC", "soft_nonlinear").lcd)
    assert (*stretch * u.m, *force * u.n) == near((-0.02, 0, 0.01, -3e4, 0, 1e3))
    assert np.array(deck.column("ELEMENT_MASS", "mass")) * u.kg == near([1500, 700])
    inertia = deck.one("ELEMENT_MASS_MATRIX")
    assert np.array([inertia.m44, inertia.m55, inertia.m66, inertia.m11]) * u.kg * u.m**2 == near(
        [10, 20, 30, 0]
    )


def test_soil_impact_and_supports(case):
    deck, u, _ = case
    soil = material(deck, "MAT_MOHR_COULOMB", "soil")
    assert (soil.gmod * u.pa, soil.rnu, soil.phi, soil.cval * u.pa, soil.psi) == near(
        (20e6, 0.3, 0.6, 5e3, 0.1)
    )
    assert deck.one("SET_SEGMENT", sid=deck.one("BOUNDARY_NON_REFLECTING").ssid).title == "deep"
    assert material(deck, "MAT_RIGID", "weight").ro * u.density == near(2812)
    flight = deck.one("INITIAL_VELOCITY_GENERATION", id=part(deck, "weight").pid)
    assert (flight.vx, flight.vz * u.m / u.s) == near((0, -40))
    assert deck.one("DEFINE_CURVE", lcid=deck.one("BOUNDARY_PRESCRIBED_MOTION_RIGID", dof=3).lcid).sidr == 1
    assert deck.one("CONTACT_AUTOMATIC_SINGLE_SURFACE").fs == 0.4
    assert deck.one("CONTACT_ERODING_SINGLE_SURFACE").erosop == 1
    spc = deck.one("BOUNDARY_SPC_SET")
    assert (spc.dofx, spc.dofy, spc.dofz, spc.dofrx, spc.dofry, spc.dofrz) == (1, 0, 1, 0, 1, 0)
    assert values(deck.one("SET_NODE_LIST", sid=spc.nsid), "nodes") == [41, 42, 43, 44]
    (linked,) = deck.column("CONSTRAINED_NODAL_RIGID_BODY", "nsid")
    assert values(deck.one("SET_NODE_LIST", sid=linked), "nodes") == [45, 46, 47, 48, 52]


def test_gravity_comes_first_and_stays(case):
    deck, u, _ = case
    gravity = deck.one("LOAD_BODY_Z")
    assert gravity.sf * u.m / u.s**2 == near(9.80665)
    assert [deck.one("DEFINE_CURVE", lcid=lcid).sidr for lcid in (gravity.lcid, gravity.lciddr)] == [0, 1]
    assert set(deck.curve(gravity.lcid)[1]) == {1} and list(deck.curve(gravity.lciddr)[1]) == [0, 1, 1]
    for lcid in (gravity.lcid, gravity.lciddr):
        assert deck.one("LOAD_SEGMENT_SET", lcid=lcid).sf * u.pa == near(8e3)
        assert deck.one("LOAD_NODE_SET", lcid=lcid, dof=3).sf * u.n == near(-5e4)
    assert deck.one("CONTROL_DYNAMIC_RELAXATION").idrflg == 1


def test_history_control_and_output(case):
    deck, u, _ = case
    load = deck.one("LOAD_SEGMENT_SET", ssid=deck.one("SET_SEGMENT", title="front").sid)
    time, pressure = deck.curve(load.lcid)
    assert pressure.max() * u.pa == near(2e5) and list(pressure[-2:]) == [0, 0] and time[-2] * u.s > 0.1
    assert deck.one("CONTROL_TERMINATION").endtim * u.s == near(0.1)
    # The manual's remark 5 on *BOUNDARY_NON_REFLECTING.
    assert deck.one("CONTROL_TIMESTEP").tssfac == 0.667
    assert deck.one("DAMPING_GLOBAL").valdmp / u.s == near(3)
    assert deck.one("DATABASE_HISTORY_NODE_ID", heading="tip").id1 == 52
    assert deck.one("DATABASE_HISTORY_SOLID_ID").id1 == 3
    assert deck.one("DATABASE_NODOUT").dt * u.s == near(5e-5)
    assert deck.one("SET_NODE_LIST", sid=deck.one("DATABASE_NODAL_FORCE_GROUP").nsid).title == "wall"
