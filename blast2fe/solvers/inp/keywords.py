"""What the Abaqus and CalculiX decks share: the keyword format's rows, names and files."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from blast2fe.arrays import Floats, Ints
from blast2fe.curves import Curve
from blast2fe.errors import UnsupportedError
from blast2fe.files import write_text
from blast2fe.model import Model, Springs
from blast2fe.solvers.cards import Int, Real, real, rows
from blast2fe.solvers.deck import DeckOptions
from blast2fe.units import UnitSystem

# CalculiX refuses a real wider than 20 characters.
WIDTH = 17


def number(value: float) -> str:
    """A real number as a field of a data line.

    >>> number(1 / 3), number(2500)
    ('0.333333333333333', '2500.0')
    """
    return real(float(value), WIDTH).strip()


def node_rows(points: Floats, units: UnitSystem, first: int = 1) -> str:
    ids = first + np.arange(len(points))
    return rows(Int(ids, 9), Real(units.from_si(points, "length"), WIDTH), separator=",").rstrip("\n")


def element_rows(ids: ArrayLike, nodes: Ints) -> str:
    """The data lines of *ELEMENT. `nodes` are indices from 0."""
    return rows(Int(ids, 9), Int(nodes + 1, 9), separator=",").rstrip("\n")


def id_rows(ids: ArrayLike) -> str:
    """Ids as data lines, eight to a line.

    >>> id_rows([1, 2, 3])
    '1, 2, 3'
    """
    return _wrapped(list(map(str, np.asarray(ids).tolist())), 8)


def history_rows(curve: Curve, units: UnitSystem, kind: str) -> str:
    return amplitude_rows(curve.time, curve.pressure, units, kind)


def include_keyword(name: str) -> str:
    """The line by which a deck includes the file of this name."""
    return f'*INCLUDE, INPUT="{name}"' if " " in name else f"*INCLUDE, INPUT={name}"


def amplitude_rows(times: Floats, values: Floats, units: UnitSystem, kind: str) -> str:
    """The data lines of *AMPLITUDE, four pairs to a line, since CalculiX silently drops a fifth."""
    pairs = np.column_stack([units.from_si(times, "time"), units.from_si(values, kind)])
    return _wrapped([field.strip() for field in rows(Real(pairs.ravel(), 15)).splitlines()], 8)


def _wrapped(fields: list[str], count: int) -> str:
    return "\n".join(", ".join(fields[start : start + count]) for start in range(0, len(fields), count))


def extended(law: Floats) -> Floats:
    """A spring's table carried on along its end slopes, where both solvers would hold the force constant."""
    return np.vstack([law[0] + 1e3 * (law[0] - law[1]), law, law[-1] + 1e3 * (law[-1] - law[-2])])


def steepest(springs: Springs) -> float:
    """The springs' greatest tangent stiffness."""
    law = springs.law
    return springs.stiffness if law is None else float((np.diff(law[:, 1]) / np.diff(law[:, 0])).max())


def in_seconds(units: UnitSystem) -> UnitSystem:
    """The system with the same length and force whose unit of time is the second."""
    if units.time == 1:
        return units
    length, mass = units.name.split("-")[0], units.mass / units.time**2
    return UnitSystem(
        f"{length}-s", units.length, mass, 1.0, f"{length}, {mass:g} kg, s, force as in {units.name}"
    )


def check_names(model: Model) -> None:
    """Refuse names that would break a line of the deck, or that differ only in case."""
    mesh = model.mesh
    for names in (list(model.sections), list(mesh.node_sets), list(mesh.surfaces)):
        seen: dict[str, str] = {}
        for name in names:
            if not re.fullmatch(r"[A-Za-z_][\w-]*", name, re.ASCII):
                raise UnsupportedError(
                    f"{name!r} cannot be a name in Abaqus or CalculiX; use letters, digits and underscores"
                )
            if seen.setdefault(name.lower(), name) != name:
                raise UnsupportedError(
                    f"the names {seen[name.lower()]!r} and {name!r} differ only in case; rename one"
                )


def groups(keys: ArrayLike) -> Iterable[Ints]:
    """The row numbers of each set of rows that agree to nine digits.

    >>> [group.tolist() for group in groups([2.0, 1.0, 2.0 + 1e-13])]
    [[1], [0, 2]]
    """
    values = np.asarray(keys, dtype=float)
    if not len(values):
        return []
    fraction, exponent = np.frexp(values.reshape(len(values), -1))
    _, labels = np.unique(np.ldexp(fraction.round(9), exponent), axis=0, return_inverse=True)
    order = np.argsort(labels.ravel(), kind="stable")
    return np.split(order, np.flatnonzero(np.diff(labels.ravel()[order])) + 1)


def write_files(
    folder: Path,
    options: DeckOptions,
    templates: Sequence[str],
    notes: Sequence[str],
    warnings: Sequence[str],
    **context: Any,
) -> None:
    """Fill templates such as "abaqus/main.inp". In them `q(value, kind)` writes an SI value in deck units."""

    def quantity(value: float, kind: str = "ratio") -> str:
        return number(options.units.from_si(value, kind))

    header = options.header("**", notes, warnings)
    for template in templates:
        text = options.render(f"{template}.j2", header=header, q=quantity, id_rows=id_rows, **context)
        write_text(folder / Path(template).name, text)
