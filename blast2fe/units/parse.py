"""Numbers and quantities as people type them."""

import math
import re
import unicodedata
from functools import cache, lru_cache
from typing import Any

from blast2fe.errors import InputError
from blast2fe.units.kinds import FOOT, INCH, KGF_CM2, KINDS, POUND, PSI

# The everyday units, in any letter case. They spare most commands the half second that Pint needs to start.
COMMON_UNITS = {
    "m": {"m": 1.0, "mm": 1e-3, "cm": 1e-2, "km": 1e3, "ft": FOOT, "in": INCH},
    "kg": {"kg": 1.0, "g": 1e-3, "t": 1e3, "tonne": 1e3, "lb": POUND},
    "s": {"s": 1.0, "ms": 1e-3, "us": 1e-6},
    "Pa": {"Pa": 1.0, "kPa": 1e3, "MPa": 1e6, "GPa": 1e9, "bar": 1e5, "psi": PSI, "kgf/cm^2": KGF_CM2},
    "rad": {"rad": 1.0, "deg": math.pi / 180},
    "kg/m^3": {"kg/m^3": 1.0},
    "m/s": {"m/s": 1.0},
    "Pa*s": {"Pa*s": 1.0, "kPa*s": 1e3, "kPa*ms": 1.0, "psi*ms": PSI / 1e3},
    "N": {"N": 1.0, "kN": 1e3, "MN": 1e6},
    "m^2": {"m^2": 1.0, "ft^2": FOOT**2},
}
# A word in any letter case to Pint's spelling of it.
_SPELLINGS = {
    **{word.lower(): word for units in COMMON_UNITS.values() for word in units if word.isalpha()},
    **{word.lower(): word for word in ("N", "kN", "MN", "GN", "daN", "Hz", "J", "kJ", "kgf", "lbf", "kip")},
    **{"lbs": "lb", "lbm": "lb", "kgs": "kg", "feet": "ft", "sec": "s", "msec": "ms", "μs": "us"},
    **{"ksi": "ksi", "psf": "(lbf/ft^2)", "ksf": "(kip/ft^2)", "pcf": "(lb/ft^3)", "kips": "kip"},
    **{"nm": "(N*m)", "knm": "(kN*m)", "mnm": "(MN*m)", "ns": "(N*s)", "nms": "(N*m*s)"},
    **{"м": "m", "мм": "mm", "см": "cm", "кг": "kg", "т": "t", "с": "s", "мс": "ms", "кгс": "kgf"},
    **{"tấn": "t", "kilôgam": "kg", "mét": "m"},
    **{"па": "Pa", "кпа": "kPa", "мпа": "MPa", "гпа": "GPa", "н": "N", "кн": "kN"},
}
_US_UNIT = re.compile(r"\b(lbf?|pounds?|ft|foot|in|inch|inches|psi|ksi|kip|yd)\b")
_QUANTITY = re.compile(r"([-+]?[.,]?\d(?:[\d.,_]|[ '](?=\d{3}(?!\d)))*(?:[eE][-+]?\d+)?)\s*(.*)", re.DOTALL)
_FEET_INCHES = re.compile(r"(\d+)\s*(?:'|ft)[\s-]*(\d+(?:\.\d+)?)\s*(?:\"|in)", re.IGNORECASE)
_FACTOR = r"\(*[^\W\d]+(?:\^-?\d)?\)*(?:\^-?\d)?"
_UNIT = re.compile(rf"{_FACTOR}(?:[*/]{_FACTOR}){{0,7}}")
_LONGEST = 100


def parse_quantity(text: object, kind: str) -> float:
    """A number with its unit, in SI.

    >>> round(parse_quantity("5,000 lbs", "mass"), 2), parse_quantity("1,5 kPa", "pressure")
    (2267.96, 1500.0)
    """
    example = KINDS[kind].si[0]
    plain = _plain(str(text))
    if KINDS[kind].unit == "m" and (parts := _FEET_INCHES.fullmatch(plain)):
        return int(parts[1]) * FOOT + float(parts[2]) * INCH
    match = _QUANTITY.fullmatch(plain)
    if not match:
        raise InputError(
            f'{str(text)[:_LONGEST]!r} is not a number with a unit; write it like "10 {example}"'
        )
    number, unit = match.groups()
    if not unit and kind != "ratio":
        raise InputError(f'{text!r} has no unit; add one, as in "{number} {example}"')
    factor = unit_factor(unit, kind)
    # Where pounds and feet are used, a comma only ever groups thousands.
    grouped = _US_UNIT.search(_spelling(unit)) and re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", number)
    value = parse_number(number, "." if grouped else None) * factor
    if not math.isfinite(value):
        raise InputError(f"{text!r} is too large")
    return value


