"""Notices about a flow solution's gauges as the loads of a case."""

import math
import re
from contextlib import suppress
from pathlib import Path
from typing import Any

from blast2fe.case.schema import Case
from blast2fe.curves import Curve
from blast2fe.errors import InputError
from blast2fe.notices import Notice
from blast2fe.solvers.flow_results import FlowSolution, is_cut_short, last_pressure, main_pulse, rise_time
from blast2fe.structures.gas.domain import FEW_PER_PULSE
from blast2fe.units import parse_quantity
from blast2fe.workflow.flow_notices import manifests_above, recorded_notices

# The inputs that a flow solution depends on. A wall's strength may change under the same flow.
_SCENE = re.compile(
    r"(blast|plane_wave|soil|gas\.(charge|boxes))\."
    r"|(building|buried|member)\.(type|span\b|length|width|height|openings|room|storeys|basement\.depth|cover)"
)
_KINDS = ("length", "mass", "pressure", "time", "angle", "impulse", "density", "speed")
# A shock rises over about four cells, which is this share of a pulse that spans the fewest cells allowed.
COARSE_RISE = 4 / FEW_PER_PULSE
# The share of the empirical peak under which a smeared front is worth a notice.
BLUNTED = 0.9


def flow_warnings(
    case: Case, place: Path, flow: FlowSolution, gauged: dict[str, Curve], empirical: dict[str, Curve]
) -> list[Notice]:
    recorded = recorded_notices(place)
    found = [*(recorded or []), *flow.warnings]
    if not any(notice.code == "gas-grid-coarse" for notice in found):
        found += _blunted(flow, gauged, empirical, grid_known=recorded is not None)
    if still := [name for name, curve in gauged.items() if curve.peak <= 0]:
        found.append(
            Notice(
                "gauge-blind",
                f"The pressure on {', '.join(still)} is never positive; check that the wave reached it.",
            )
        )
    if short := [name for name, curve in gauged.items() if is_cut_short(curve)]:
        found.append(
            Notice(
                "flow-cut-short",
                f"The record stops within the pulse on {', '.join(short)}, so its impulse is too low; run "
                "longer.",
            )
        )
    if cut_short := [
        name for name, curve in gauged.items() if last_pressure(curve) < -0.05 * abs(curve.peak)
    ]:
        found.append(
            Notice(
                "flow-suction-cut-short",
                f"The record stops during the suction on {', '.join(cut_short)}; run longer to have it all.",
            )
        )
    first, curve = next(iter(gauged.items()))
    due = empirical.get(first)
    if due and abs(lag := main_pulse(curve).arrival - due.arrival) > due.duration:
        found.append(
            Notice(
                "flow-clock-differs",
                f"The wave reaches {first} {lag * 1e3:+.4g} ms from the empirical time; count time from "
                "the detonation.",
            )
        )
    if changed := _changed_inputs(case, place):
        found.append(
            Notice(
                "flow-of-another-case", f"These results are for another case: {', '.join(changed)} differ."
            )
        )
    return found


def _blunted(
    flow: FlowSolution, gauged: dict[str, Curve], empirical: dict[str, Curve], grid_known: bool
) -> list[Notice]:
    """A shock meets the front at once, so a slow rise there is the grid's doing, and tells its cells."""
    sharp, record = empirical.get("front"), gauged.get("front")
    if not (sharp and record and 0 < record.peak < BLUNTED * sharp.peak):
        return []
    rise = rise_time(flow.curves.get("front", record)) - rise_time(sharp)
    share = rise / (2 * sharp.impulse / sharp.peak)
    text = (
        f"The shock on front rises over {rise * 1e3:.3g} ms, {share:.0%} of the pulse, and peaks "
        f"{1 - record.peak / sharp.peak:.0%} under the empirical curve"
    )
    if share > COARSE_RISE and not grid_known:
        return [Notice("gas-grid-coarse", f"{text}, as on a coarse grid.")]
    if share > COARSE_RISE / 4:
        return [Notice("flow-peak-blunted", f"{text}; finer cells raise it.")]
    return []


def _changed_inputs(case: Case, place: Path) -> list[str]:
    """By the nearest manifest that lists its inputs."""
    for _, manifest in manifests_above(place):
        if isinstance(then := manifest.get("inputs"), dict):
            now = case.inputs()
            return [key for key in then | now if _SCENE.match(key) and not _same(then.get(key), now.get(key))]
    return []


def _same(one: Any, other: Any) -> bool:
    """
    >>> _same(["6 m", "1 t"], ["6000 mm", "1000 kg"]), _same("6 m", "6 ft"), _same("6 m", None)
    (True, False, False)
    """
    if one == other:
        return True
    if isinstance(one, list) and isinstance(other, list):
        return len(one) == len(other) and all(map(_same, one, other))
    for kind in _KINDS:
        with suppress(InputError):
            return math.isclose(parse_quantity(one, kind), parse_quantity(other, kind))
    return False
