import random

import pint
import pytest

from blast2fe.errors import InputError
from blast2fe.units import KINDS, UNIT_SYSTEMS, parse_number, parse_quantity
from blast2fe.units.parse import COMMON_UNITS

PINT = pint.UnitRegistry()
POUND = 0.45359237


@pytest.mark.parametrize(
    ("text", "kind", "expected"),
    [
        ("250 lbs", "mass", 250 * POUND),
        ("5,000 lb", "mass", 5000 * POUND),
        ("5 000 LB", "mass", 5000 * POUND),
        ("1,234,567.5 kg", "mass", 1234567.5),
        ("1.234,5 kg", "mass", 1234.5),
        ("0,500 kg", "mass", 0.5),
        ("140 t", "mass", 140e3),
        ("2 tonnes", "mass", 2e3),
        ("2 tấn", "mass", 2e3),
        ("2 Mg", "mass", 2e3),
        ("1 short_ton", "mass", 2000 * POUND),
        ("100\u00a0кг", "mass", 100),
        ("16.4ft", "length", 4.99872),
        ("12'6\"", "length", 3.81),
        ("1,5 m", "length", 1.5),
        ("300 MM", "length", 0.3),
        ("2e1 metres", "length", 20),
        ("1.5 kgf/cm2", "pressure", 147099.75),
        ("1.5 kgf/cm²", "pressure", 147099.75),
        ("30 kN/m2", "pressure", 30e3),
        ("30 mpa", "stress", 30e6),
        ("95 daN/m^2", "pressure", 950),
        ("1.47e4 Pa·s", "viscosity", 1.47e4),
        ("2e13 N m/rad", "rotational_stiffness", 2e13),
        ("150 pcf", "density", 2402.77),
        ("−30°", "angle", -0.523599),
        ("250 µs", "time", 250e-6),
        ("9 ft2", "area", 0.836127),
    ],
)
def test_quantities_as_people_type_them(text, kind, expected):
    assert parse_quantity(text, kind) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    ("text", "kind", "cause"),
    [
        ("1,500 kg", "mass", "thousands or decimals"),
        ("3 ton", "mass", "short_ton"),
        ("3 Tons", "mass", "ambiguous"),
        ("5 mt", "mass", "ambiguous"),
        ("5 MT", "mass", "ambiguous"),
        (100, "mass", "has no unit"),
        ("100 m", "mass", "not a unit of mass"),
        ("2 kg/cm2", "pressure", "not a unit of pressure"),
        ("5 percent", "angle", "not a unit of angle"),
        ("1,2,3 m", "length", "separators"),
        ("nan kg", "mass", "not a number"),
        ("1e999 kg", "mass", "too large"),
        ("1 m**9**9**9", "length", "not a unit"),
    ],
)
def test_an_unclear_quantity_names_the_cause(text, kind, cause):
    with pytest.raises(InputError, match=cause):
        parse_quantity(text, kind)


def test_the_unit_tables_agree_with_pint():
    pairs = [(unit, size, target) for target, units in COMMON_UNITS.items() for unit, size in units.items()]
    pairs += [(*shown, kind.unit) for kind in KINDS.values() for shown in (kind.si, kind.us) if kind.unit]
    for unit, size, target in pairs:
        assert PINT.Quantity(1.0, unit).to(target).magnitude == pytest.approx(size, rel=1e-9), unit


def test_each_kinds_exponents_are_its_units():
    for name, kind in KINDS.items():
        dimensions = PINT.Quantity(1.0, kind.unit).dimensionality
        assert [dimensions[d] for d in ("[length]", "[mass]", "[time]")] == pytest.approx(kind.exponents), (
            name
        )


@pytest.mark.parametrize(
    ("system", "pressure"),
    [
        ("m-kg-s", "Pa"),
        ("mm-t-s", "MPa"),
        ("mm-kg-ms", "GPa"),
        ("mm-g-ms", "MPa"),
        ("cm-g-us", "Mbar"),
        ("in-lbf-s", "psi"),
    ],
)
def test_each_systems_pressure_unit(system, pressure):
    assert UNIT_SYSTEMS[system].size("pressure") == pytest.approx(
        PINT.Quantity(1.0, pressure).to("Pa").magnitude
    )


def test_numbers_survive_grouping_and_decimal_commas():
    rng = random.Random(1)
    for _ in range(300):
        value = round(rng.uniform(-1e8, 1e8) * rng.random() ** 8, 2)
        english = f"{value:,.2f}"
        assert parse_number(english) == parse_number(english.translate(str.maketrans(",.", ".,"))) == value


def test_fuzzed_quantities_give_a_number_or_a_message():
    rng = random.Random(2)
    pieces = [*"0123456789.,e-+ /*^()'\"²٣\n", "kg", "m", "lb", "ft", "ton", "psi", "°", "**", "inf", "degC"]
    outcomes = set()
    for _ in range(3000):
        try:
            text = rng.choice(["", "1", "2.5 "]) + "".join(rng.choices(pieces, k=rng.randint(0, 6)))
            outcomes.add(type(parse_quantity(text, rng.choice(["mass", "length", "pressure"]))))
        except InputError:
            outcomes.add(InputError)
    assert outcomes == {float, InputError}
