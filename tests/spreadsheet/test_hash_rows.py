"""Rows that start with "# ": names in some tables, and comments in others."""

from pathlib import Path

import pytest

from blast2fe.case.read import read_case
from blast2fe.spreadsheet import read_sheet
from blast2fe.study.plan import read_cases

FAULTS = Path(__file__).parents[1] / "data" / "faults"
HEADER = "name,charge [kg],standoff [m]\n"


def test_a_sweep_has_the_cases_whose_names_start_with_a_hash():
    axis, notices = read_cases(read_case(FAULTS / "box.toml"), FAULTS / "hash-names.csv")
    assert [values.tolist() for values in axis.values()] == [
        ["# 1 gate", "# 2 road", "yard"],
        [100, 200, 300],
        [30, 40, 50],
    ]
    assert [notice.code for notice in notices] == ["hash-rows-read"] and "rows 2, 3" in notices[0]


@pytest.mark.parametrize(
    ("text", "charges", "codes"),
    [
        (f"# Site A, 2024, 3\n{HEADER}# near the gate, as agreed\nyard,300,50\n#\n", [300], []),
        (f"{HEADER}# 1,100,30\n# 2,200,40\n", [100, 200], ["hash-rows-read"]),
        (f"{HEADER}# 1,100,30\n2,200,40\n".replace(",", ";"), [100, 200], ["hash-rows-read"]),
        (f"{HEADER}yard,300,50\n# revised, 2024\n", [300], ["hash-rows-skipped"]),
        ("standoff [m],charge [kg]\n# 30,100\n40,200\n", [200], ["hash-rows-skipped"]),
    ],
)
def test_no_row_of_numbers_is_dropped_in_silence(tmp_path, text, charges, codes):
    (tmp_path / "cases.csv").write_text(text)
    sheet = read_sheet(tmp_path / "cases.csv", ["name", "charge", "standoff"])
    assert sheet.column("charge").values("mass").tolist() == charges
    assert [notice.code for notice in sheet.warnings] == codes
