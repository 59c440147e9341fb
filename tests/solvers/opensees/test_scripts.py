"""What the scripts say, without OpenSees."""

import ast
import runpy
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from blast2fe.curves import Curve
from blast2fe.errors import InputError, UnsupportedError
from blast2fe.model import (
    GROUND,
    Absorbing,
    Beam,
    Contact,
    Dynamic,
    EmbeddedBar,
    Force,
    InitialVelocity,
    Modal,
    PointMass,
    Pressure,
    Pushover,
    RebarLayer,
    RigidLink,
    Shell,
    Soil,
    Springs,
    Static,
    StaticForce,
)
from blast2fe.solvers.opensees.readback import impulses
from blast2fe.solvers.opensees.shells import shell_slices
from blast2fe.units import UNIT_SYSTEMS, unit_system
from tests.solvers.opensees.helpers import (
    CONCRETE,
    ELASTIC,
    STEEL,
    fibre_wall,
    pressed,
    pulsed_plate,
    soil_column,
    write,
)


def everything():
    sand = Soil("sand", 1900.0, 40e6, 0.3, 0.5, 1e3)
    model = soil_column(sand, Dynamic(0.02, 1e-3, 2.0, 1e-4), cells=2, gravity=True)
    mesh = model.mesh
    mesh.add_block("lid", "quad4", mesh.surfaces["z1"].corners)
    mesh.add_block("post", "line2", np.array([[0, 1]]))
    mesh.add_block("bar", "line2", mesh.add_points(np.array([(0.2, 0.2, 1.0), (0.2, 0.2, 6.0)]))[None])
    (hub,) = mesh.add_points(np.array([(0.0, 0.0, 11.0)]))
    model.sections |= {
        "lid": Shell(STEEL, 0.01),
        "post": Beam(ELASTIC, 0.1, 0.01, 0.02, 0.01, (1, 0, 0)),
        "bar": EmbeddedBar(replace(STEEL, failure_strain=0.1), 0.02, ("body",)),
    }
    law = np.array([(-1.0, -5.0), (0.0, 0.0), (1.0, 1.0)])
    return replace(
        model,
        springs=[Springs("k", np.array([[GROUND, hub], [hub, 2]]), 3, 1.0, 2.0, law)],
        masses=[PointMass(hub, 5.0, (1.0, 2.0, 3.0))],
        rigid_links=[RigidLink(hub, "z1")],
        absorbing=[Absorbing("z0")],
        initial_velocities=[InitialVelocity("lid", (0.0, 0.0, -1.0))],
        static_forces=[StaticForce("z1", (0.0, 0.0, -10.0))],
        pressures=[
            Pressure("x0", Curve.triangle(1e5, 0.007, 0.0031)),
            Pressure("z1", Curve.triangle(3e4, 0.3)),
        ],
        forces=[Force("y1", (0.0, 0.6, -0.8), Curve([0, 0.01, 0.02], [50, -20, 10]))],
    )


MODELS = {
    "elastic": pulsed_plate,
    "everything": everything,
    "pushover": lambda: pressed(fibre_wall(Pushover(3, 3, -0.05, 4), cells=2, gravity=True), "top", 1e3),
    "static": lambda: replace(pulsed_plate(), analysis=Static(), gravity=True),
    "modal": lambda: replace(pulsed_plate(), analysis=Modal(2)),
    "falling": lambda: replace(pulsed_plate(), supports=[], gravity=True),
}


def python_commands(folder, monkeypatch, failures):
    calls = []

    class Recorder:
        def __getattr__(self, name):
            def command(*arguments):
                if name in ("nodeReaction", "getTime"):
                    return arguments[0] + arguments[1] / 10 if arguments else 0.0
                calls.append([name, *map(str, arguments)])
                if name == "analyze":
                    return -3 if sum(call[0] == "analyze" for call in calls) <= failures else 0
                return [4.0] * arguments[1] if name == "eigen" else None

            return command

    monkeypatch.setitem(sys.modules, "openseespy", SimpleNamespace(opensees=Recorder()))
    monkeypatch.setitem(sys.modules, "openseespy.opensees", sys.modules["openseespy"].opensees)
    runpy.run_path(str(folder / "main.py"))
    return calls


def tcl_run(folder, failures=0):
    command = ["tclsh", Path(__file__).with_name("recorder.tcl"), folder / "main.tcl", str(failures)]
    return subprocess.run(command, capture_output=True, text=True, cwd=folder.parent)


def in_tcl_form(calls):
    """Tcl's dispBeamColumn names its points and section itself, where Python's names a beamIntegration."""
    rules = {call[2]: call[3:] for call in calls if call[0] == "beamIntegration"}
    for call in calls:
        if call[:2] == ["element", "dispBeamColumn"]:
            yield [*call[:5], *rules[call[6]][::-1], call[5]]
        elif call[0] != "beamIntegration":
            yield call


def values(words):
    return [f"{float(word):.9g}" if word.lstrip("-")[:1].isdigit() else word for word in words]


