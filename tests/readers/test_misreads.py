"""Input that could be read as another model: replication, decimal commas, and elements that are skipped."""

from pathlib import Path

import pytest

from blast2fe.errors import InputError
from blast2fe.readers import read_mesh
from tests.readers.helpers import elements, read

FAULTS = Path(__file__).parents[1] / "data" / "faults"
STRIP = {1: ("quad4", [1, 2, 6, 5]), 2: ("quad4", [2, 3, 7, 6]), 3: ("quad4", [3, 4, 8, 7])}
GRIDS = "GRID,1,,0.,0.,0.\n=,*1,=,*1.,==\n=2\nGRID,5,,0.,0.,1.\nGRID,*(1),=,*(1.),=,=\n=(2)\n"


def test_replication_gives_every_element():
    assert elements(read_mesh(FAULTS / "replication.bdf")) == STRIP


@pytest.mark.parametrize(
    "cards",
    [
        "CQUAD4,1,1,1,2,6,5\n=,*(1),=,*(1),*(1),*(1),*(1)\n=(1)\n",
        "CQUAD4,1,1,1,2,6,5\n=(2),*1,=,*1,*1,*1,*1\n",
        "CQUAD4,3,1,3,4,8,7\n$ backwards\n=,*-1,=,*(-1),*-1,*-1,*-1\n=,1,=,1,2,6,5\n",
        "CQUAD4,1,1,1,2,6,5\n=       *1      =       *1      *1      *1      *1\n=1\n",
    ],
)
def test_every_form_of_replication(tmp_path, cards):
    mesh = read(tmp_path, f"{GRIDS}{cards}CBAR,9,1,1,2\n=,*1,=,*1,*1\n=1\n", "main.bdf")
    assert elements(mesh) == STRIP and mesh.skipped == {"CBAR": 3}
    assert mesh.points.tolist() == [[x, 0, z] for z in (0, 1) for x in range(4)]


def test_replication_follows_a_continued_card(tmp_path):
    columns = ((1, "0.,0."), (4, "1.,0."), (7, "1.,1."), (10, "0.,1."))
    grids = "".join(f"GRID,{first},,{at},0.\n=,*1,=,=,=,*1.\n=1\n" for first, at in columns)
    mesh = read(tmp_path, f"{grids}CHEXA,1,1,1,4,7,10,2,5\n,8,11\n=,*1,=,{'*1,' * 6}\n,*1,*1\n", "main.bdf")
    assert elements(mesh)[2] == ("hex8", [2, 5, 8, 11, 3, 6, 9, 12])


@pytest.mark.parametrize("line", ["=2", "=X,*1", "= *1 = *1 *1 *1 *1", "=,*Y", "=999999999999,*1"])
def test_replication_that_cannot_be_followed_is_refused(tmp_path, line):
    with pytest.raises(InputError, match="line 8"):
        read(tmp_path, f"{GRIDS}CQUAD4,1,1,1,2,6,5\n{line}\n", "main.bdf")


def test_a_decimal_comma_is_named():
    with pytest.raises(InputError, match=r"line 5: .*decimal comma"):
        read_mesh(FAULTS / "decimal-comma.inp")


DECKS = {
    "main.inp": "*NODE\n1,0.,0.,0.\n{}\n3,0.,0.,1.\n*ELEMENT,TYPE=S3\n1,1,2,3\n",
    "main.k": "*KEYWORD\n*NODE\n1,0.,0.,0.\n{}\n3,0.,0.,1.\n*ELEMENT_SHELL\n1,1,1,2,3,3\n*END\n",
    "main.bdf": "GRID,1,,0.,0.,0.\n{}\nGRID,3,,0.,0.,1.\nCTRIA3,1,1,1,2,3\n",
}


@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("main.inp", "2,2000,5,0,0"),
        ("main.inp", "2, 2000,5, 0,0, 0,0"),
        ("main.inp", "2, 0, 0, 2000, 5"),
        ("main.k", "2, 2000,5, 0, 0"),
        ("main.k", "2,2000,5,0.0,0.0"),
        ("main.k", "2,2000,5,0,0,0,0"),
        ("main.k", "2,0,0,2000,25"),
        ("main.k", "       2          2000,5             0,0             0,0"),
        ("main.bdf", "GRID,2,,2000,5,0.,0."),
        ("main.bdf", "GRID,2,,2000,5,0,0,0,0"),
        ("main.bdf", "GRID           2          2000,5     0,0     0,0"),
    ],
)
def test_decimal_commas_in_every_format(tmp_path, name, line):
    with pytest.raises(InputError, match="decimal comma"):
        read(tmp_path, DECKS[name].format(line), name)


@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("main.inp", "2,2000,5,0,"),
        ("main.inp", "2, 2000., 5., 0., 0., -0.6, 0.8"),
        ("main.k", "2,2000,5,0,7,7"),
        ("main.k", "2, 2000.0, 5.0, 0.0, 0.0, 0.0"),
        ("main.bdf", "GRID,2,,2000.,5.,0.,0,123"),
    ],
)
def test_normals_and_constraints_are_no_decimal_commas(tmp_path, name, line):
    assert read(tmp_path, DECKS[name].format(line), name).points[1].tolist() == [2000, 5, 0]


def test_a_decimal_comma_does_not_turn_an_instance(tmp_path):
    part = DECKS["main.inp"].format("2,1.,0.,0.")
    with pytest.raises(InputError, match="decimal comma"):
        text = f"*PART,NAME=P\n{part}*END PART\n*INSTANCE,NAME=A,PART=P\n2,5, 1,5, 0,0\n*END INSTANCE\n"
        read(tmp_path, text, "main.inp")


@pytest.mark.parametrize(
    ("name", "line", "level"),
    [
        ("main.inp", "2,1.,0.,0.\n*ELEMENT,TYPE=CAX3\n2,1,2,3\n*NODE", "unsafe"),
        ("main.inp", "2,1.,0.,0.\n*ELEMENT,TYPE=B31\n2,1,2\n*NODE", "approximate"),
        ("main.inp", "2,1.,0.,0.\n*ELEMENT,TYPE=SPRINGA\n2,1,2\n*NODE", "note"),
        ("main.bdf", "GRID,2,,1.,0.,0.\nCTRIA2,2,1,1,2,3", "unsafe"),
        ("main.bdf", "GRID,2,,1.,0.,0.\nGRID,4,,.5,0.,0.\nCTRIA6,2,1,1,2,3,4", "approximate"),
        ("main.k", "2,1.,0.,0.\n*ELEMENT_SPH\n2,1,1.\n*NODE", "unsafe"),
    ],
)
def test_skipped_elements_are_unsafe_if_they_may_have_faces(tmp_path, name, line, level):
    notices = read(tmp_path, DECKS[name].format(line), name).warnings
    assert [notice.level for notice in notices if notice.code != "enddata-missing"] == [level]
