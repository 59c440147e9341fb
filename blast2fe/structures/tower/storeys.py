"""The reading of a tower's storey table, from a CSV or Excel file."""

import re
from dataclasses import replace

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.case.sections.tower import TowerSection
from blast2fe.errors import InputError
from blast2fe.notices import Notice
from blast2fe.response.stick import Stick, plan_inertia
from blast2fe.spreadsheet import Column, Sheet, read_sheet

MOST_STOREYS = 300
# Each column's kind, then its names.
COLUMNS = {
    "storey": ("", "story", "storeys", "stories", "floor", "level", "tầng", "tang", "этаж"),
    "height": ("length", "storey height", "story height", "h", "chiều cao", "chieu cao", "высота"),
    "ix": ("second_moment", "ixx"),
    "iy": ("second_moment", "iyy"),
    "floor_mass": ("mass", "slab mass", "khối lượng sàn", "масса перекрытия"),
    "column_wall_mass": ("mass", "column and wall mass", "wall mass", "khối lượng cột vách", "масса стен"),
    "area": ("area", "section area", "column wall area"),
    "j": ("second_moment", "torsion constant"),
    "polar_inertia": ("inertia", "mass moment of inertia"),
}
_REQUIRED = ("storey", "height", "ix", "iy", "floor_mass")
# Not any word: "B1" is a basement.
_WORD = r"(?:store?ys?|level|floor|tầng|tang|этаж|[lft])?[ .]?"
_LABEL = re.compile(rf"{_WORD}(\d{{1,4}})(?:\.0+)?(?: ?(?:[-–—÷~]|\.\.+|to) ?{_WORD}(\d{{1,4}}))?")
_DATE = re.compile(
    r"\d{4}-\d\d-\d\d.*|\d+[-./ ][^\W\d]{3}\.?|(?i:jan|feb|mar|apr|may|ju[nl]|aug|sep|oct|nov|dec).\d+"
)
_ROOF = re.compile(r"roof|rf|(?:tầng )?mái|кровля|крыша", re.IGNORECASE)
_TOTAL = re.compile(r"(?:totals?|sum|tổng(?: cộng)?|итого|всего):?", re.IGNORECASE)
_HEIGHTS = (0.1, 100.0)
_TALL_STOREY = 8.0


def read_stick(tower: TowerSection) -> tuple[Stick, list[Notice]]:
    """The stick that the table describes, and any notices about the file."""
    sheet = read_sheet(
        tower.storeys, [n for key, (_, *names) in COLUMNS.items() for n in (key, *names)], tower.sheet
    )
    sheet = _storey_rows(sheet)
    found = {"storey": _labels(sheet)} | {
        key: column
        for key, (kind, *names) in COLUMNS.items()
        if kind and (column := (sheet.column if key in _REQUIRED else sheet.find)(key, *names, kind=kind))
    }
    used = {column.name for column in found.values()}
    rows = _rows_by_storey(found.pop("storey"))
    values = {key: _checked(key, column)[rows] for key, column in found.items()}
    if ("area" in values) == ("column_wall_mass" in values):
        raise InputError(
            f'{sheet.source}: needs exactly one of the columns "column_wall_mass [kg]" and "area [m^2]", '
            "the section of the columns and walls; add or remove one"
        )
    height, floor_mass = values["height"], values["floor_mass"]
    area = values["area"] if "area" in values else values["column_wall_mass"] / (tower.density * height)
    spread = plan_inertia(floor_mass + tower.density * area * height, tower.length, tower.width)
    sections = values["ix"], values["iy"], values.get("j")
    material = tower.modulus, tower.poisson, tower.density, tower.shear_factor
    stick = Stick(height, area, *sections, floor_mass, values.get("polar_inertia", spread), *material)
    warnings = list(sheet.warnings)
    if unused := [repr(column.name) for column in sheet.columns if column.name not in used]:
        warnings.append(
            Notice("storey-column-unused", f"{tower.storeys.name}: not used: the column {', '.join(unused)}.")
        )
    if np.median(height) > _TALL_STOREY or (height[1:][np.diff(rows) == 0] > _TALL_STOREY).any():
        warnings.append(
            Notice(
                "storeys-too-tall",
                f"{tower.storeys.name}: many storeys are over {_TALL_STOREY:g} m high; give each storey's "
                "own height and masses, not its level or the total of a range.",
            )
        )
    return stick, warnings + _plan_notices(stick, tower)


