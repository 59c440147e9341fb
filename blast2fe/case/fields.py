"""The building blocks of the case file's schema."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any, Literal, get_args, get_origin

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    GetCoreSchemaHandler,
    ValidationInfo,
    model_validator,
)
from pydantic_core import CoreSchema, core_schema

from blast2fe.case.numbers import PlainNumber, with_units
from blast2fe.errors import InputError, suggestion
from blast2fe.registry import load_plugins
from blast2fe.units import KINDS, parse_number, parse_quantity


@dataclass(frozen=True)
class Quantity:
    """Marks a float field as text with a unit in the file, and SI in the program."""

    kind: str
    sign: Literal["positive", "non-negative", "any"] = "positive"

    def parse(self, text: object) -> float:
        if isinstance(text, PlainNumber):
            text.unit = KINDS[self.kind].unit
            text = with_units(text)
        value = parse_quantity(text, self.kind)
        if self.sign == "positive" and value <= 0:
            raise InputError(f"{text!r} must be greater than zero")
        if self.sign == "non-negative" and value < 0:
            raise InputError(f"{text!r} must not be negative")
        if value and not 1e-15 < abs(value) < 1e18:
            raise InputError(f"{text!r} is beyond any physical size; check the number and its unit")
        return value

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(self.parse)

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: Any) -> dict[str, Any]:
        return {"type": "string", "x-quantity": self.kind, "examples": [f"10 {KINDS[self.kind].si[0]}"]}


@dataclass(frozen=True)
class OneOf:
    """Marks a text field whose choices are a table's, and so may grow after the schema is defined."""

    names: Callable[[], Sequence[str]]

    def parse(self, given: object) -> str:
        if _as_choice(given, self.names()) not in self.names():
            load_plugins()
        if (name := _as_choice(given, self.names())) not in self.names():
            *others, last = map(repr, self.names())
            choices = f"{', '.join(others)} or {last}" if others else last
            raise InputError(f"should be {choices}, not {str(given)[:60]!r}")
        return str(name)

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        return core_schema.no_info_plain_validator_function(self.parse)

    def __get_pydantic_json_schema__(self, schema: CoreSchema, handler: Any) -> dict[str, Any]:
        return {"enum": list(self.names()), "type": "string"}


def one_of(names: Callable[[], Sequence[str]]) -> OneOf:
    """The marker for `Annotated[str, one_of(table.names)]`."""
    return OneOf(names)


def _number(value: object) -> object:
    if isinstance(value, bool):
        raise InputError("should be a number")
    if isinstance(value, str):
        return parse_quantity(value, "ratio") if value.strip().endswith("%") else parse_number(value)
    return value


def _strength(value: object) -> object:
    if isinstance(value, PlainNumber):
        value.unit = KINDS["stress"].unit
    return with_units(value)


def _beside_case(path: Path, info: ValidationInfo) -> Path:
    return Path((info.context or {}).get("folder", ".")) / str(path).replace("\\", "/")


Length = Annotated[float, Quantity("length")]
Offset = Annotated[float, Quantity("length", "non-negative")]
Coordinate = Annotated[float, Quantity("length", "any")]
Mass = Annotated[float, Quantity("mass")]
Duration = Annotated[float, Quantity("time")]
Delay = Annotated[float, Quantity("time", "non-negative")]
Pressure = Annotated[float, Quantity("pressure")]
Stress = Annotated[float, Quantity("stress")]
Density = Annotated[float, Quantity("density")]
Speed = Annotated[float, Quantity("speed")]
Angle = Annotated[float, Quantity("angle", "any")]
Number = Annotated[float, BeforeValidator(_number)]
# A grade's name, or a strength: "30 MPa", or from Python 30e6.
NameOrStrength = Annotated[str, BeforeValidator(_strength)]
# A file that the case names, relative to the case file.
CasePath = Annotated[Path, AfterValidator(_beside_case)]


class Section(BaseModel):
    """A table of the case file. A field's docstring is its entry in the schema and the reference.

    Defaults are written as a user would write them: `thickness: Length = default("300 mm")`.
    """

    model_config = ConfigDict(
        extra="forbid",
        frozen=True,
        allow_inf_nan=False,
        validate_default=True,
        use_attribute_docstrings=True,
        defer_build=True,
    )

    @model_validator(mode="before")
    @classmethod
    def _forgive_letter_case(cls, given: Any) -> Any:
        if not isinstance(given, Mapping):
            return given
        fields = {field.alias or name: field for name, field in cls.model_fields.items()}
        table = {}
        for key, value in given.items():
            name = normal_key(key)
            if name not in fields:
                raise InputError(f"unknown key {key!r}; {suggestion(name, fields)}")
            if name in table:
                raise InputError(f"the key {name!r} is given twice; remove one")
            table[name] = _as_choice(value, _choices(fields[name].annotation))
        return table


def default(text: str) -> Any:
    """A default quantity, which validation turns into SI like any other."""
    return text


def normal_key(key: str) -> str:
    return str(key).strip().lower().replace("-", "_").replace(" ", "_")


def _choices(annotation: Any) -> list[str]:
    if get_origin(annotation) is Literal:
        return [choice for choice in get_args(annotation) if isinstance(choice, str)]
    return [choice for inner in get_args(annotation) for choice in _choices(inner)]


def _as_choice(value: Any, choices: Sequence[str]) -> Any:
    if isinstance(value, list) and choices:
        return [_as_choice(item, choices) for item in value]
    if not isinstance(value, str):
        return value
    bare = normal_key(value).replace("_", "")
    return next((choice for choice in choices if normal_key(choice).replace("_", "") == bare), value)
