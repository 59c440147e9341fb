"""Each kind of mistake in the written text is found by reading it back, and nothing is then written."""

import re
import shutil

import numpy as np
import pytest
from pytest import approx

from blast2fe import SolverError, UnsafeError, apply, solver
from blast2fe.resources import TEMPLATES
from blast2fe.solvers.include import parsing
from blast2fe.units import UNIT_SYSTEMS
from tests.workflow.apply.meshes import block, building, quadratic, split, wall, write_inp, write_k
from tests.workflow.apply.test_outputs import assembly
from tests.workflow.apply.test_preloads import AMPLITUDES, INCLUDE, PRELOAD, deck, written

BURST = {"units": "m-kg-s", "charge": 100.0, "at": (1, -15, 0)}
TWO = {**BURST, "at": [(1, -15, 0), (-12, 3, 0)], "delay": [0, 0.004]}
FORMS = {"k": "lsdyna", "inp": "abaqus", "ccx.inp": "calculix", "py": "opensees", "tcl": "opensees"}
# A closed body of shells, on which errors could cancel, beside one of solids.
BODIES = building(base=True) + block((4, 0, 0))


@pytest.fixture
def corrupt(monkeypatch):
    """Make a solver's writer pass its text through a function."""

    def patch(name, change, method="write_include"):
        write = getattr(solver(name), method)

        def changed(self, *arguments):
            include = write(*arguments)
            texts = {path: b"".join(map(bytes, parts)).decode() for path, parts in include.files.items()}
            include.files = {path: [change(text).encode()] for path, text in texts.items()}
            assert [parts[0].decode() for parts in include.files.values()] != list(texts.values())
            return include

        monkeypatch.setattr(type(solver(name)), method, changed)

    return patch


def sub(pattern, new, count=1):
    return lambda text: re.sub(pattern, new, text, count=count, flags=re.MULTILINE)


def number(pattern, change, count=1):
    """Change the number in a pattern's second group, in the same columns. The first stands before it."""

    def new(found):
        value = change(float(found[2]))
        return found[1] + (f"{value:.5g}" if "." in found[2] else str(int(value))).rjust(len(found[2]))

    return sub(pattern, new, count)


def swap(pattern):
    """Exchange the second group of the first and the last match."""

    def swapped(text):
        first, *_, last = re.finditer(pattern, text, re.MULTILINE)
        (a, b), (c, d) = first.span(2), last.span(2)
        return text[:a] + last[2] + text[b:c] + first[2] + text[d:]

    return swapped


def segment(field):
    return rf"^(?=   900.{{64}}$)(.{{{10 * field}}})(.{{10}})"


def later(text, by=3e-4):
    """Every amplitude or series, with its impulse unchanged, by about a tenth of the pulse's width."""

    def amplitude(line):
        return ", ".join(map(str, np.array(line[0].split(","), float) + [by, 0] * 4))

    series = sub(r"^( *\d+) +([\d.e-]+)( +\S+)$", lambda row: f"{row[1]} {float(row[2]) + by}{row[3]}", 0)
    return series(sub(r"^[\d.e-]+(, [\d.e-]+){7}$", amplitude, 0)(text))