def parse_number(text: str, decimal: str | None = None) -> float:
    """A finite number with a decimal point or comma. Give `decimal` where the file shows which it uses.

    >>> parse_number("1.234,5"), parse_number("1,234", decimal=","), parse_number("12 000")
    (1234.5, 1.234, 12000.0)
    """
    plain = _plain(text)
    match = re.fullmatch(r"([-+]?)([\d.,_ ']*\d[.,]?)([eE][-+]?\d+)?", plain)
    if not match:
        raise InputError(f"{text[:_LONGEST]!r} is not a number")
    sign, digits, exponent = match.groups("")
    if decimal is None:
        if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
            raise InputError(
                f"{plain!r} is ambiguous, since its comma could mark thousands or decimals; "
                f"write {plain.replace(',', '')} or {plain.replace(',', '.')}"
            )
        last = max(".,", key=digits.rfind)
        decimal = last if digits.count(last) <= 1 else ".,".replace(last, "")
    integer, _, fraction = digits.partition(decimal)
    if not re.fullmatch(r"\d*|[1-9]\d{0,2}([.,_ '])\d{3}(\1\d{3})*", integer) or not re.fullmatch(
        r"\d*", fraction
    ):
        raise InputError(f"{text!r} is not a number; check its separators")
    value = float(f"{sign}{re.sub(r'[^0-9]', '', integer) or 0}.{fraction or 0}{exponent}")
    if not math.isfinite(value):
        raise InputError(f"{text!r} is too large")
    return value


@lru_cache(maxsize=512)
def unit_factor(unit: str, kind: str) -> float:
    """The size in SI of one `unit` of this kind of quantity.

    >>> unit_factor("KPA", "pressure")
    1000.0
    """
    target, spelling = KINDS[kind].unit, _spelling(_plain(unit))
    if spelling == target:
        return 1.0
    if kind == "ratio" and spelling == "%":
        return 0.01
    if spelling in COMMON_UNITS.get(target, ()):
        return COMMON_UNITS[target][spelling]
    if re.search(r"\b(tons?|[msl]t)\b", spelling, re.IGNORECASE):
        raise InputError(
            f"{unit!r} is ambiguous; write t (1000 kg), short_ton (2000 lb) or long_ton (2240 lb)"
        )
    usual = " or ".join(dict.fromkeys((KINDS[kind].si[0], KINDS[kind].us[0]))) or "a plain number"
    size = _pint_size(spelling, target) if _UNIT.fullmatch(spelling) else None
    if size is None:
        raise InputError(f"{unit!r} is not a unit of {kind.replace('_', ' ')}; use {usual}, for example")
    return size


def _plain(text: str) -> str:
    """Typographic minus signs, spaces, primes and superscripts as their keyboard forms."""
    text = text.strip().translate(str.maketrans("−–′’″”·⋅×", "--''\"\"***"))
    text = re.sub(r"(?<=\d)(?=[⁰¹²³⁴-⁹⁻])", "^", text[: 2 * _LONGEST])
    text = re.sub(r"\d", lambda digit: str(int(digit[0])), unicodedata.normalize("NFKC", text))
    return text if len(text) <= _LONGEST else ""


def _spelling(unit: str) -> str:
    unit = {"'": "ft", '"': "in", "°": "deg"}.get(unit, unit).rstrip(".").replace("**", "^")
    unit = re.sub(r"\s*([*/^])\s*", r"\1", unit)
    unit = re.sub(r"(?<=\w)(?:\s+|[-.])(?=[^\W\d])", "*", unit)
    unit = re.sub(r"(?<=[^\W\d])(-?\d)", r"^\1", unit)
    # Mg is a tonne and mg a milligram: the one pair that letter case must tell apart.
    return re.sub(r"[^\W\d]+", lambda word: word[0] if word[0] == "Mg" else _word(word[0]), unit)


def _word(word: str) -> str:
    return _SPELLINGS.get(word.lower(), word.lower() if len(word) > 3 else word)


def _pint_size(unit: str, target: str) -> float | None:
    try:
        quantity = _registry().Quantity(1.0, unit)
        # To Pint an angle is a plain number, so that "5 percent" would pass for one.
        if target == "rad" and str(quantity.to_base_units().units) != "radian":
            return None
        return float(quantity.to(target).magnitude)
    except Exception:  # Pint's parser raises many kinds for text that is no unit.
        return None


@cache
def _registry() -> Any:
    from pint import UnitRegistry

    return UnitRegistry()
