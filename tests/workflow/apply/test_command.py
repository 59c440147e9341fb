"""`blast2fe apply` as a user meets it."""

import pytest

from blast2fe.readers import read_mesh
from tests.workflow.apply.meshes import block, wall, write_inp, write_k

BURST = ("--charge", "100 kg", "--at", "0,-15,0", "--units", "m-kg-s")
SETS = "*SET_SEGMENT\n3\n101,104,107,110\n*SET_SHELL_LIST\n3\n7,9\n*SET_PART_LIST_TITLE\nEast\n5\n2\n"


@pytest.fixture
def model(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return write_k(tmp_path / "model.k", wall() + block((3, 0, 0)), parts=[1] * 4 + [2] * 8, extra=SETS)


@pytest.mark.parametrize(
    ("name", "nodes", "elements"),
    [
        ("bracket.k", 1972, 1865),
        ("birdball.k", 1281, 916),
        ("screw-joint.key", 4576, 4336),
        ("thick-shell.k", 324, 192),
        ("taylor-bar.k", 1122, 768),
        ("bracket.inp", 306, 793),
        ("shells.inp", 341, 100),
        ("hex20.inp", 20, 1),
        ("single-block.inp", 16, 2),
        ("cantilever.bdf", 312, 125),
        ("tet4.inp", 116, 264),
        ("beams.msh", 289, 851),
        ("sphere-tet10.msh", 1310, None),
    ],
)
def test_every_public_deck_loads_for_every_solver(cli, public_decks, tmp_path, name, nodes, elements):
    results = []
    for solver in ("lsdyna", "abaqus", "calculix", "opensees"):
        options = "--charge", "100 kg", "--at", "0,-20000,0", "--units", "mm-t-s", "--solver", solver
        results.append(cli("apply", public_decks / name, *options, "-o", tmp_path / solver, "--json").json)
    for found in results:
        assert found["nodes"] == nodes and found["elements"] == (elements or found["elements"])
        assert 0 < found["loaded_faces"] <= found["faces"] and found["curves"] > 0
        assert found["momentum"] == results[0]["momentum"] and any(found["momentum"])


def test_it_reports_and_says_which_line_to_add(cli, model):
    before = model.read_bytes()
    run = cli("apply", model, *BURST, "-o", "blast.k")
    assert run.code == 0 and "*INCLUDE" in run.out and "impulse error" in run.out
    found = cli("apply", model, *BURST, "-o", "blast.k", "--json").json
    assert [found[key] for key in ("nodes", "elements", "faces", "loaded_faces")] == [36, 12, 28, 28]
    assert model.read_bytes() == before


@pytest.mark.parametrize(
    ("options", "count"),
    [
        (("--part", "2"), 24),
        (("--part", "1", "--set", "east"), 28),
        (("--set", "shell:3"), 2),
        (("--surface", "3"), 1),
        (("--ignore", "2"), 4),
        (("--ground", "1000 mm", "--at", "0,-15,1", "--at", "0,15,1"), 14),
    ],
)
def test_faces_are_chosen_by_part_set_or_surface(cli, model, options, count):
    burst = BURST[:2] + BURST[4:] if "--at" in options else BURST
    assert cli("apply", model, *burst, *options, "-o", "blast.k", "--json").json["loaded_faces"] == count


def test_abaqus_surfaces_and_node_sets_choose_faces(cli, model):
    extra = "*SURFACE, NAME=Front\n7, S3\n11, S5\n*NSET, NSET=Corner\n101, 104, 107, 110\n"
    job = write_inp(model.with_suffix(".inp"), block(), extra=extra)
    for options, count in ((("--surface", "front"), 2), (("--set", "corner"), 1), (("--part", "eall"), 24)):
        assert cli("apply", job, *BURST, *options, "-o", "blast.inp", "--json").json["loaded_faces"] == count


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--charge 100 --at 0,-15,0", "--charge: '100' has no unit"),
        ("--charge 0kg --at 0,-15,0", "greater than zero"),
        ("--charge 1kg --at 0,-15", "three numbers"),
        ("--charge 1kg --at 0,nan,0", "--at"),
        ("--charge 1kg", "--at"),
        ("--charge 1kg --charge 2kg --at 0,-5,0", "one for each charge"),
        ("--charge 1kg --at 0,-5,0 --delay=-1ms", "--delay"),
        ("--charge 1kg --at 4,1,1", "inside a solid"),
        ("--charge 1kg --at 0,-500,0", "--skip-far"),
        ("--charge 1kg --at 0,-500,0 --skip-far", "no face is loaded"),
        ("--charge 900kg --at 0.5,-0.01,0.5", "outside figure 2-15"),
        ("--charge 1kg --at 0,-5,0 --units mm-t-s", "suggests the wrong units"),
        ("--charge 1kg --at 0,-5,-1 --ground 0", "below the ground"),
        ("--charge 1kg --at 0,-5,9 --ground 9", "below the ground (check"),
        ("--charge 1kg --at 0,-5,1 --burst air", "--ground"),
        ("--charge 1kg --at 0,-5,0 --burst surfase", "did you mean 'surface'"),
        ("--charge 1kg --at 0,-5,0 --tolerance 1", "between 0 and 0.2"),
        ("--charge 1kg --at 0,-5,0 --set 3", "segment:3 or shell:3"),
        ("--charge 1kg --at 0,-5,0 --set Eats", "did you mean 'East'"),
        ("--charge 1kg --at 0,-5,0 --solver abaqus", "suffix"),
        ("--charge 1kg --at 0,-5,0 --native --clearing", "--native"),
        ("--charge 1kg --at 0,-5,0 --plot a.gif", ".png"),
        ("--charge 1kg --at 0,-5,0 --peak 3kPa", "either a charge or a plane wave"),
        ("--peak 3kPa --duration 1s", "--direction"),
        ("--peak 3kPa --duration 1s --direction 0,0,0", "--direction"),
        ("--peak 3kPa --duration 1s --direction 0,1,0 --shape triangle --decay 2", "--decay"),
        ("--record none.csv --direction 0,1,0", "none.csv"),
    ],
)
def test_bad_input_gets_one_message_and_no_file(cli, model, options, words):
    run = cli("apply", model, "--units", "m-kg-s", "-o", "blast.k", "--vtu", "a.vtu", *options.split())
    assert (run.code, run.out) == (2, "") and words in run.err
    assert list(model.parent.iterdir()) == [model]


