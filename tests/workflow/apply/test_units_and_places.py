"""Units that a deck names, site coordinates, records, and `strict`."""

import tomllib
from pathlib import Path

import numpy as np
import pytest

from blast2fe.api.apply import apply
from blast2fe.api.cases import respond, surface_loads
from blast2fe.errors import InputError, UnsafeError
from blast2fe.readers import read_mesh
from tests.workflow.apply.decks import keyword_blocks
from tests.workflow.apply.meshes import wall, write_inp, write_k

FAULTS, EXAMPLES = Path(__file__).parents[2] / "data" / "faults", Path(__file__).parents[3] / "examples"
BURST = {"charge": 100.0, "at": (500, -10000, 500)}
SITE = np.array([412_345_678.1, 5_412_345_678.9, 1_234_567.8])


def codes(found):
    return {notice.code for notice in found.warnings}


def test_control_units_must_agree(tmp_path):
    model = FAULTS / "control-units.k"
    with pytest.raises(InputError, match=r"line 2: the deck declares its units as mm-kg-ms"):
        apply(model, tmp_path / "out.k", units="mm-t-s", **BURST)
    assert not list(tmp_path.iterdir())
    assert "units-differ" not in codes(apply(model, tmp_path / "out.k", units="mm-kg-ms", **BURST))
    assert "units-differ" in codes(apply(model, tmp_path / "out.inp", units="mm-t-s", **BURST))
    with pytest.raises(InputError, match="mm-kg-ms"):
        apply(model, tmp_path / "out.inp", units="cm-g-us", **BURST)


@pytest.mark.parametrize(
    ("write", "suffix", "cards"),
    [
        (write_k, ".k", "*CONTROL_UNITS\nMM,sec,mtrc_ton\n"),
        (write_k, ".k", "*CONTROL_UNITS\nmm,sec,mine\n,,1000.\n"),
        (write_k, ".k", "*LOAD_BLAST_ENHANCED\n1,0.1,0,0,0,0,7,1\n0,0,0,0\n"),
        (write_k, ".k", "*LOAD_BLAST\n0.1,0,0,0,0,5,1\n2205.,0.00328,1000.,145.\n"),
        (write_inp, ".inp", "*CONWEP CHARGE PROPERTY\n0.1, 1000.\n0.001, 1., 1e6\n"),
    ],
)
def test_other_cards_declare_units_too(tmp_path, write, suffix, cards):
    model, output = write(tmp_path / f"model{suffix}", wall(), 1000, cards), tmp_path / f"out{suffix}"
    with pytest.raises(InputError, match="give --units mm-t-s"):
        apply(model, output, units="mm-g-ms", **BURST)
    assert "units-differ" not in codes(apply(model, output, units="mm-t-s", **BURST))


def test_a_unit_that_is_not_known_is_named(tmp_path):
    model = write_k(tmp_path / "model.k", wall(), 1000, "*CONTROL_UNITS\nmm,sec,stone\n")
    assert "units-unread" in codes(apply(model, tmp_path / "out.k", units="mm-t-s", **BURST))


def test_nastran_declares_its_length(tmp_path):
    text = (FAULTS / "replication.bdf").read_text().replace("BULK\n", "BULK\nDTI,UNITS,1,KG,N,M,S\n")
    (tmp_path / "model.bdf").write_text(text)
    with pytest.raises(InputError, match="as m-kg-s"):
        apply(tmp_path / "model.bdf", tmp_path / "out.k", units="mm-t-s", **BURST)


