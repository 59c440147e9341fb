"""Notices about the faces left out and the limits of the method."""

from collections.abc import Sequence

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.charts import chart
from blast2fe.loads.faces.exposure import State
from blast2fe.loads.faces.facets import Facets
from blast2fe.loads.faces.fronts import Charge, ChargeFront, Front, GroundReflection, PlaneWave
from blast2fe.loads.faces.sharing import SharedCurves
from blast2fe.notices import Notice

# Weaker shocks than this add as sound does.
_STRONG = 20e3
_REASONS = {
    State.BELOW_GROUND: "are below the ground (check --ground and --up)",
    State.INSIDE: "are inside the model (check that the charge does not touch it, or see --load-inside)",
    State.BEYOND_CHARTS: "are beyond the end of the charts (check --at and --units)",
    State.SHIELDED: "are shielded (see --shielded)",
}


def nothing_loaded(states: Ints, has_context: bool = False) -> str:
    counts = np.bincount(states, minlength=len(State))
    reasons = [f"{counts[state]:,} {why}" for state, why in _REASONS.items() if counts[state]]
    hint = "; check too that --context does not enclose the model or the charge"
    hinted = has_context and bool(counts[State.INSIDE])
    return f"no face is loaded: {', '.join(reasons) or 'none has an area'}{hint * hinted}"


def covered_by_context(facets: Facets, faces: Ints) -> list[Notice]:
    if not len(faces):
        return []
    largest = faces[np.argmax(facets.areas[faces])]
    text = (
        f"The context shuts the wave out from {len(faces):,} faces, of {facets.areas[faces].sum():.4g} m2, "
        f"as at {_place(facets.centres[largest])}. They get no load."
    )
    return [Notice("context-covers-faces", text)]


def too_far(front: ChargeFront, distances: Floats) -> str:
    return (
        f"{len(distances):,} faces are up to {distances.max():.4g} m from the charge, and the UFC charts for "
        f"{front.charge.mass:.4g} kg end at {front.reach:.4g} m; check --at and --units, or leave those "
        "faces unloaded with --skip-far"
    )


def left_out(states: Ints) -> list[Notice]:
    counts = np.bincount(states, minlength=len(State))
    warnings = []
    if count := counts[State.INSIDE]:
        text = (
            f"{count:,} faces are inside the model or deep under cover, and are not loaded. A wave that "
            "comes in through openings is not followed; --load-inside gives these faces the side-on pressure."
        )
        warnings.append(Notice("faces-inside", text))
    if count := counts[State.REPEATED]:
        text = f"{count:,} faces lie on another face, which carries the load for both."
        warnings.append(Notice("faces-repeated", text))
    if count := counts[State.BEYOND_CHARTS]:
        text = f"{count:,} faces are beyond the end of the charts, and are not loaded."
        warnings.append(Notice("faces-beyond-charts", text))
    return warnings


def shielded_left_out(states: Ints, peaks: Floats) -> list[Notice]:
    if not (count := np.count_nonzero((states == State.SHIELDED) & (peaks == 0))):
        return []
    text = (
        f"With --shielded none, {count:,} faces that are edge-on or turned away, such as roofs and side "
        "walls, get no load. Check them in a run without it."
    )
    return [Notice("shielded-faces-unloaded", text)]


def too_large(facets: Facets, faces: Ints) -> list[Notice]:
    if not len(faces):
        return []
    largest = faces[np.argmax(facets.areas[faces])]
    text = (
        f"{len(faces):,} faces are so large that the load at their centres understates the load on them. The "
        f"largest, of {facets.areas[largest]:.3g} m2, is at {_place(facets.centres[largest])}."
    )
    return [Notice("faces-too-large", text)]


def reflected(spot: Floats) -> Notice:
    text = (
        "A neighbour, a street or an inside corner reflects the wave onto loaded faces, as at "
        f"{_place(spot)}. That wave is left out, so the true impulse can be twice as great or more."
    )
    return Notice("reflecting-surfaces", text)


def trapped_below(spot: Floats) -> Notice:
    text = (
        f"The wave runs under a raised floor or a wide roof, as at {_place(spot)}. Its reflections between "
        "that and the ground are left out, so the true impulse there can be much greater."
    )
    return Notice("reflecting-surfaces", text)


def in_cubicle() -> Notice:
    text = (
        "A charge is partly confined, as in a cubicle or under a slab. Only its first shock is "
        "applied, and with the repeated reflections the true impulse can be several times greater."
    )
    return Notice("partly-confined-charge", text)


def wave_enters() -> Notice:
    text = (
        "The wave gets into the model through openings. Inside, faces that see the source get the full "
        "reflected pressure, which offsets the load on their outside, and most others get nothing."
    )
    return Notice("wave-enters-model", text)


