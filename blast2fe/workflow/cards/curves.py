"""Which curves `cards` writes, and on which of the user's sets."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from numbers import Integral
from typing import TypeAlias

import numpy as np

from blast2fe.curves import Curve
from blast2fe.errors import InputError
from blast2fe.loads.exposure import strips_of
from blast2fe.loads.load_cases import INSIDE, outward_case
from blast2fe.notices import Notice
from blast2fe.text import listed
from blast2fe.workflow.cards.request import NamedCurves

SetName: TypeAlias = str | int
# "front=41" as typed after --surface, or a mapping of surfaces to one set or several.
SurfaceSets: TypeAlias = str | Sequence[str] | Mapping[str, SetName | Sequence[SetName]] | None

LOAD_CASES = ("inward", "outward")


def load_case(source: NamedCurves, name: str) -> NamedCurves:
    """The curves of one of a building's two design cases."""
    inside = {surface: curve for surface, curve in source.curves.items() if surface.endswith(INSIDE)}
    outside = {surface: curve for surface, curve in source.curves.items() if surface not in inside}
    if name == "outward" and not inside:
        raise InputError("--load-case outward: there are no loads inside; add openings, or leave it out")
    curves = outward_case(outside, inside) if name == "outward" else outside
    return replace(source, curves=curves, inputs=[*source.inputs, f"load case {name}"])


def sets_by_surface(given: SurfaceSets, known: Collection[str], has_mesh: bool) -> dict[str, tuple[str, ...]]:
    """The sets that each named surface is to load, as text.

    In a mesh one set may stand twice, for its two sides, so the faces are compared there instead.
    """
    found: dict[str, tuple[str, ...]] = {}
    by_lower, owners = {name.lower(): name for name in known}, dict[str, str]()
    for typed, targets in _pairs(given):
        if (name := typed if typed in known else by_lower.get(typed.strip().lower())) is None:
            raise InputError(f"--surface: there is no surface {typed!r}; choose from {listed(known, 60)}")
        if not (targets and all(targets)):
            raise InputError(f"--surface {typed}: write it as SURFACE=SET, such as {name}=41")
        for target in targets:
            if (key := target.upper().lstrip("0")) in owners and not has_mesh:
                raise InputError(
                    f"--surface: {target} is given for {owners[key]} and again for {name}; load each set once"
                )
            owners[key] = name
        found[name] = (*found.get(name, ()), *targets)
    return found


def _pairs(given: SurfaceSets) -> list[tuple[str, list[str]]]:
    if isinstance(given, Mapping):
        lists = {str(name): np.atleast_1d(np.array(sets, object)) for name, sets in given.items()}
        return [
            (name, [str(each).strip() if isinstance(each, str | Integral) else "" for each in sets])
            for name, sets in lists.items()
        ]
    texts = (str(text).partition("=") for text in ([given] if isinstance(given, str) else given or ()))
    return [(name, [each.strip() for each in sets.split(",")]) for name, _, sets in texts]


def choice_notices(curves: Mapping[str, Curve], applied: Collection[str], case: str | None) -> list[Notice]:
    """Notices of the curves that are left out, and of loads inside that relieve those outside."""
    covered = set(applied)
    for name in curves:
        strips = strips_of(name, curves)
        covered |= set(strips) if name in applied else {name} if strips and set(strips) <= covered else set()
    left = [name for name in curves if name not in covered]
    inside, found = [name for name in applied if name.endswith(INSIDE)], []
    if inside and any(curves[name].peak > 0 for name in applied if name not in inside):
        text = (
            f"The loads inside ({listed(inside)}) are applied with those outside, and relieve them. UFC "
            "3-340-02, section 2-15.4.1, designs for each in turn."
        )
        found.append(Notice("inside-with-outside", text))
    elif not inside and not case and any(name.endswith(INSIDE) for name in left):
        text = "The loads inside are not applied. They are a design case of their own: --load-case outward."
        found.append(Notice("outward-case-apart", text))
        left = [name for name in left if not name.endswith(INSIDE)]
    if left:
        found.append(Notice("surfaces-not-applied", f"No card is written for {listed(left)}."))
    return found


def clock_notices(curves: Mapping[str, Curve], shift: float) -> list[Notice]:
    """A notice if a curve that is not written arrives before the new time zero."""
    arrivals = {name: curve.arrival for name, curve in curves.items() if curve.pressure.any()}
    if not (sooner := [name for name, arrival in arrivals.items() if arrival < shift * (1 - 1e-9)]):
        return []
    text = (
        f"Time zero is the first arrival of the curves written, {shift * 1e3:.4g} ms, and {listed(sooner)} "
        "would arrive sooner. Another file would have another clock, so write all of a model's loads in one."
    )
    return [Notice("shift-of-these-curves", text)]