SEGMENT, DLOAD, FORCE = r"^(   900.{64}\n)", r"^(\S+, P\w*, .*\n)", r"^((?: *\S+){2}(?: +\S+\.\S+){3}\n)"
MAGNITUDE, FORCE_Y = r"^(\S+, P\w*, )(.*)", r"^( *\d+ +\d+ +\S+\.\S+)( +-?\d{3,}\.\d+)(?= +\S+$)"
SUCTION = r"([ ,])(-0\.\d+)(?=$|,)"
MISTAKES = {
    "k": {
        "sign": number(segment(1), lambda value: -value),
        "winding": sub(segment(3) + "(.{10})(.{10})(.{10})", r"\1\5\4\3\2"),
        "crossed corners": sub(segment(3) + "(.{10})", r"\1\3\2"),
        "unknown node": number(segment(3), lambda value: value + 1),
        "other node": number(segment(3), lambda value: value + 30),
        "curve": swap(segment(0)),
        "no curve": number(segment(0), lambda value: 5),
        "scale": number(segment(1), lambda value: 1.005 * value),
        "scales exchanged": swap(segment(1)),
        "pressure unit": number(segment(1), lambda value: value / 1e6, 0),
        "time unit": sub("0       1.0       1.0", "0    1000.0       1.0", 0),
        "ordinate factor": sub("1.0       0.0       0.0", "2.0       0.0       0.0"),
        "arrival": number(segment(2), lambda value: value + 1e-4),
        "suction": number(SUCTION, lambda value: 0.9 * value),
        "dropped": sub(SEGMENT, ""),
        "doubled": sub(SEGMENT, r"\1\1"),
        "after the end": sub(r"^\*LOAD_SEGMENT", "*END\n*LOAD_SEGMENT"),
        "columns": sub(r"^\*LOAD_SEGMENT", "*LOAD_SEGMENT +"),
    },
    "inp": {
        "sign": number(MAGNITUDE, lambda value: -value),
        "unknown element": number(r"^()(\d+)(?=, P)", lambda value: value + 1),
        "elements exchanged": swap(r"^()(\d+)(?=, P,)"),
        "face number": sub(", P3,", ", P4,"),
        "shell's label": sub(", P,", ", P2,"),
        "curve": swap(r"^(\*DLOAD, AMPLITUDE=)(\w+)"),
        "no curve": sub(r"DLOAD, AMPLITUDE=\w+", "DLOAD"),
        "scale": number(MAGNITUDE, lambda value: 1.02 * value),
        "pressure unit": number(MAGNITUDE, lambda value: value / 1e6, 0),
        "total time": sub(r"^(\*AMPLITUDE.*)", r"\1, TIME=TOTAL TIME"),
        "arrival": later,
        "suction": number(SUCTION, lambda value: 0.8 * value, 0),
        "dropped": sub(DLOAD, ""),
        "doubled": sub(DLOAD, r"\1\1"),
        "renewed": sub(r"^(\*DLOAD.*)", r"\1, OP=NEW", 0),
    },
    "py": {
        "sign": number(FORCE_Y, lambda value: -value),
        "unknown node": number(r"^( *\d+ )(\d+)(?= .* .* )", lambda value: value + 1),
        "nodes exchanged": swap(r"^( *\d+ )(\d{3})(?= .* .* )"),
        "axes": sub(r"^( *\d+ \d{3})( +\S+)( +\d{3,}\.\d+)( +\S+)$", r"\1\3\2\4"),
        "curve": sub(r"^ *0( \d{3} .*\n)((?:.*\n)*( *\d+) \d{3} .*\n)", r"\2\3\1"),
        "scale": number(FORCE_Y, lambda value: 1.2 * value),
        "force unit": number(FORCE_Y, lambda value: value / 1e3, 0),
        "arrival": later,
        "suction": number(SUCTION, lambda value: 0.8 * value, 0),
        "dropped": sub(FORCE, ""),
        "doubled": sub(FORCE, r"\1\1"),
        "command": sub(r"start \+ ", "start - "),
    },
}
MISTAKES |= {"ccx.inp": MISTAKES["inp"], "tcl": MISTAKES["py"]}


def load(folder, form, model=None, **options):
    model = model or write_k(folder / "model.k", BODIES)
    return apply(model, folder / f"blast.{form}", solver=FORMS[form], **BURST | options)


def refused(folder, form, model=None, match="nothing was written", **options):
    with pytest.raises(SolverError, match=match):
        load(folder, form, model, **options)
    return not [path for path in folder.iterdir() if not path.name.startswith("model")]


@pytest.mark.parametrize(("form", "mistake"), [(form, name) for form in FORMS for name in MISTAKES[form]])
def test_a_mistake_is_found(tmp_path, corrupt, form, mistake):
    corrupt(FORMS[form], MISTAKES[form][mistake])
    assert refused(tmp_path, form)


@pytest.mark.parametrize("mistake", ["sign", "arrival", "suction", "dropped"])
@pytest.mark.parametrize("form", ["k", "inp", "py"])
def test_a_mistake_is_found_where_waves_are_summed(tmp_path, corrupt, form, mistake):
    corrupt(FORMS[form], MISTAKES[form][mistake])
    assert refused(tmp_path, form, **TWO)


@pytest.mark.parametrize("form", FORMS)
def test_a_sound_file_passes_with_the_engines_momentum(tmp_path, form):
    found = load(tmp_path, form, negative_phase=False)
    assert found.audit == {
        "passed": True,
        "failures": [],
        "checked": 98 + 26 if FORMS[form] == "opensees" else found.loaded_faces,
        "checked_by": "node" if FORMS[form] == "opensees" else "face",
        "engine_momentum": approx(found.momentum, rel=1e-5),
        "read_momentum": approx(found.momentum, rel=1e-4),
        "worst_error": approx(0, abs=1e-5),
    }