def test_a_users_files_are_never_replaced(cli, model):
    main, link, notes = (model.with_name(name) for name in ("main.k", "link.k", "notes.vtu"))
    main.write_text("$ Written by blast2fe 0.1.0\n*KEYWORD\n*INCLUDE\nmodel.k\n*END\n")
    link.symlink_to(model)
    notes.write_text("mine")
    before = {path: path.read_bytes() for path in model.parent.iterdir()}
    for options in (("-o", main), ("-o", model), ("-o", link), ("-o", "blast.k", "--vtu", notes)):
        assert cli("apply", main, *BURST, *options).code == 2
    assert {path: path.read_bytes() for path in model.parent.iterdir()} == before


@pytest.mark.parametrize("name", ["blast.k", "blast.inp", "blast.py"])
def test_an_output_is_replaced_only_until_it_is_edited(cli, model, name):
    output = model.with_name(name)
    for _ in range(2):
        assert cli("apply", model, *BURST, "-o", output, "--vtu", "a.vtu").code == 0
    for edited in (output.read_text().replace("1.0", "1.5", 2), output.read_text() + "\n"):
        output.write_text(edited)
        run = cli("apply", model, *BURST, "-o", output)
        assert run.code == 2 and "edited" in run.err and output.read_text() == edited


def test_a_deck_that_already_includes_the_load_can_be_loaded_again(cli, model):
    model.write_text(model.read_text().replace("*END", "*INCLUDE\nblast.k\n*END"))
    texts = []
    for _ in range(2):
        assert cli("apply", model, *BURST, "-o", "blast.k").code == 0
        texts.append(model.with_name("blast.k").read_text())
    assert texts[0] == texts[1] and read_mesh(model).used_ids.curves
