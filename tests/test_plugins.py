"""Two installed plugins, of which the first is broken."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from blast2fe.resources import EXAMPLES

FAULT = "the plugin broken_plugin cannot be loaded (no licence)"


@pytest.fixture
def python(tmp_path):
    toy = (Path(__file__).parent / "solvers" / "toy_solver.py").read_text()
    (tmp_path / "toy_plugin.py").write_text(f"{toy}\nimport blast2fe\nblast2fe.register_solver(Toy())\n")
    (tmp_path / "broken_plugin.py").write_text("raise RuntimeError('no licence')\n")
    (package := tmp_path / "plugins-1.0.dist-info").mkdir()
    (package / "METADATA").write_text("Metadata-Version: 2.1\nName: plugins\nVersion: 1.0\n")
    (package / "entry_points.txt").write_text("[blast2fe.plugins]\na = broken_plugin\nb = toy_plugin\n")
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path), str(EXAMPLES.parent)])}
    return lambda *arguments: subprocess.run(
        [sys.executable, *arguments], cwd=tmp_path, env=environment, capture_output=True, text=True
    )


def test_the_schema_has_a_plugins_solver(python):
    done = python("-c", "import blast2fe; print(blast2fe.json_schema())")
    assert "'toy'" in done.stdout and FAULT in done.stderr


def test_doctor_lists_the_broken_one_and_goes_on(python):
    done = python("-m", "blast2fe", "doctor", "--json")
    tools = json.loads(done.stdout)["tools"]
    assert done.returncode == 0 and {"toy", "calculix"} <= set(tools)
    assert not tools["plugin broken_plugin"]["found"] and FAULT in tools["plugin broken_plugin"]["install"]


@pytest.mark.parametrize(
    ("call", "hint"),
    [
        ("solver('lsdina')", "did you mean 'lsdyna'?"),
        (f"read_case({str(EXAMPLES / 'ufc-2a-10.toml')!r}, ['export.solvers=lsdina'])", "'toy'"),
        ("apply('a.k', 'b.k', solver='lsdina', units='m-kg-s', charge=1, at=(0, 9, 0))", "did you mean"),
    ],
    ids=["table", "case", "apply"],
)
def test_a_mistyped_name_gets_its_hint_and_the_fault(python, call, hint):
    errors = python("-c", f"import blast2fe; blast2fe.{call}").stderr
    assert hint in errors and FAULT in errors