@pytest.mark.parametrize("units", UNIT_SYSTEMS)
@pytest.mark.parametrize("form", ["k", "ccx.inp", "py"])
def test_rounding_and_sharing_are_no_failures(tmp_path, form, units):
    scale = 1 / UNIT_SYSTEMS[units].length
    elements = quadratic(wall(-3) + split(wall(-2), "S3") + split(block(n=1), "C3D4")) + wall(6)
    model = write_inp(tmp_path / "model.inp", elements, scale)
    at, options = (
        np.array([(1, -15, 9), (-150, 3, 20)]) * scale,
        {"units": units, "ground": 0, "burst": "air"},
    )
    for tolerance, delay in ((0.2, 0), (0, [300, 0.1])):
        found = load(tmp_path, form, model, at=at.tolist(), tolerance=tolerance, delay=delay, **options)
        assert found.audit["passed"] and found.audit["worst_error"] <= found.peak_error + 1e-3


def test_the_pieces_of_a_quadratic_face_cannot_stand_in_for_one_another(tmp_path, corrupt):
    corrupt("lsdyna", sub(SEGMENT + SEGMENT, r"\1\1"))
    assert refused(tmp_path, "k", write_inp(tmp_path / "model.inp", quadratic(split(wall(), "S3"))), "evenly")


def test_a_load_on_the_wrong_instance_is_found(tmp_path, corrupt):
    corrupt("abaqus", sub(r"^(?i:wall-1)\.", '"east wall".'))
    assert refused(tmp_path, "inp", assembly(tmp_path / "model.inp", block(n=1), ("Wall-1", '"east wall"')))


@pytest.mark.parametrize(
    "change",
    [
        number(r"^( *)(1)(?=,.*\.)", lambda value: 99),
        sub(r"(-?1\.0,)", "1.5,"),
        swap(r"^( *)(\d+)(?=(, +\d+){4}$)"),
    ],
)
def test_a_flat_mesh_that_does_not_match_renumbered_loads_is_found(tmp_path, monkeypatch, change):
    from blast2fe.solvers.inp.include_mesh import flat_mesh

    def changed(job):
        return [change(b"".join(map(bytes, flat_mesh(job))).decode()).encode()]

    monkeypatch.setattr("blast2fe.solvers.inp.include_mesh.flat_mesh", changed)
    assert refused(tmp_path, "ccx.inp", assembly(tmp_path / "model.inp", wall()), "flat mesh")


@pytest.mark.parametrize(
    ("name", "first", "second", "change", "message"),
    [
        ("calculix", PRELOAD, INCLUDE, sub("P2NOR1", "P2"), "can replace the deck's own"),
        ("abaqus", PRELOAD, INCLUDE, sub(r"(?<=, )0\.2354\d+", "0.2", 0), "steady load"),
        ("abaqus", "*DLOAD\nE,P2,5.\n", INCLUDE, sub("E, P2, 5.0", "E, P2, 6.0"), "beside the blast's"),
        ("abaqus", "*DLOAD,AMPLITUDE=SLOW\nE,P2,5.\n", INCLUDE, sub("=SLOW", "=HALF"), "beside the blast's"),
        ("abaqus", PRELOAD, "*DLOAD,OP=NEW\n" + INCLUDE, sub(", OP=NEW", ""), "keeps the pressures"),
    ],
)
def test_a_mistake_in_the_decks_own_pressures_is_found(
    tmp_path, corrupt, name, first, second, change, message
):
    corrupt(name, change)
    with pytest.raises(SolverError, match=message):
        written(tmp_path, deck(first, second, AMPLITUDES), name)


BLAST_SEGMENT = r"^(   900.{44}\n)"


