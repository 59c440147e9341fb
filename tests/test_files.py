import json
from pathlib import Path

import pytest

from blast2fe.errors import InputError
from blast2fe.files import output_file, output_folder, write_text
from blast2fe.version import SIGNATURE


def write(target, files, content="run"):
    with output_folder(target, content) as staging:
        for name, text in files.items():
            write_text(staging.path / name, text)


def contents(folder):
    return {p.relative_to(folder).as_posix(): p.read_text() for p in folder.rglob("*") if p.is_file()}


def test_a_rerun_replaces_its_own_files_and_keeps_the_users(tmp_path):
    write(tmp_path / "out", {"a/main.k": "1", "stale/main.k": "1"})
    (tmp_path / "out/a/d3plot").write_text("mine")
    write(tmp_path / "out", {"a/main.k": "2"})
    found = contents(tmp_path / "out")
    assert list(json.loads(found.pop("manifest.json"))["files"]) == ["a/main.k"]
    assert found == {"a/main.k": "2", "a/d3plot": "mine"}
    assert not (tmp_path / "out/stale").exists()


@pytest.mark.parametrize(
    ("name", "reason"), [("main.k", "was edited"), ("stale.k", "was edited"), ("new.k", "is not blast2fe's")]
)
def test_a_users_file_stops_the_whole_write(tmp_path, name, reason):
    write(tmp_path, {"main.k": "1", "other.k": "1", "stale.k": "1"})
    (tmp_path / name).write_text("mine")
    before = contents(tmp_path)
    with pytest.raises(InputError, match=reason):
        write(tmp_path, {"main.k": "2", "other.k": "2", "new.k": "2"})
    assert contents(tmp_path) == before


def test_a_failure_leaves_nothing(tmp_path):
    with pytest.raises(KeyboardInterrupt), output_folder(tmp_path / "deep/out") as staging:
        write_text(staging.path / "half.k", "")
        raise KeyboardInterrupt
    assert not list(tmp_path.iterdir())


def test_a_failure_while_moving_in_restores_the_earlier_run(tmp_path):
    write(tmp_path, {"a.k": "1"})
    (tmp_path / "b").write_text("a file where a folder is needed")
    before = contents(tmp_path)
    with pytest.raises(InputError, match="cannot be written"):
        write(tmp_path, {"a.k": "2", "b/main.k": "2"})
    assert contents(tmp_path) == before


def test_a_manifest_cannot_remove_files_outside_its_folder(tmp_path):
    write(tmp_path / "out", {"a.k": "same"})
    (tmp_path / "mine.k").write_text("same")
    manifest = tmp_path / "out/manifest.json"
    manifest.write_text(manifest.read_text().replace('"a.k"', '"../mine.k"'))
    with pytest.raises(InputError):
        write(tmp_path / "out", {"b.k": "2"})
    assert (tmp_path / "mine.k").exists()


def test_a_foreign_manifest_or_another_commands_folder_is_left_alone(tmp_path):
    (tmp_path / "manifest.json").write_text('{"name": "my web app"}')
    with pytest.raises(InputError, match="not a manifest"):
        write(tmp_path, {"a.k": "1"})
    write(tmp_path / "out", {"a.k": "1"})
    with pytest.raises(InputError, match="holds a blast2fe run"):
        write(tmp_path / "out", {"report.html": ""}, "report")


def test_a_single_file_replaces_only_a_signed_one(tmp_path):
    def save(path: Path, text):
        with output_file(path) as scratch:
            scratch.write_text(text)

    save(tmp_path / "a.k", SIGNATURE)
    save(tmp_path / "a.k", "now unsigned")
    with pytest.raises(InputError, match="not written by blast2fe"):
        save(tmp_path / "a.k", SIGNATURE)
    assert contents(tmp_path) == {"a.k": "now unsigned"}
