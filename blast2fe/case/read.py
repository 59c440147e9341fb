"""From a case file, and any changes to its keys, to a checked `Case`."""

import copy
import re
import tomllib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import partial
from os import PathLike
from pathlib import Path
from typing import Any, TypeAlias

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from blast2fe.case.fields import normal_key
from blast2fe.case.numbers import marked, plain_angles, with_units
from blast2fe.case.schema import Case, Origin
from blast2fe.errors import InputError, read_as_radians
from blast2fe.text import read_text

# "key=value" as typed after --set, or a mapping of keys to values.
Settings: TypeAlias = Iterable[str] | Mapping[str, Any] | None
CaseLike: TypeAlias = Case | Mapping[str, Any] | str | PathLike[str]

_LARGEST_FILE = 2**20


def read_case(case: CaseLike, settings: Settings = ()) -> Case:
    """Read and check a case.

    Parameters
    ----------
    case : path, dict or Case
        A TOML file, a dictionary of the same shape, or a case that was read before. In a dictionary, a
        quantity is text with a unit, or a number in SI.
    settings : dict or list of str
        Keys to change, as `{"blast.charge": 100}` (SI again) or `["blast.charge=100 kg"]`.

    Returns
    -------
    Case
        Its tables are attributes, with every value in SI.

    Examples
    --------
    >>> import blast2fe
    >>> box = {"length": 12, "width": 8, "height": "13 ft"}
    >>> case = blast2fe.read_case({"blast": {"charge": 100, "standoff": 30}, "building": box})
    >>> round(case.building.height, 3), case.inputs()["blast.charge"]
    (3.962, '100 kg')
    """
    if isinstance(case, Case):
        return build_case(case.origin.table, settings, case.origin) if settings else case
    if isinstance(case, Mapping):
        return build_case(marked(case), settings)
    path = Path(case)
    text, warnings = read_text(path, _LARGEST_FILE)
    try:
        table = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(
            f'{path}: {error}; correct the TOML (a quantity needs straight quotes: charge = "100 kg")'
        ) from None
    return build_case(table, settings, Origin(str(path), path.parent, warnings=tuple(warnings)))


def build_case(table: Mapping[str, Any], settings: Settings = (), origin: Origin | None = None) -> Case:
    """Check a table of keys. `origin` names it in messages, and locates the files that it names."""
    origin = origin or Origin()
    table = copy.deepcopy(dict(table))
    with naming_case_file(origin):
        changes = marked(settings).items() if isinstance(settings, Mapping) else map(_setting, settings or ())
        for key, value in changes:
            set_key(table, key, value)
        validate = partial(Case.model_validate, context={"folder": origin.folder})
        try:
            case = validate(with_units(table))
        except ValidationError:
            # Validating the marked numbers tells each of them its unit.
            with suppress(ValidationError):
                validate(table)
            try:
                case = validate(with_units(table))
            except ValidationError as error:
                raise InputError(_with_radians(_message(error.errors()[0]), table)) from None
    case._origin = origin._replace(table=with_units(table))
    return case


def _with_radians(message: str, table: dict[str, Any]) -> str:
    """Limits are stated in degrees, so a message about one says if the angle was a plain number."""
    words = re.findall(r"\w+", message)
    named = [angle for key, angle in plain_angles(table) if angle and {normal_key(key), "deg"} <= set(words)]
    return f"{message}; {read_as_radians(max(named, key=abs))}" if named else message


def set_key(table: dict[str, Any], key: str, value: Any) -> None:
    """Set a dotted key such as `soil.layers.0.exponent`, making any table on the way."""
    parts = key.strip().split(".")
    node: Any = table
    for depth, part in enumerate(parts):
        above = ".".join(parts[:depth])
        place: int | str
        if isinstance(node, list):
            if not part.isdecimal() or int(part) >= len(node):
                raise InputError(
                    f"{key}: {above} has {len(node)} entries, numbered from 0; choose one of them"
                )
            place = int(part)
        elif isinstance(node, dict):
            place = next((known for known in node if normal_key(known) == normal_key(part)), normal_key(part))
            node.setdefault(place, {})
        else:
            raise InputError(f"{key}: {above} is a value and has no keys; check the spelling")
        if depth == len(parts) - 1:
            node[place] = value
        node = node[place]


@contextmanager
def naming_case_file(origin: Origin) -> Iterator[None]:
    """Name the case's file in any error about its contents."""
    try:
        yield
    except InputError as error:
        if not str(error).startswith(f"{origin.name}:"):
            error.args = (f"{origin.name}: {error}",)
        raise


def _setting(text: str) -> tuple[str, Any]:
    key, equals, value = text.partition("=")
    if not equals or not key.strip():
        raise InputError(f'--set {text!r}: write it as KEY=VALUE, such as blast.charge="300 lb"')
    try:
        (parsed,) = tomllib.loads(f"value = {value}").values()
    except (ValueError, RecursionError):
        return key, value.strip()
    return key, parsed


def _message(error: ErrorDetails) -> str:
    # Pydantic puts the names of a union's branches among the keys.
    key = ".".join(str(part) for part in error["loc"] if "[" not in str(part))
    if error["type"] == "missing":
        return f"{key}: is missing; add it"
    if error["type"] == "value_error":
        text = str(error["ctx"]["error"])
    elif error["type"] in ("model_type", "dict_type"):
        text = f"should be a table, such as [{key}]"
    else:
        text = f"{error['msg'].removeprefix('Input ')}, not {str(error['input'])[:60]!r}"
    return f"{key}: {text}" if key else text