@pytest.mark.parametrize(
    ("form", "change", "message"),
    [
        ("k", sub(" 100.0", "  10.0"), "no blast has the mass"),
        ("k", sub(r"-15\.0", "-15.1"), "no blast has the mass"),
        ("k", sub(r" 0\.004", " 0.005"), "no blast has the mass"),
        ("k", sub("5         1$", "5         2"), "no blast has the mass"),
        ("k", sub(r"1000\.0", "   1.0"), "unit of time"),
        ("k", sub("e20         0$", "e20         1"), "negative phase"),
        ("k", sub(r"^(   900.{4})(.{10})(.{10})(.{10})(.{10})$", r"\1\5\4\3\2"), "wrong side of 1 faces"),
        ("k", sub(BLAST_SEGMENT, ""), "misses"),
        ("k", sub(BLAST_SEGMENT, r"\1\1"), "repeats"),
        ("k", sub(r"^   9000001(?=.{40}$)", "   9000009"), "does not define"),
        ("inp", sub(r"^100\.0", "10.0"), "no blast has the mass"),
        ("inp", sub(r"-15\.0", "15.0"), "no blast has the mass"),
        ("inp", sub(r"SOURCE, 0\.004", "SOURCE, 0.0"), "no blast has the mass"),
        ("inp", sub("SURFACE BLAST", "AIR BLAST"), "no blast has the mass"),
        ("inp", sub(r"^1\.0, 1\.0, 1\.0", "1.0, 1.0, 1e6"), "unit of pressure"),
        ("inp", sub("SPOS", "SNEG"), "wrong side of 1 faces"),
        ("inp", sub(", S3", ", S4"), "element"),
        ("inp", sub(r"^\d+, SNEG\n", ""), "misses"),
        ("inp", sub("^BLAST_1_FACES", "BLAST_3_FACES"), "missing"),
    ],
)
def test_a_mistake_in_a_native_load_is_found(tmp_path, corrupt, form, change, message):
    corrupt(FORMS[form], change, "write_native")
    assert refused(tmp_path, form, match=message, native=True, **TWO)


def test_an_earlier_file_outlives_a_failure(tmp_path, corrupt):
    load(tmp_path, "k")
    before = (tmp_path / "blast.k").read_bytes()
    corrupt("lsdyna", MISTAKES["k"]["doubled"])
    with pytest.raises(SolverError, match=r"on 1 of 120 faces, such as element \d+"):
        load(tmp_path, "k", charge=50.0)
    assert (tmp_path / "blast.k").read_bytes() == before


def test_a_users_own_template_earns_only_a_notice(tmp_path):
    own = {"model": write_k(tmp_path / "model.k", building()), "templates": tmp_path / "own", "ground": 0}
    shutil.copytree(TEMPLATES / "include", tmp_path / "own" / "include")
    template = tmp_path / "own" / "include" / "lsdyna.k.j2"
    template.write_text(template.read_text().replace("*KEYWORD", "*KEYWORD\n$ ours\n*TITLE\nours"))
    assert load(tmp_path, "k", **own).audit["passed"]
    template.write_text(template.read_text().replace('"1.0", width, "0.0"', '"1.5", width, "0.0"'))
    with pytest.raises(UnsafeError, match="deck-impulse-differs"):
        load(tmp_path, "k", strict=True, **own)
    assert "  1.5  " not in (tmp_path / "blast.k").read_text()
    found = load(tmp_path, "k", **own)
    assert not found.audit["passed"] and "deck-impulse-differs" in [notice.code for notice in found.notices]
    assert found.audit["read_momentum"] == approx(1.5 * np.array(found.audit["engine_momentum"]), rel=1e-4)
    assert "  1.5  " in (tmp_path / "blast.k").read_text()


def test_the_terminal_has_one_line_for_the_audit(cli, tmp_path):
    model, options = write_k(tmp_path / "model.k", wall()), ("--charge", "100 kg", "--at", "0,-15,0")
    out = cli("apply", model, "-o", tmp_path / "blast.k", "--units", "m-kg-s", *options).out
    assert len(re.findall(r"^ *audit +passed +all 4 loaded faces read back", out, re.MULTILINE)) == 1


@pytest.mark.parametrize(
    ("line", "kinds", "width"),
    [
        (b"         7-1.2345e-7   0.00125\n", "iff", 10),
        (b"123456789012345678, P2NOR1, -12.5\n", "iwf", 0),
        (b"  3  41 1.0e20 -0.0 5.\n", "iifff", 0),
    ],
)
def test_the_kernel_reads_what_numpy_reads_and_declines_the_rest(monkeypatch, line, kinds, width):
    monkeypatch.setattr(parsing, "_CHUNK", 100)
    plain, compiled = (
        parsing.read_columns(line * 30, kinds, width),
        parsing._read_compiled(line * 30, kinds, width),
    )
    assert [column.tolist() for column in compiled] == [
        approx(column.tolist(), rel=1e-15) if kind == "f" else column.tolist()
        for column, kind in zip(plain, kinds, strict=True)
    ]
    for bad in (line[:-9] + b"\n", line[:-1] + b" 1\n", line[:-2] + b"x\n", b"\n"):
        assert parsing._read_compiled(line * 20 + bad + line, kinds, width) is None
        with pytest.raises(ValueError, match="field"):
            parsing.read_columns(line * 20 + bad + line, kinds, width)
