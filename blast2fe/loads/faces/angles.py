"""How much of the head-on rise in pressure and in impulse a face gets (figures 2-193 and 2-194)."""

import numpy as np

from blast2fe.airblast import reflection
from blast2fe.arrays import Floats
from blast2fe.charts import chart
from blast2fe.notices import Notice, warn

_CHARTS = ("oblique_pressure_coefficient", "oblique_impulse")
_ANGLE_STEPS, _PRESSURE_RATIO = 900, 1.04
# For more faces than the table has points, reading the charts costs more than making the table.
TABLE_FROM = 100_000


class Shares:
    """A look-up of those shares, for `count` lit faces with incident pressures from `low` to `high`."""

    def __init__(self, low: float, high: float, count: int, warnings: list[Notice]) -> None:
        for table in map(chart, _CHARTS):
            if count and not table.range(0)[0] <= low <= high <= table.range(0)[1]:
                warn(
                    warnings,
                    Notice(
                        "faces-beyond-oblique-charts",
                        f"Some faces' incident pressure lies outside figure {table.figure}, so its nearest "
                        "curve gives their change with the angle. Head-on and edge-on values are unaffected.",
                    ),
                )
        self._table = None
        if count >= TABLE_FROM:
            curves = np.concatenate([chart(name).knots[:, 0] for name in _CHARTS])
            steps = np.geomspace(
                0.999 * low, 1.001 * high, 2 + int(np.emath.logn(_PRESSURE_RATIO, high / low))
            )
            self._pressures = np.union1d(steps, curves[(low < curves) & (curves < high)])
            angles = np.linspace(0, np.pi / 2, _ANGLE_STEPS + 1)
            self._table = _from_charts(self._pressures[:, None], angles).reshape(2, -1)

    def __call__(self, side_on: Floats, cosines: Floats) -> Floats:
        """The shares of pressure and of impulse, as two rows: 1 head-on, and 0 for a cosine of zero."""
        shares, lit = np.zeros((2, len(cosines))), np.flatnonzero(cosines > 0)
        angles = np.arccos(np.minimum(cosines[lit], 1.0))
        found = (
            _from_charts(side_on[lit], angles) if self._table is None else self._read(side_on[lit], angles)
        )
        shares[0, lit], shares[1, lit] = found
        return shares

    def _read(self, pressures: Floats, angles: Floats) -> Floats:
        assert self._table is not None
        rows = np.interp(np.log(pressures), np.log(self._pressures), np.arange(len(self._pressures)))
        columns = angles * (_ANGLE_STEPS / (np.pi / 2))
        row = np.minimum(rows.astype(np.intp), len(self._pressures) - 2)
        column = np.minimum(columns.astype(np.intp), _ANGLE_STEPS - 1)
        cell, below = row * (_ANGLE_STEPS + 1) + column, _ANGLE_STEPS + 1
        a, b, c, d = (self._table.take(cell + step, axis=1) for step in (0, 1, below, below + 1))
        across = columns - column
        lower, upper = reflection.blend(a, b, across), reflection.blend(c, d, across)
        return np.asarray(reflection.blend(lower, upper, rows - row))


def _from_charts(pressures: Floats, angles: Floats) -> Floats:
    # Where the curves of figure 2-194 cross, near edge-on, they dip below their own ends.
    of_impulse = np.maximum(reflection.impulse_share(pressures, angles), 0.0)
    return np.array([reflection.pressure_share(pressures, angles), of_impulse])