def _labels(sheet: Sheet) -> Column:
    """The column of storey labels. One headed "level" comes last, since it may hold elevations."""
    names = [name for name in COLUMNS["storey"][1:] if name != "level"]
    return sheet.find("storey", *names) or sheet.column("storey", "level")


def _storey_rows(sheet: Sheet) -> Sheet:
    """The table without the rows that engineers keep beside the storeys: the base, totals and notes."""
    labels, kept, warnings = _labels(sheet), [], list(sheet.warnings)
    for index, label in enumerate(labels.texts):
        is_empty = all(
            column.cells[index] in ("", "0", 0) for column in sheet.columns if column is not labels
        )
        is_storey = _LABEL.fullmatch(label.lower()) or _ROOF.fullmatch(label)
        if _TOTAL.fullmatch(label) or (is_empty and not is_storey):
            warnings.append(
                Notice(
                    "storey-row-unused",
                    f"{labels.where(index)}: {label[:40]!r} is not a storey, and is left out.",
                )
            )
        else:
            kept.append(index)
    if not kept:
        raise InputError(f"{sheet.source}: has no storeys; add a row for each")
    columns = [
        replace(column, cells=[column.cells[i] for i in kept], rows=[column.rows[i] for i in kept])
        for column in sheet.columns
    ]
    return replace(sheet, columns=columns, warnings=warnings)


def _plan_notices(stick: Stick, tower: TowerSection) -> list[Notice]:
    """Notices for second moments that are too large for the plan.

    A radius of gyration is at most half the plan. A podium's may be more, so the median is judged.
    """
    found = []
    for name, inertia, key in (("ix", stick.ix, "width"), ("iy", stick.iy, "length")):
        if (depth := 2 * np.median(np.sqrt(inertia / stick.area))) > 1.05 * getattr(tower, key):
            found.append(
                Notice(
                    "storeys-too-stiff",
                    f"{tower.storeys.name}: {name} needs a section at least {depth:.3g} m deep, but "
                    f"tower.{key} is {getattr(tower, key):.3g} m. Check the units, and that length and "
                    "width, or ix and iy, are not swapped: ix resists sway along the width.",
                )
            )
    return found


def _rows_by_storey(labels: Column) -> Ints:
    """For each storey from the first up, the index of its row."""
    rows: dict[int, int] = {}
    numbered = {
        index: _storeys(label, labels.where(index))
        for index, label in enumerate(labels.texts)
        if not _ROOF.fullmatch(label)
    }
    roof = 1 + max((storeys[-1] for storeys in numbered.values()), default=0)
    for index in range(len(labels.cells)):
        for storey in numbered.get(index, [roof]):
            if storey in rows:
                earlier = labels.rows[rows[storey]]
                raise InputError(
                    f"{labels.where(index)}: storey {storey} is repeated from row {earlier}; "
                    "give each storey once"
                )
            rows[storey] = index
    for storey in range(1, max(rows)):
        if storey not in rows:
            above = min(number for number in rows if number > storey)
            gap = f"storey {storey} is" if above == storey + 1 else f"storeys {storey}-{above - 1} are"
            raise InputError(f"{labels.where(rows[above])}: {gap} missing below storey {above}; add a row")
    return np.array([rows[storey] for storey in sorted(rows)])


def _storeys(label: str, where: str) -> range:
    """The storeys that a label stands for.

    >>> _storeys("10-18", ""), _storeys("Story3", "")
    (range(10, 19), range(3, 4))
    """
    if _DATE.fullmatch(label):
        raise InputError(
            f'{where}: a spreadsheet has made a range into the date {label!r}; write it as "10 to 18"'
        )
    if not (match := _LABEL.fullmatch(label.lower())):
        raise InputError(
            f'{where}: {label[:40]!r} is not a storey; write a number, or a range such as "10-18"'
        )
    first, last = sorted((int(match[1]), int(match[2] or match[1])))
    if first < 1 or last > MOST_STOREYS:
        raise InputError(
            f"{where}: storeys count from 1 at the ground to at most {MOST_STOREYS}; renumber them"
        )
    return range(first, last + 1)


def _checked(key: str, column: Column) -> Floats:
    values = column.values(COLUMNS[key][0])
    for index, value in enumerate(values):
        if value < 0 or (value == 0 and key != "floor_mass"):
            raise InputError(f"{column.where(index)}: must be greater than zero")
        low, high = _HEIGHTS if key == "height" else (1e-9, 1e15)
        if value and not low <= value <= high:
            raise InputError(
                f"{column.where(index)}: is {value:.4g} in SI units, which no storey has; check the unit"
            )
    return values
