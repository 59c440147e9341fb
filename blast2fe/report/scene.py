"""The scene of `apply`: the model, its context, the sources, the ground, the axes and the gauges.

A ray for each pixel finds its face, so any size of mesh draws alike.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke

from blast2fe.arrays import Floats
from blast2fe.loads.faces.batches import lengths, pick
from blast2fe.loads.faces.fronts import PlaneWave
from blast2fe.loads.faces.rays import RayScene
from blast2fe.report.face_picture import oblique_view
from blast2fe.workflow.apply.review import Review

_TINTS = {"loaded faces": "#8fb4dc", "unloaded faces": "#dcdcdc", "context": "#d2b48c"}
_GROUND, _SOURCE = "#7a9a5b", "#b2182b"
_MARKS: dict[str, dict[str, Any]] = {
    "charge": {"marker": "*", "color": _SOURCE, "markersize": 15},
    "gauge": {"marker": "o", "color": "#ffd21f", "markeredgecolor": "k", "markersize": 6},
    "point for moments": {"marker": "+", "color": "k", "markersize": 10, "markeredgewidth": 1.5},
}
_DOTS = 120  # pixels in an inch
# The oblique view reaches so many times the model's size beyond it.
_REACH = 2.0
# Gauges whose names have more letters in all are marked with their numbers.
_MOST_LETTERS = 40
_MOST_EDGE_DOTS = 3_000_000


def scene_figures(review: Review) -> dict[str, Figure]:
    """An oblique view of the model and what is near it, and the whole scene in plan and elevation."""
    scene = _Scene(review)
    return {"the scene": scene.oblique(), "plan and elevation": scene.to_scale()}


class _Scene:
    """Views are rows of unit vectors: to the right, upwards and to the eye. Axes are in mesh units."""

    def __init__(self, review: Review) -> None:
        request, loads = review.request, review.job.loads
        self.model, self.all, self.rays = loads.facets, loads.scene, RayScene(loads.scene)
        self.up, self.ground, self.units = request.method.up, request.method.ground, request.units
        self.towards = request.towards_source(self.model)
        self.is_plane = isinstance(request.sources, PlaneWave)
        self.kinds = np.r_[loads.totals().peak == 0, np.full(len(self.all) - len(self.model), 2)]
        several = len(request.charges) > 1
        named = sum(len(gauge.name) for gauge in review.gauges) <= _MOST_LETTERS
        self.marks = [
            *(
                ("gauge", gauge.name if named else str(n), gauge.at)
                for n, gauge in enumerate(review.gauges, 1)
            ),
            *(("charge", f"charge {n}" * several, each.at) for n, each in enumerate(request.charges, 1)),
            ("point for moments", "", review.resultant.point),
        ]
        corners = np.array([*self.all.bounds, *(at for _, _, at in self.marks)])
        self.low, self.high = corners.min(axis=0), corners.max(axis=0)

    def oblique(self) -> Figure:
        figure = Figure(figsize=(10.8, 5.2))
        axes = figure.add_axes((0.0, 0.07, 1.0, 0.93))
        view = self._clearest_view()
        reach = _REACH * self.model.size
        low, high = (
            np.maximum(self.low, self.model.bounds[0] - reach),
            np.minimum(self.high, self.model.bounds[1] + reach),
        )
        near = [mark for mark in self.marks if (low <= mark[2]).all() and (mark[2] <= high).all()]
        if not self.all.size > self.model.size:
            inside = np.array([*self.model.bounds, *(at for _, _, at in near)])
            low, high = inside.min(axis=0), inside.max(axis=0)
        far = [
            (label or kind, at)
            for kind, label, at in self.marks
            if kind == "charge" and not ((low <= at) & (at <= high)).all()
        ]
        arrows = [self._arrow(at - np.mean(self.model.bounds, axis=0)) for _, at in far]
        arrows += [self._arrow(self.towards)] * self.is_plane
        floor = self._floor(low, high)
        self._paint(axes, view, np.vstack([_box(low, high), floor, *arrows]), 10.8, 4.8)
        if len(floor):
            axes.fill(*self._flat(floor, view).T, color=_GROUND, alpha=0.2, linewidth=0, zorder=0)
        texts = [f"from {name}, out of the picture" for name, _ in far] + ["plane wave"] * self.is_plane
        for arrow, text in zip(arrows, texts, strict=True):
            self._draw_arrow(axes, view, arrow, text)
        self._draw_marks(axes, view, near)
        axes.set_axis_off()
        _draw_triad(figure.add_axes((0.0, 0.07, 0.1, 0.21)), view)
        figure.legend(*zip(*self._key(), strict=True), loc="lower center", ncols=7, frameon=False)
        return figure

    def to_scale(self) -> Figure:
        figure = Figure(figsize=(10.8, 4.2))
        first, second = (self.up + 1) % 3, (self.up + 2) % 3
        # The elevation is that in which the wave travels furthest.
        along = first if abs(self.towards[first]) >= abs(self.towards[second]) else second
        plan = (first, second) if first < second else (second, first)
        arrows = [self._arrow(self.towards)] * self.is_plane
        for left, name, pair in ((0.085, "Plan", plan), (0.585, "Elevation", (along, self.up))):
            axes = figure.add_axes((left, 0.12, 0.4, 0.8))
            right, upwards = np.eye(3)[list(pair)]
            view = np.array([right, upwards, np.eye(3)[3 - sum(pair)]])
            self._paint(axes, view, np.vstack([_box(self.low, self.high), *arrows]), 4.32, 3.36, edges=True)
            # A plan is seen from above, whichever way its axes then run.
            if name == "Plan" and np.cross(right, upwards)[self.up] < 0:
                axes.invert_yaxis()
            if name == "Elevation" and self.ground is not None:
                level = self.ground / self.units.length
                axes.axhspan(axes.get_ylim()[0], level, color=_GROUND, alpha=0.2, linewidth=0, zorder=2)
                axes.axhline(level, color=_GROUND, linewidth=1)
            for arrow in arrows:
                self._draw_arrow(axes, view, arrow, "")
            self._draw_marks(axes, view, self.marks)
            unit = self.units.description.partition(",")[0]
            axes.set(title=name, xlabel=f"{'xyz'[pair[0]]} [{unit}]", ylabel=f"{'xyz'[pair[1]]} [{unit}]")
            axes.ticklabel_format(useOffset=False, style="plain")
            axes.locator_params(nbins=5)
        return figure

    def _clearest_view(self) -> Floats:
        """The view of the maps or, if the context hides the model, one from further round or higher."""
        up = np.eye(3)[self.up]
        views = [
            oblique_view(self.towards, up, 1, swing, rise) for rise in (0.45, 1.2) for swing in (0.55, -0.55)
        ]
        centres = self.model.centres[:: len(self.model) // 500 + 1]
        hidden = [
            (self.rays.first(centres + 1.01 * self.all.size * eye, -eye)[0] >= len(self.model)).mean()
            for _, _, eye in views
        ]
        return next(view for view, share in zip(views, hidden, strict=True) if share <= min(hidden) + 0.1)

    def _flat(self, points: Floats, view: Floats) -> Floats:
        return points @ view[:2].T / self.units.length

    def _paint(
        self, axes: Axes, view: Floats, shown: Floats, width: float, height: float, edges: bool = False
    ) -> None:
        """Draw the faces in a frame of so many inches that holds the points `shown`."""
        flat, counts = shown @ view[:2].T, np.array([width, height]) * _DOTS // 1
        pixel = 1.16 * (np.ptp(flat, axis=0) / counts).max()
        corner = (flat.min(axis=0) + flat.max(axis=0) - pixel * counts) / 2
        grid = np.stack(np.meshgrid(*(np.arange(count) + 0.5 for count in counts)), axis=-1)
        start = ((_box(*self.all.bounds) @ view[2]).max() + 0.01 * self.all.size) * view[2]
        faces, depths = self.rays.first((corner + pixel * grid.reshape(-1, 2)) @ view[:2] + start, -view[2])
        faces, depths = faces.reshape(grid.shape[:2]), depths.reshape(grid.shape[:2])
        tints = np.array([to_rgb(tint) for tint in _TINTS.values()])
        light = np.where(
            faces < 0, -1.0, np.abs(self.all.normals[faces] @ (np.array([-0.3, 0.5, 0.8]) @ view))
        )
        image = np.dstack([tints[self.kinds[faces]] * (0.72 + 0.28 * np.abs(light[..., None])), faces >= 0])
        for along in (0, 1):
            bend = np.abs(2 * depths - np.roll(depths, 1, along) - np.roll(depths, -1, along))
            crease = np.abs(light - np.roll(light, 1, along)) > 0.1
            image[crease | ((faces >= 0) & (bend > 4 * pixel))] = (0.3, 0.3, 0.3, 1.0)
        if edges:
            dots, kinds = self._edge_on(view, pixel)
            columns, rows = np.clip((dots - corner) / pixel, 0, counts - 2).astype(int).T
            for down, across in np.ndindex(2, 2):
                image[rows + down, columns + across] = np.c_[0.6 * tints, np.ones(3)][kinds]
        (left, bottom), (right, top) = np.array([corner, corner + pixel * counts]) / self.units.length
        axes.imshow(image, origin="lower", extent=(left, right, bottom, top), zorder=1)
        axes.set(xlim=(left, right), ylim=(bottom, top))

    def _edge_on(self, view: Floats, pixel: float) -> tuple[Floats, Floats]:
        """Dots along the faces that are seen edge-on, which no ray meets; and their kinds."""
        faces = np.flatnonzero(np.abs(self.all.normals @ view[2]) < 0.02)
        a, b, c, d = (pick(self.all.points, column) @ view[:2].T for column in self.all.corners[faces].T)
        starts, spans, kinds = np.r_[a, b], np.r_[c - a, d - b], np.tile(self.kinds[faces], 2)
        triangles = np.flatnonzero(self.all.corners[faces, 2] == self.all.corners[faces, 3])
        starts, spans = np.r_[starts, a[triangles]], np.r_[spans, (b - a)[triangles]]
        kinds, reach = np.r_[kinds, kinds[triangles]], lengths(spans) / pixel
        counts = 1 + (reach * min(1.0, _MOST_EDGE_DOTS / (reach.sum() + 1))).astype(int)
        # Loaded faces last, so that they end on top.
        order = np.argsort(-kinds, kind="stable")
        owners, counts = order.repeat(counts[order]), counts[order]
        along = (np.arange(len(owners)) - (np.cumsum(counts) - counts).repeat(counts) + 0.5) / counts.repeat(
            counts
        )
        return starts[owners] + along[:, None] * spans[owners], kinds[owners]

    def _floor(self, low: Floats, high: Floats) -> Floats:
        """The corners of a patch of the ground round a box, or none if there is no ground."""
        if self.ground is None:
            return np.zeros((0, 3))
        margin = 0.06 * lengths(high - low)
        steps = np.roll([(0, 0, 0), (0, 1, 0), (0, 1, 1), (0, 0, 1)], self.up, axis=1)
        corners: Floats = np.where(steps, high + margin, low - margin)
        corners[:, self.up] = self.ground
        return corners

    def _arrow(self, towards: Floats) -> Floats:
        """The tail and the tip of an arrow that comes to the model from a direction."""
        (low, high), towards = self.model.bounds, towards / lengths(towards)
        tip = (low + high) / 2 + towards * (np.abs(towards) @ (high - low) / 2 + 0.1 * self.model.size)
        return np.array([tip + 0.6 * self.model.size * towards, tip])

    def _draw_arrow(self, axes: Axes, view: Floats, arrow: Floats, text: str) -> None:
        tail, tip = self._flat(arrow, view)
        axes.annotate(
            "", tuple(tip), tuple(tail), arrowprops={"arrowstyle": "-|>", "color": _SOURCE, "lw": 2.5}
        )
        _label(axes, text, tail, (0, -12), ha="center", color=_SOURCE)

    def _draw_marks(self, axes: Axes, view: Floats, marks: Sequence[tuple[str, str, Floats]]) -> None:
        """Marks show through the faces. A label takes the first place beside its mark that is free."""
        taken: list[tuple[float, float, float]] = []
        scale = 72 * axes.get_position().width * 10.8 / np.ptp(axes.get_xlim())
        turned = -1 if axes.yaxis_inverted() else 1
        for kind, label, at in marks:
            axes.plot(*(spot := self._flat(at, view)), linestyle="", zorder=4, **_MARKS[kind])
            (x, y), width = spot * scale * (1, turned), 5.0 * len(label)
            leftwards = spot[0] + (width + 6) / scale > axes.get_xlim()[1]
            x += -width - 6 if leftwards else 6
            for rise in (4, -10, 14, -20) if label else ():
                if all(abs(y + rise - row) > 9 or x > end or x + width < start for start, end, row in taken):
                    taken.append((x, x + width, y + rise))
                    _label(
                        axes, label, spot, (-6 if leftwards else 6, rise), ha="right" if leftwards else "left"
                    )
                    break

    def _key(self) -> list[tuple[Line2D, str]]:
        patches = [item for kind, item in enumerate(_TINTS.items()) if (self.kinds == kind).any()]
        patches += [("ground", "#e4ebde")] * (self.ground is not None)
        looks: dict[str, dict[str, Any]] = {
            name: {"marker": "s", "markersize": 9, "color": tint} for name, tint in patches
        }
        looks |= {kind: _MARKS[kind] for kind, _, _ in self.marks}
        return [(Line2D([], [], linestyle="", **look), name) for name, look in looks.items()]


def _box(low: Floats, high: Floats) -> Floats:
    return np.where(np.indices((2, 2, 2)).reshape(3, -1).T, high, low)


def _label(axes: Axes, text: str, spot: Floats, offset: tuple[int, int], **look: Any) -> None:
    halo = [withStroke(linewidth=2, foreground="w")]
    place = (float(spot[0]), float(spot[1]))
    axes.annotate(
        text, place, offset, textcoords="offset points", fontsize=8, path_effects=halo, zorder=5, **look
    )


def _draw_triad(axes: Axes, view: Floats) -> None:
    for name, (x, y) in zip("xyz", view[:2].T, strict=True):
        axes.annotate("", (x, y), (0, 0), arrowprops={"arrowstyle": "-|>", "color": "k", "shrinkA": 0})
        beyond = 1 + 0.2 / max(np.hypot(x, y), 0.1)
        axes.text(beyond * x, beyond * y, name, ha="center", va="center")
    axes.set(xlim=(-1.35, 1.35), ylim=(-1.35, 1.35), aspect="equal")
    axes.set_axis_off()
