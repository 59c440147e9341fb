"""What the user must be told about the faces left out and the limits of the method."""

from collections.abc import Sequence

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.charts import chart
from blast2fe.loads.faces.exposure import State
from blast2fe.loads.faces.facets import Facets
from blast2fe.loads.faces.fronts import Charge, ChargeFront, Front, GroundReflection, PlaneWave
from blast2fe.notices import Notice

_REASONS = {
    State.BELOW_GROUND: "are below the ground (check --ground and --up)",
    State.INSIDE: "are inside the model (check that the charge does not touch it, or see --load-inside)",
    State.BEYOND_CHARTS: "are beyond the end of the charts (check --at and --units)",
    State.SHIELDED: "are shielded (see --shielded)",
}


def nothing_loaded(states: Ints) -> str:
    counts = np.bincount(states, minlength=len(State))
    reasons = [f"{counts[state]:,} {why}" for state, why in _REASONS.items() if counts[state]]
    return f"no face is loaded: {', '.join(reasons) or 'none has an area'}"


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
            f"{count:,} faces are inside the model or deep under cover, and are not loaded. A wave that comes "
            "in through openings is not followed; --load-inside gives these faces the side-on pressure."
        )
        warnings.append(Notice("faces-inside", text))
    if count := counts[State.REPEATED]:
        text = f"{count:,} faces lie on another face, which carries the load for both."
        warnings.append(Notice("faces-repeated", text))
    if count := counts[State.BEYOND_CHARTS]:
        text = f"{count:,} faces are beyond the end of the charts, and are not loaded."
        warnings.append(Notice("faces-beyond-charts", text))
    return warnings


def about_shielded(
    facets: Facets, states: Ints, up: int, ground: float | None, sources: Sequence[Charge] | PlaneWave
) -> list[Notice]:
    warnings = []
    if count := np.count_nonzero((states == State.SHIELDED) & ~facets.is_shell):
        warnings.append(
            Notice(
                "rear-faces-side-on",
                f"{count:,} faces of solids do not see the source and get the side-on pressure, which on the "
                "back of a wall offsets the load on its front. If the wave cannot get round, use --shielded none.",
            )
        )
    low, high = (bound[up] for bound in facets.bounds)
    aloft = not isinstance(sources, PlaneWave) and all(charge.burst == "free-air" for charge in sources)
    if ground is None and not aloft and high - low > 1e-6 * facets.size:
        at_base = facets.centres[:, up] < low + 1e-6 * facets.size
        if count := np.count_nonzero(at_base & (states == State.SHIELDED)):
            warnings.append(
                Notice(
                    "base-loaded",
                    f"No ground is given, so {count:,} faces at the model's base count as open to the wave. If "
                    "the model stands on the ground, give its level with --ground.",
                )
            )
    return warnings


def about_fronts(fronts: list[Front], up: int, ground: float | None) -> list[Notice]:
    warnings = []
    charges = {front.charge for front in fronts if isinstance(front, ChargeFront)}
    if any(front.confined for front in fronts):
        warnings.append(
            Notice(
                "confined-charge",
                "A charge is enclosed by the model. Only its first shock is applied, to the faces that see it. "
                "The repeated reflections and the gas pressure of a confined burst are missing, and the true "
                "impulse can be many times greater.",
            )
        )
    if len(charges) > 1:
        warnings.append(
            Notice(
                "waves-meet",
                "The charges' pressures are added. Waves that meet can reinforce each other by more.",
            )
        )
    if any(isinstance(front, GroundReflection) for front in fronts):
        warnings.append(
            Notice(
                "faces-above-triple-point",
                "Some faces are above the triple point of figure 2-13, whose curves are held at their ends. They "
                "get the free-air wave and a second one from the charge's mirror image in the ground. That is "
                "an estimate: the standard covers only structures within the Mach stem.",
            )
        )
    lowest_air_burst = chart("triple_point_height").range(0)[0]
    for charge in charges if ground is not None else ():
        height = (charge.at[up] - ground) / np.cbrt(charge.mass)
        if charge.burst == "surface" and height > lowest_air_burst:
            warnings.append(
                Notice(
                    "raised-surface-burst",
                    "A charge well above the ground is taken as a surface burst; see --burst air.",
                )
            )
        if charge.burst == "free-air":
            warnings.append(
                Notice(
                    "ground-reflection-missing",
                    "A free-air burst leaves out the ground's reflection; see --burst air.",
                )
            )
    return list(dict.fromkeys(warnings))
