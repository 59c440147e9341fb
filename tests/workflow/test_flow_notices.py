"""A flow model's notices stay with its results."""

import json
import re
import shutil

import pytest

from blast2fe.api.run import run
from blast2fe.api.verify import verify
from blast2fe.case.read import read_case
from blast2fe.files import MANIFEST
from blast2fe.workflow.flow import compare_results, flow_loads

SETTINGS = ["export.solvers=lsdyna", "analysis.mesh_size=2.5 m"]
# A sharp front, which tells nothing of the grid.
RECORD = "time [ms],front [kPa]\n95,0\n95.1,53\n114,0\n"
COARSE = ("unsafe", "gas-grid-coarse")


@pytest.fixture
def case(examples):
    return read_case(examples / "flow-comparison.toml", SETTINGS)


@pytest.fixture
def out(case, tmp_path):
    """Two grids, of which only the first is too coarse."""
    run(case, tmp_path / "out", report=False)
    for grid in ("gas_1", "gas_2"):
        gauges(tmp_path / "out" / "results" / grid / "openfoam")
    return tmp_path / "out"


def gauges(folder, record=RECORD):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "gauges.csv").write_text(record)
    return folder


def labels(case, place):
    """What both commands say of a solution."""
    loaded, compared = (
        {(notice.level, notice.code) for notice in read(case, place).warnings}
        for read in (flow_loads, compare_results)
    )
    return loaded & compared


def edit_manifest(out, change):
    manifest = json.loads((out / MANIFEST).read_text())
    change(manifest)
    (out / MANIFEST).write_text(json.dumps(manifest))


def as_released(manifest):
    for holder in [manifest, *manifest["decks"]]:
        del holder["notices"]
    manifest["warnings"] = [
        "gas.cell_size will blunt the peak: the pulse, 9.34 m long, spans 14.9 cells; use 0.31 m or less"
    ]


def test_run_with_results_repeats_the_coarse_grid_everywhere(cli, examples, out, tmp_path):
    command = ["run", examples / "flow-comparison.toml", "--set", SETTINGS[0], "--set", SETTINGS[1]]
    command += ["--no-report", "--results", out / "results/gas_1", "-o", tmp_path / "loaded", "--json"]
    assert COARSE in {(notice["level"], notice["code"]) for notice in cli(*command).json["notices"]}
    assert "[unsafe: gas-grid-coarse]" in (tmp_path / "loaded/lsdyna/main.k").read_text()


@pytest.mark.parametrize("released", [False, True])
def test_each_solution_has_its_own_grids_notices(case, out, released):
    if released:
        edit_manifest(out, as_released)
    assert COARSE in labels(case, out / "results/gas_1")
    assert COARSE in labels(case, out / "results/gas_1/openfoam/gauges.csv")
    assert COARSE not in labels(case, out / "results/gas_2")


def test_any_code_in_the_decks_entry_arrives(case, out):
    added = {"code": "from-elsewhere", "level": "unsafe", "text": "Doubt this."}
    edit_manifest(out, lambda manifest: manifest["decks"][-1]["notices"].append(added))
    assert ("unsafe", "from-elsewhere") in labels(case, out / "results/gas_2")
    edit_manifest(out, lambda manifest: manifest["decks"][-1].update(notices=[7]))
    assert ("unsafe", "flow-notices-unreadable") in labels(case, out / "results/gas_2")


@pytest.mark.parametrize("released", [False, True])
def test_a_deck_copied_away_from_its_manifest_tells_by_its_header(case, out, tmp_path, released):
    for grid, coarse in [("gas_1", True), ("gas_2", False)]:
        folder = gauges(shutil.copytree(out / grid / "openfoam", tmp_path / "cluster" / grid))
        if released:
            header = folder / "system/controlDict"
            header.write_text(re.sub(r"\[\w+: [\w-]+\] ", "", header.read_text()))
        assert (COARSE in labels(case, folder)) == coarse


@pytest.mark.parametrize(
    ("top", "peak", "expected"),
    [(103, 35, {COARSE}), (98, 45, {("approximate", "flow-peak-blunted")}), (95.1, 45, set())],
)
def test_a_bare_table_tells_by_the_rise_of_its_shock(case, tmp_path, top, peak, expected):
    folder = gauges(tmp_path / "bare", f"time [ms],front [kPa]\n95,0\n{top},{peak}\n118,0\n")
    assert {label for label in labels(case, folder) if re.search("grid|blunted", label[1])} == expected


@pytest.mark.needs("openfoam")
def test_a_real_coarse_solution_is_known_wherever_it_goes(examples, tmp_path):
    rough = ["gas.cell_size=0.9 m", "gas.refinement=1", "gas.end_time=105 ms"]
    case = read_case(examples / "flow-comparison.toml", [*SETTINGS, *rough])
    run(case, tmp_path / "out", report=False)
    assert "gas-grid-coarse" in {notice.code for notice in verify(tmp_path / "out", ["openfoam"]).warnings}
    moved = shutil.move(tmp_path / "out/results/gas/openfoam", tmp_path / "moved")
    assert any("spans 10.4 cells" in notice for notice in flow_loads(case, moved).warnings)
    (moved / MANIFEST).unlink()
    assert COARSE in labels(case, moved)