def about_unlit(facets: Facets, side_on: Bools, shaded: Bools, backed: Bools, offset: bool) -> list[Notice]:
    """Notices about faces that do not see the source.

    `offset` says that the `side_on` faces include the backs of walls, of solids or of `backed` shells.
    """
    warnings = []
    if offset:
        count = np.count_nonzero(side_on & ~facets.is_shell | backed)
        what = "sides of elements" if backed.any() else "faces of solids"
        text = (
            f"{count:,} {what} do not see the source and get "
            "the side-on pressure, which on the back of a wall offsets the load on its front. If the wave "
            "cannot get round, use --shielded none."
        )
        warnings.append(Notice("wall-loaded-behind", text))
    elif count := np.count_nonzero(side_on):
        text = (
            f"{count:,} faces do not see the source and get the full side-on pressure. On the rear of a body "
            "that lessens the net push; for sliding or overturning, --shielded none bounds it from above."
        )
        warnings.append(Notice("rear-faces-side-on", text))
    if count := np.count_nonzero(shaded):
        text = (
            f"{count:,} faces are turned to the source but in a shadow. They get a share of the reflection, "
            "estimated on the safe side from the wave's detour."
        )
        warnings.append(Notice("faces-in-shadow", text))
    return warnings


def about_base(
    facets: Facets, states: Ints, up: int, ground: float | None, sources: Sequence[Charge] | PlaneWave
) -> list[Notice]:
    low, high = (bound[up] for bound in facets.bounds)
    aloft = not isinstance(sources, PlaneWave) and all(charge.burst == "free-air" for charge in sources)
    if ground is None and not aloft and high - low > 1e-6 * facets.size:
        at_base = facets.centres[:, up] < low + 1e-6 * facets.size
        if count := np.count_nonzero(at_base & (states == State.SHIELDED)):
            text = (
                f"No ground is given, so {count:,} faces at the model's base count as open to the wave. If "
                "the model stands on the ground, give its level with --ground."
            )
            return [Notice("base-loaded", text)]
    return []


def about_charges(waves: list[tuple[int, Ints, SharedCurves]], count: int) -> list[Notice]:
    """A notice if several charges are added. Each of `waves` is a charge's number, faces and curves."""
    if len({source for source, _, _ in waves}) < 2:
        return []
    for index, (source, faces, curves) in enumerate(waves):
        window = np.zeros((2, count))
        window[:, faces] = _strong_window(curves)
        for other_source, others, other_curves in waves[:index]:
            if other_source != source:
                start, end = _strong_window(other_curves)
                if (np.maximum(start, window[0, others]) < np.minimum(end, window[1, others])).any():
                    text = (
                        "The charges' pressures are added. Waves that meet can reinforce each other by more."
                    )
                    return [Notice("waves-meet", text)]
    return [Notice("charges-added", "The charges' pressures are added.")]


def about_fronts(fronts: list[Front], up: int, ground: float | None) -> list[Notice]:
    warnings = []
    charges = dict.fromkeys(front.charge for front in fronts if isinstance(front, ChargeFront))
    if any(front.confined for front in fronts):
        text = (
            "A charge is enclosed by the model. Only its first shock is applied, to the faces that see it. "
            "The repeated reflections and the gas pressure of a confined burst are missing, and the true "
            "impulse can be many times greater."
        )
        warnings.append(Notice("confined-charge", text))
    if any(isinstance(front, GroundReflection) for front in fronts):
        text = (
            "Some faces are above the triple point of figure 2-13, whose curves are held at their ends. They "
            "get the free-air wave and a second one from the charge's mirror image in the ground. That is "
            "an estimate: the standard covers only structures within the Mach stem."
        )
        warnings.append(Notice("faces-above-triple-point", text))
    lowest_air_burst = chart("triple_point_height").range(0)[0]
    for charge in charges if ground is not None else ():
        height = (charge.at[up] - ground) / np.cbrt(charge.mass)
        if charge.burst == "surface" and height > lowest_air_burst:
            text = "A charge well above the ground is taken as a surface burst; see --burst air."
            warnings.append(Notice("raised-surface-burst", text))
        if charge.burst == "free-air":
            text = "A free-air burst leaves out the ground's reflection; see --burst air."
            warnings.append(Notice("ground-reflection-missing", text))
    return list(dict.fromkeys(warnings))


def _strong_window(curves: SharedCurves) -> tuple[Floats, Floats]:
    """The start and end of each face's equivalent triangle. A weak pulse ends where it starts."""
    return curves.delay, curves.delay + 2 * curves.widths[curves.curve] * (curves.scale > _STRONG)


def _place(point: Floats) -> str:
    return f"{', '.join(f'{round(value, 2) + 0.0:.10g}' for value in point)} m"
