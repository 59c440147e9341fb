import pytest

from blast2fe.resources import EXAMPLES
from blast2fe.solvers import MAIN_FILES
from blast2fe.solvers.audit import audit
from blast2fe.units import unit_system


@pytest.mark.parametrize("name", sorted(path.stem for path in EXAMPLES.glob("*.toml")))
def test_an_example_starts_from_init_and_exports_with_its_loads_intact(name, cli, tmp_path):
    assert cli("init", name, "-o", tmp_path / "case.toml").code == 0
    found = cli("run", tmp_path / "case.toml", "-o", tmp_path / "out", "--no-report", "--json").json
    assert found["decks"] and not [warning for warning in found["warnings"] if "is not written" in warning]
    for deck in found["decks"]:
        assert (
            tmp_path / "out" / deck["folder"] / MAIN_FILES.get(deck["solver"], "system/controlDict")
        ).exists()
    assert audit(tmp_path / "out", found["decks"], unit_system(found["units"]))["failures"] == []