@pytest.mark.needs("tcl")
@pytest.mark.parametrize(("name", "failures"), [*((name, 0) for name in MODELS), ("pushover", 7)])
def test_tcl_issues_the_same_commands_as_python(tmp_path, monkeypatch, name, failures):
    write(MODELS[name](), tmp_path, "mm-kg-ms")
    ran = tcl_run(tmp_path, failures)
    assert ran.returncode == 0, ran.stderr
    tcl = [line.split()[1:] for line in ran.stdout.splitlines() if line.startswith("> ")]
    python = list(in_tcl_form(python_commands(tmp_path, monkeypatch, failures)))
    assert len(tcl) == len(python) > 30
    for said, meant in zip(tcl, python, strict=True):
        assert values(said) == values(meant)


@pytest.mark.needs("tcl")
def test_tcl_exits_with_an_error_when_a_step_fails(tmp_path):
    write(pulsed_plate(), tmp_path)
    ran = tcl_run(tmp_path, failures=1)
    assert (ran.returncode, ran.stderr[:23]) == (1, "error: time_step failed")


@pytest.mark.needs("tcl")
def test_users_text_stays_in_comments(tmp_path):
    text = (
        'coding: utf-7 +AAo-print(1)\n"""; exit 7 \\\nexit 7 } [exit 7] $x {{ 7 }} \x1a Стена\r\u2028exit(7)'
    )
    model = pulsed_plate()
    write(model, tmp_path / "plain")
    model.notes, model.warnings = [text], [text]
    write(model, tmp_path / "odd", title=text, inputs=[text])
    for name in ("main.py", "model.py", "loads.py"):
        plain, odd = (ast.dump(ast.parse((tmp_path / kind / name).read_bytes())) for kind in ("plain", "odd"))
        assert plain == odd
    assert tcl_run(tmp_path / "odd").stdout.replace("/odd/", "/plain/") == tcl_run(tmp_path / "plain").stdout


@pytest.mark.parametrize("units", UNIT_SYSTEMS)
@pytest.mark.parametrize("suffix", ["py", "tcl"])
def test_impulses_read_back_in_every_unit_system(tmp_path, units, suffix):
    model = everything()
    write(model, tmp_path, units)
    read = impulses(tmp_path, unit_system(units), suffix=suffix)
    assert read["x0"] == pytest.approx([350 * 5, 0, 0], rel=1e-5)
    assert read.keys() == model.impulses().keys()
    for name, impulse in model.impulses().items():
        assert read[name] == pytest.approx(impulse, rel=1e-3)


def test_reading_back_executes_nothing_and_names_a_bad_line(tmp_path):
    write(pulsed_plate(), tmp_path)
    path, units = tmp_path / "loads.py", unit_system("mm-t-s")
    path.write_text(f"open({str(tmp_path / 'ran')!r}, 'w')\n{path.read_text()}")
    assert impulses(tmp_path, units)["top"] == pytest.approx([0, 0, -1125], rel=1e-4)
    assert not (tmp_path / "ran").exists()
    path.write_text(path.read_text().replace("ops.load(7,", "ops.load(700,"))
    with pytest.raises(InputError, match=r"loads.py, line \d+: .*node 700"):
        impulses(tmp_path, units)


def test_the_same_model_gives_the_same_bytes(tmp_path):
    for name in "ab":
        write(everything(), tmp_path / name)
    assert len(files := list((tmp_path / "a").iterdir())) == 6
    assert all(path.read_bytes() == (tmp_path / "b" / path.name).read_bytes() for path in files)


def test_approximations_are_in_the_warnings_and_the_header(tmp_path):
    flight, cone, dilation = write(everything(), tmp_path)
    assert flight.code == "damping-slows-flight"
    assert "Drucker-Prager" in cone and "5 degrees" in dilation
    assert (
        "[approximate: material-law-simplified] OpenSees has no Mohr-Coulomb"
        in (tmp_path / "main.tcl").read_text()
    )


def test_contact_and_loose_bars_are_refused(tmp_path):
    with pytest.raises(UnsupportedError, match="contact"):
        write(replace(everything(), contacts=[Contact(("body", "lid"))]), tmp_path)
    model = everything()
    model.mesh.points[model.mesh.block("bar").nodes[0, 0], 0] = 0.7
    with pytest.raises(InputError, match="outside body"):
        write(model, tmp_path)


def test_layers_fill_the_thickness_and_keep_the_bars_in_place():
    random = np.random.default_rng(1)
    for _ in range(50):
        thickness = random.uniform(0.15, 1.0)
        offsets = random.permutation([-0.4, -0.3, 0.0, 0.3, 0.4])[: random.integers(5)] * thickness
        rebar = tuple(RebarLayer(STEEL, random.uniform(5e-5, 5e-4), 0.15, offset, 1) for offset in offsets)
        bars, depths = zip(*shell_slices(Shell(CONCRETE, thickness, rebar)), strict=True)
        centres = np.cumsum(depths) - np.array(depths) / 2 - thickness / 2
        assert sum(depths) == pytest.approx(thickness)
        assert [at for bar, at in zip(bars, centres, strict=True) if bar] == pytest.approx(sorted(offsets))
