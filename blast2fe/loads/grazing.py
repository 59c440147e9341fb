"""A facing wall that the wave runs mostly along.

The standard makes it a front wall up to 90° and a span at 90°, and the two differ by a third or more. Here
its positive phase is never less than the span's, and it becomes the span over the last few degrees.
"""

import numpy as np

from blast2fe.airblast.reflection import blend
from blast2fe.arrays import Values
from blast2fe.curves import Curve
from blast2fe.findings import Step
from blast2fe.loads.exposure import Facing
from blast2fe.loads.loadset import SurfaceLoad
from blast2fe.loads.pulse import Pulse, Suction


def grazed_pulse(wall: Facing, front: Pulse, span: Pulse) -> Pulse:
    """The wall's pulse, from its UFC pulses as a front wall and as a span."""
    assert front.suction and span.suction
    share = wall.edge_on_share
    peak, impulse = _joined(wall, front.peak, span.peak), _joined(wall, front.impulse, span.impulse)
    # Each shape as its top, its knee and its end. A span has no knee, so that lies at its end.
    shapes = zip(front.points, (*span.points[1:], span.points[-1]), strict=True)
    points = [
        (blend(t1, t2, share), peak * blend(p1 / front.peak, p2 / span.peak, share))
        for (t1, p1), (t2, p2) in shapes
    ]
    shape = Pulse(0.0, peak, [(0.0, 0.0), *points], [])
    stretch = impulse / shape.impulse
    points = [(time * stretch, pressure) for time, pressure in shape.points]
    # A span's suction is several times a front wall's, so it is no floor: it comes in only near edge-on.
    suction = blend(front.suction.peak, span.suction.peak, share)
    negative_impulse = blend(front.suction.impulse, span.suction.impulse, share)
    start = np.maximum(blend(front.suction.start, span.suction.start, share), points[-1][0])
    return Pulse(
        blend(front.arrival, span.arrival, share),
        peak,
        points,
        [*front.steps, *_steps(wall, span.peak, span.impulse, impulse)],
        Suction(start, suction, 2 * negative_impulse / suction),
    )


def grazed_load(wall: Facing, front: SurfaceLoad, span: SurfaceLoad) -> SurfaceLoad:
    """The wall's load under a plane wave, from its curves as a front wall and as a span."""
    own, swept, share = front.curve, span.curve, wall.edge_on_share
    factor = _raised(wall, own.impulse, swept.impulse) / own.impulse
    curve = Curve(own.time, own.pressure * np.where(own.pressure > 0, factor, 1.0))
    if share:
        curve = curve.scaled(1 - share) + swept.scaled(share)
    return SurfaceLoad(curve, [*front.steps, *_steps(wall, swept.peak, swept.impulse, curve.impulse)])


def _raised(wall: Facing, front: Values, span: Values) -> Values:
    return blend(front, np.maximum(front, span), wall.floor_share)


def _joined(wall: Facing, front: Values, span: Values) -> Values:
    return blend(_raised(wall, front, span), span, wall.edge_on_share)


def _steps(wall: Facing, span_peak: Values, span_impulse: Values, impulse: Values) -> list[Step]:
    as_span = "the same wall as a span, UFC 2-15.3.3"
    return [
        Step("span_peak", span_peak, "pressure", as_span),
        Step("span_impulse", span_impulse, "impulse", as_span),
        Step("span_floor_share", wall.floor_share, "ratio", "0 at 45°, 1 from 60°"),
        Step("edge_on_share", wall.edge_on_share, "ratio", "0 at 85°, 1 at 90°"),
        Step(
            "grazing_impulse",
            impulse,
            "impulse",
            "raised to the span's, and passing into it, by those shares",
        ),
    ]
