import random
import tomllib

import pytest

from blast2fe.api.cases import surface_loads
from blast2fe.case.read import read_case
from blast2fe.errors import InputError
from blast2fe.resources import EXAMPLES
from blast2fe.workflow import cases

CASE = """title = "{title}"
[blast]
charge = "100 kg"
standoff = "30 m"
[building]
length = "10 m"
width = "8 m"
height = "4 m"
"""


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("blast.charge=5000", "blast.charge: 5000 has no unit"),
        ("blast.charge=5000 ft", "blast.charge: 'ft' is not a unit of mass"),
        ("blast.charge=1,500 kg", "ambiguous"),
        ("building.hieght=3 m", "unknown key 'hieght'; did you mean 'height'?"),
        ("bulding.height=3 m", "did you mean 'building'?"),
        ("building.width=-30 ft", "building.width: '-30 ft' must be greater than zero"),
        ("blast.standoff=5 km", "outside figure 2-15"),
        ("analysis.mesh_size=1 mm", "elements, over the limit"),
        ("analysis.end_time=10 ms", "only arrives at 61 ms"),
        ("export.units=si", "export.units: should be 'm-kg-s'"),
        ("building.thickness=300 m", "no room is left"),
        ("format=2", "reads format 1"),
        ("plane_wave={peak='1 kPa', duration='1 s'}", "has both [blast] and [plane_wave]"),
        ("blast.charge.x=1", "has no keys"),
        ("blast", "KEY=VALUE"),
    ],
)
def test_bad_input_gets_one_message_and_no_output(cli, examples, tmp_path, setting, message):
    outcome = cli("run", examples / "ufc-2a-10.toml", "-o", tmp_path / "out", "--set", setting, "--json")
    assert (outcome.code, outcome.out, outcome.err.count("\n")) == (2, "", 1)
    assert message in outcome.err and "ufc-2a-10.toml" in outcome.err
    assert not list(tmp_path.iterdir())


def test_a_missing_file_key_or_quote_is_named(cli, tmp_path):
    path = tmp_path / "case.toml"
    assert "cannot be read" in cli("loads", path).err
    path.write_text(CASE.replace('standoff = "30 m"\n', ""))
    assert "blast.standoff: is missing" in cli("loads", path).err
    path.write_text(CASE.replace('"30 m"', "30 m"))
    assert "line 4" in cli("loads", path).err


@pytest.mark.parametrize(
    ("title", "encoding"),
    [
        ("Hầm trú ẩn", "utf-8-sig"),
        ("Убежище № 1", "utf-16"),
        ("Убежище", "utf-16-be"),
        ("Убежище № 1", "cp1251"),
        ("Bâtiment été", "cp1252"),
        ("Hâ\u0300m trú â\u0309n", "cp1258"),
    ],
)
def test_a_case_is_the_same_however_it_is_saved(tmp_path, title, encoding):
    typed = (
        CASE.replace("[blast]", "\n[Blast]\nMETHOD = 'UFC'").replace("charge", "Charge").replace("\n", "\r\n")
    )
    (tmp_path / "case.toml").write_bytes(typed.format(title=title).encode(encoding))
    case = read_case(tmp_path / "case.toml")
    assert case.title == (title if encoding != "cp1258" else "Hầm trú ẩn")
    assert cases.loads(case)["surfaces"] == surface_loads(tomllib.loads(CASE))["surfaces"]


def test_init_writes_a_case_that_loads_and_never_replaces_one(cli, tmp_path):
    target = tmp_path / "case.toml"
    assert cli("init", "measured-record", "-o", target).code == 0
    assert cli("loads", target, "--json").json["surfaces"]["front"]["peak"] > 42e3
    target.write_text("mine")
    assert cli("init", "-o", target).code == 2 and target.read_text() == "mine"
    assert "did you mean 'ufc-2a-1" in cli("init", "ufc-2a").err


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.toml")), ids=lambda path: path.stem)
def test_any_value_in_any_key_is_a_case_or_a_message(path):
    rng, case = random.Random(path.stem), read_case(path)
    values = [
        0,
        -1,
        1e308,
        float("nan"),
        True,
        "",
        "x",
        "0 m",
        "1e30 kg",
        "1 m",
        [],
        [1],
        {},
        {"a": 1},
        [[]],
        10**30,
    ]
    keys = [key.rsplit(".", cut)[0] for key in case.inputs() for cut in (0, 1)]
    refused = 0
    for _ in range(60):
        try:
            read_case(case, {rng.choice(keys): rng.choice(values)})
        except InputError:
            refused += 1
    assert refused > 30


def test_fuzzed_case_files_give_loads_or_a_message(tmp_path):
    rng, text, refused = random.Random(1), (EXAMPLES / "ufc-2a-11.toml").read_bytes(), 0
    for _ in range(300):
        at = rng.randrange(len(text))
        damage = rng.choice([b"", b"0", b"9e9", b"-", b'"', b"\n", b"[", b"\xff", b"\0", b"."])
        (tmp_path / "case.toml").write_bytes(text[:at] + damage + text[at + rng.randint(0, 3) :])
        try:
            assert surface_loads(tmp_path / "case.toml").surfaces["front"].curve.peak > 0
        except InputError as error:
            refused += 1
            assert "case.toml" in str(error)
    assert 50 < refused < 300
