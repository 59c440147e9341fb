"""Files as people save them, files that are damaged, and the limits."""

import random
import re

import numpy as np
import pytest

from blast2fe.errors import InputError
from blast2fe.readers import assemble, lines, numbers, read_mesh
from blast2fe.readers.lines import Lines, TextFile
from tests.readers.helpers import DYNA, INP, SAMPLES, read, summary

SAVED = {
    "mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 without a mark": lambda text: text.encode("utf-16-be"),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "latin-1": lambda text: text.replace("A block", "Béton").encode("latin-1"),
    "empty rows": lambda text: text.replace("\n", "\n\n"),
    "trailing blanks": lambda text: text.replace("\n", "   \n"),
    "no last line end": str.rstrip,
    "lower case": lambda text: text if "$Nodes" in text else text.lower(),
}


@pytest.mark.parametrize("how", SAVED)
@pytest.mark.parametrize("name", SAMPLES)
def test_the_same_mesh_however_it_is_saved(tmp_path, name, how, both_parsers):
    assert summary(read(tmp_path, SAVED[how](SAMPLES[name]), name)) == summary(
        read(tmp_path, SAMPLES[name], name)
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1251"])
def test_names_survive(tmp_path, encoding):
    assert read(tmp_path, DYNA.replace("Lid", "Крыша").encode(encoding)).parts[1].name == "Крыша"
    assert read(tmp_path, INP.replace("One", "Стена").encode(encoding), "a.inp").instances[1] == "Стена"


@pytest.mark.parametrize("name", SAMPLES)
def test_the_format_is_known_by_content(tmp_path, name):
    assert read(tmp_path, SAMPLES[name], "model.txt").format == read(tmp_path, SAMPLES[name], name).format


@pytest.mark.parametrize(
    ("name", "text"),
    [("a.k", DYNA.replace("*END", "*INCLUDE\nload\n*END")), ("a.inp", INP + "*INCLUDE, INPUT=load\n")],
    ids=["lsdyna", "abaqus"],
)
def test_an_include_can_be_passed_over_whether_or_not_it_exists(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    before = read_mesh(tmp_path / name, skip=[tmp_path / "load"])
    (tmp_path / "load").write_text("*DEFINE_CURVE\n99\n*AMPLITUDE, NAME=NEW\n")
    assert read_mesh(tmp_path / name, skip=[tmp_path / "load"]).used_ids == before.used_ids
    assert read_mesh(tmp_path / name).used_ids != before.used_ids


def damaged(text, rng):
    junk = [
        "",
        "\n",
        ",",
        "-1",
        "0",
        "1e999",
        "9" * 19,
        "9" * 12,
        "*",
        "&",
        "$",
        " ",
        ".",
        "é",
        "\0",
        '"',
        "=",
    ]
    for _ in range(rng.randint(1, 3)):
        pieces = rng.choice([text.splitlines(keepends=True), re.split(r"(\W)", text)]) or [""]
        at = rng.randrange(len(pieces))
        pieces[at] = rng.choice([rng.choice(junk), rng.choice(pieces), rng.choice(pieces) + pieces[at]])
        text = "".join(pieces[: at + 1] if rng.random() < 0.1 else pieces)
    return text


@pytest.mark.parametrize("name", SAMPLES)
def test_damaged_files_give_a_sound_mesh_or_a_message(tmp_path, name, both_parsers):
    rng, refused = random.Random(3), 0
    for _ in range(250):
        try:
            mesh = read(tmp_path, damaged(SAMPLES[name], rng), name)
        except InputError as error:
            assert name in str(error)
            refused += 1
        else:
            assert all(np.isfinite(mesh.points[block.nodes]).all() for block in mesh.blocks)
            assert all(block.nodes.min() >= 0 for block in mesh.blocks)
    assert 0 < refused < 250


@pytest.mark.parametrize("widths", [(), (8, 8, 16, 16)])
def test_the_kernel_agrees_with_python(tmp_path, monkeypatch, widths):
    rng = random.Random(5)

    def whole():
        return rng.choice(
            [str(rng.randrange(10 ** rng.randint(1, 8))), "".join(rng.choices("0129 :-.", k=3))]
        )

    def real():
        number = rng.uniform(-1, 1) * 10 ** rng.randint(-30, 30)
        text = rng.choice(
            [f"{number:.8e}", f"{number:.5g}", repr(number), "".join(rng.choices("12.+-eD ", k=4))]
        )
        return text.replace("e", rng.choice(["e", "E", "D", ""]))

    def outcome(line, threshold):
        monkeypatch.setattr(numbers, "KERNEL_BYTES", threshold)
        try:
            table = numbers.read_table(
                Lines(TextFile(tmp_path, line.encode(), []), np.arange(1)), 2, 2, widths
            )
        except InputError:
            return [], []
        return [*table.ints[0].tolist(), table.counts[0]], table.reals[0].tolist()

    for _ in range(3000):
        fields = [whole(), whole(), real(), real()]
        fixed = "".join(field.rjust(width)[:width] for field, width in zip(fields, widths, strict=False))
        line = fixed if widths and rng.random() < 0.7 else ",".join(fields)
        ints, reals = outcome(line, 10**9)
        assert outcome(line, 0) == (ints, pytest.approx(reals, rel=1e-15, abs=0)), line


def test_limits(tmp_path, monkeypatch):
    for level in range(lines.MAX_DEPTH + 2):
        (tmp_path / f"{level}.k").write_text(f"*INCLUDE\n{level + 1}.k\n{level + 1}.k\n")
    with pytest.raises(InputError, match=r"20\.k, line 2: includes are nested past the limit of 20"):
        read_mesh(tmp_path / "0.k")
    (tmp_path / "15.k").write_text("")
    monkeypatch.setattr(lines, "MAX_FILES", 100)
    with pytest.raises(InputError, match="limit of 100 includes"):
        read_mesh(tmp_path / "0.k")
    monkeypatch.setattr(assemble, "MAX_ROWS", 8)
    with pytest.raises(InputError, match="limit of 8 nodes or elements"):
        read(tmp_path, INP, "a.inp")
    monkeypatch.setattr(lines, "MAX_BYTES", 100)
    with pytest.raises(InputError, match=r"past the limit of .* GB"):
        read(tmp_path, DYNA)