@pytest.mark.parametrize(
    ("comment", "differs"),
    [
        ("$# units: kg, mm, ms, kN, GPa", True),
        ("$ system of units:\n$ mm, ms, kg, kN", True),
        ("$ Units: SI", True),
        ("$ unit: kg-mm-ms", True),
        ("$ Units: mm, kN, GPa", True),
        ("$ Units: mm, N, MPa", False),
        ("$ Units\n$ length: mm\n$ time: ms\n$ mass: kg", True),
        ("$ Units\n$ length: mm\n$ time: s\n$ mass: t\n$ The charge is 100 kg at 20 m", False),
        ("$ Units are in inches", True),
        ("$ Date: 01/10/2024, Unit system: MM_TON_S_C", False),
        ("$ Units in mm, tonne, s, N/mm2", False),
        ("$ Velocity units: m/s", False),
        ("$ Two units in a row, 3 m apart", False),
    ],
)
def test_a_comment_that_names_other_units_is_unsafe(tmp_path, comment, differs):
    model = write_k(tmp_path / "model.k", wall(), 1000)
    model.write_text(f"{comment}\n{model.read_text()}")
    assert ("units-differ" in codes(apply(model, tmp_path / "out.k", units="mm-t-s", **BURST))) == differs


@pytest.mark.parametrize("suffix", [".k", ".inp"])
def test_a_charge_at_site_coordinates_is_written_where_it_is(tmp_path, suffix):
    model = write_k(tmp_path / "model.k", [(kind, at + SITE / 1000) for kind, at in wall(y=20)], 1000)
    options = {"units": "mm-t-s", "charge": 100.0, "at": tuple(SITE), "ground": SITE[2], "native": True}
    apply(model, tmp_path / f"out{suffix}", write_mesh=tmp_path / "flat.inp", **options)
    if suffix == ".k":
        keyword, (card, _) = next(b for b in keyword_blocks(tmp_path / "out.k") if "ENHANCED" in b[0])
        assert keyword.endswith("+")
        place = [card[at : at + 20] for at in (40, 60, 80)]
    else:
        place = keyword_blocks(tmp_path / "out-surfaces.inp")[0][1][0].split(",")[1:]
    assert np.abs(np.array(place, float) - SITE).max() < 1e-3
    header = (tmp_path / f"out{suffix}").read_text().partition("Note:")[0]
    assert "5412345678.9," in header and header.count("1234567.8,") == 2
    assert np.abs(read_mesh(tmp_path / "flat.inp").points - read_mesh(model).points).max() < 1e-3


def test_a_late_arrival_keeps_its_digits(tmp_path):
    model, arrivals = write_k(tmp_path / "model.k", wall()), []
    for delay in (0.0, 900.0):
        apply(model, tmp_path / "out.k", units="m-kg-s", charge=100.0, at=(0, -20, 0), delay=delay)
        keyword, rows = next(b for b in keyword_blocks(tmp_path / "out.k") if "SEGMENT" in b[0])
        arrivals.append(float(rows[0][40:60] if keyword.endswith("+") else rows[0][20:30]) - delay)
    assert arrivals[1] == pytest.approx(arrivals[0], abs=1e-6)


@pytest.mark.parametrize(
    ("record", "inverted"), [(FAULTS / "inverted-record.csv", True), (EXAMPLES / "side-on-record.csv", False)]
)
def test_an_inverted_record_is_unsafe_wherever_it_is_read(tmp_path, record, inverted):
    model = write_k(tmp_path / "model.k", wall())
    results = [
        apply(model, tmp_path / "out.k", units="m-kg-s", record=record, direction=(0, 1, 0)),
        surface_loads(EXAMPLES / "measured-record.toml", {"plane_wave.record": str(record)}),
        respond(member_under(record)),
    ]
    for found in results:
        unsafe = [notice for notice in found.warnings if notice.code == "record-inverted"]
        assert [(n.level, "sign looks inverted" in n) for n in unsafe] == [("unsafe", True)] * inverted


def member_under(record):
    case = tomllib.loads((EXAMPLES / "member-wall.toml").read_text())
    return {"member": case["member"] | {"curve": str(record)}}


def test_strict_writes_nothing_after_an_unsafe_notice(tmp_path):
    model = write_k(tmp_path / "model.k", wall())
    options = {"record": FAULTS / "inverted-record.csv", "direction": (0, 1, 0), "vtu": tmp_path / "a.vtu"}
    with pytest.raises(UnsafeError, match="inverted"):
        apply(model, tmp_path / "out.k", units="m-kg-s", strict=True, **options)
    assert list(tmp_path.iterdir()) == [model]
