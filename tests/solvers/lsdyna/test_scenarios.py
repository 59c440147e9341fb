"""The dissertation's scenarios export whole, and read back in PyDYNA."""

from itertools import cycle

import pytest

from blast2fe.case.read import read_case
from blast2fe.solvers.lsdyna.deck import write, write_gas
from blast2fe.solvers.lsdyna.readback import impulses
from blast2fe.structures.gas import gas_models
from blast2fe.workflow import cases
from blast2fe.workflow.outputs import deck_options
from tests.solvers.lsdyna.helpers import SIZES, checked_deck, near

# A keyword that each one exists to show.
SCENARIOS = {
    "gas-air-box": "BOUNDARY_AMBIENT",
    "gas-free-standing-wall": "MAT_CONCRETE_EC2",
    "gas-two-storey": "INTEGRATION_BEAM",
    "gas-buried-shelter": "INITIAL_HYDROSTATIC_ALE",
    "gas-buried-box": "EOS_JWL",
    "gas-column-test": "CONSTRAINED_BEAM_IN_SOLID",
    "gas-ambient-wave": "LOAD_BLAST_ENHANCED",
    "gas-building-over-shelter": "DEFINE_ADAPTIVE_SOLID_TO_DES_ID",
    "impact-drop-test": "MAT_RIGID",
    "impact-falling-object": "PART_COMPOSITE",
}


@pytest.mark.parametrize(("name", "units"), list(zip(SCENARIOS, cycle(SIZES))))
def test_scenario(name, units, examples, tmp_path):
    case = read_case(examples / f"{name}.toml", [f"export.units={units}"])
    loads = cases.loads(case)
    main, options = next(iter(cases.models(case, loads).values()), None), deck_options(case, loads)
    gas = next(iter(gas_models(case, loads, main).values()))
    write_gas(gas, options, tmp_path)
    deck = checked_deck(tmp_path)
    air = deck.one("EOS_LINEAR_POLYNOMIAL", eosid=deck.one("MAT_NULL").mid)
    assert (air.c0 + air.c4 * air.e0) * SIZES[units].pa == near(101_325)
    assert deck.all(SCENARIOS[name]) and len(deck.all("DATABASE_TRACER")) == len(gas.gauges)
    assert bool(deck.all("ALE_STRUCTURED_FSI")) == bool(gas.structure)
    assert impulses(tmp_path, options.units) == {}
    if case.impactor:
        write(main, options, tmp_path / "lagrangian")
        assert checked_deck(tmp_path / "lagrangian").all("MAT_MOHR_COULOMB")


def test_run_writes_a_series_and_prints_its_cost(cli, examples, tmp_path):
    outcome = cli("run", examples / "gas-air-box.toml", "-o", tmp_path / "out", "--set", "gas.solvers=lsdyna")
    assert outcome.code == 0 and "core hours" in " ".join((outcome.out + outcome.err).split())
    coarse, fine = (checked_deck(tmp_path / "out" / name / "lsdyna") for name in ("gas_1", "gas_2"))
    counts = [len(deck.column("ALE_STRUCTURED_MESH_CONTROL_POINTS", "n")) for deck in (coarse, fine)]
    assert counts[0] < counts[1]


def test_a_refused_grid_writes_nothing(cli, examples, tmp_path):
    outcome = cli("run", examples / "gas-air-box.toml", "-o", tmp_path / "out", "--set", "gas.max_cells=9000")
    assert outcome.code == 2 and "gas-air-box.toml" in outcome.err and "gas.max_cells" in outcome.err
    assert not list(tmp_path.iterdir())
