"""The roof's outer span as part of the box's frame: the wall turns at the corner, and may yield first."""

from dataclasses import dataclass, fields, replace
from functools import cached_property, reduce

import numpy as np

from blast2fe.arrays import Values
from blast2fe.curves import Curve
from blast2fe.ground.shelter import Shelter
from blast2fe.response.element import Element, Place, Strip
from blast2fe.response.oscillator import Resistance
from blast2fe.response.yield_lines import Mechanism

# The far support's moment is a + b times the corner's: by symmetry, and by the three-moment equation.
_FAR_SUPPORT = {1: (0.0, 1.0), 2: (1 / 8, -1 / 2), 3: (1 / 10, -1 / 5)}


def end_moments(spans: int, flexibility: float, wall_moment: float) -> tuple[float, float]:
    """The moments at the corner and at the span's far support, over w l².

    `flexibility` is the roof's EI/l over the wall's turning stiffness, and `wall_moment` the wall's own
    fixed-end moment. A wall is never taken to hold the roof more firmly than a clamp.

    >>> [round(1 / moment, 6) for moment in end_moments(1, 0.5, 0.0)]
    [24.0, 24.0]
    """
    a, b = _FAR_SUPPORT[min(spans, 3)]
    corner = min((1 / 24 - a / 6 + flexibility * wall_moment) / (1 / 3 + b / 6 + flexibility), 1 / 12)
    return corner, a + b * corner


@dataclass(frozen=True, eq=False, kw_only=True)
class FramedRoof(Element):
    """A roof strip whose corner turns with the wall.

    `main` has the mean capacities of the span's two ends, which set its collapse load.
    """

    corner: Strip
    far: Strip
    slab: Strip
    moments: tuple[float, float]

    @property
    def elastic_edge_shares(self) -> list[Values]:
        at_corner = 0.5 + self.moments[0] - self.moments[1]
        return [at_corner, 1 - at_corner, 0.0, 0.0]

    def places(self) -> dict[str, Place]:
        square = self.span**2
        corner, far = (moment * square for moment in self.moments)
        return {
            "corner": Place(corner, corner, self.corner.hogging),
            "support": Place(far, far, self.far.hogging),
            "span": Place(self._span_moment * square, square / 8, self.main.sagging),
        }

    @cached_property
    def mechanism(self) -> Mechanism:
        """The collapse mechanism. To be safe, the far support keeps its elastic share, which is over half."""
        even = super().mechanism
        more = [1.0, 2 * self.elastic_edge_shares[1], 1.0, 1.0]
        shears, depths, areas = (
            [factor * value for factor, value in zip(more, edges, strict=True)]
            for edges in (even.shears, even.depths, even.areas)
        )
        return replace(even, shears=shears, depths=depths, areas=areas)

    @cached_property
    def resistance(self) -> Resistance:
        return self._law(self.corner.hogging, self.far.hogging, self.main.sagging)

    @cached_property
    def rebound(self) -> Resistance:
        return self._law(self.corner.sagging, self.far.sagging, self.slab.hogging)

    @property
    def _span_moment(self) -> float:
        return (0.5 + self.moments[0] - self.moments[1]) ** 2 / 2 - self.moments[0]

    def _law(self, corner: Values, far: Values, middle: Values) -> Resistance:
        """The resistance for these capacities. After its first hinge the span is as stiff as a pinned one."""
        ultimate = 4 * (corner + far + 2 * middle)
        hinges = corner / self.moments[0], far / self.moments[1], middle / self._span_moment
        unit, square = 384 * self.main.rigidity / self.span**4, self.span**2
        first = reduce(np.minimum, [*hinges, ultimate])
        return Resistance(unit / (5 - 24 * sum(self.moments)), unit / 5, first / square, ultimate / square)


def wall_share_at_peak(on_slab: Curve, on_wall: Curve) -> float:
    """The wall's pressure over the slab's when the slab's peaks, which helps to hold their corner."""
    pressure = float(on_wall.at(on_slab.time[on_slab.pressure.argmax()]))
    return max(pressure, 0.0) / on_slab.peak if on_slab.peak else 0.0


def framed_roof(roof: Element, wall: Strip, shelter: Shelter, wall_share: float) -> FramedRoof:
    """A clamped roof strip, put on the shelter's walls.

    `wall_share` is the wall's pressure over the roof's. The floor is taken to turn the wall's foot likewise.
    """
    slab, slenderness = roof.main, shelter.height / shelter.span
    flexibility = float(slab.rigidity / wall.rigidity) * slenderness / 2
    corner = Strip(slab.rigidity, min(slab.sagging, wall.sagging), min(slab.hogging, wall.hogging))
    far = slab if shelter.spans > 1 else corner
    same = {field.name: getattr(roof, field.name) for field in fields(roof)}
    same["main"] = replace(slab, hogging=(corner.hogging + far.hogging) / 2)
    return FramedRoof(
        **same,
        corner=corner,
        far=far,
        slab=slab,
        moments=end_moments(shelter.spans, flexibility, wall_share * slenderness**2 / 12),
    )
