"""A picture of the peak, impulse, arrival and shielding on a user's mesh, from the front and from behind."""

import io
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.loads.faces.batches import dot, lengths
from blast2fe.loads.faces.exposure import State
from blast2fe.loads.faces.facets import Facets
from blast2fe.loads.faces.loading import FaceLoads
from blast2fe.loads.faces.rays import first_faces
from blast2fe.units import display
from blast2fe.version import SIGNATURE

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.cm import ScalarMappable
    from matplotlib.figure import Figure

_PIXELS, _PAGE_PIXELS = 420, 600
_FIELDS = (
    ("peak", "pressure", "plasma"),
    ("net impulse", "impulse", "viridis"),
    ("arrival", "time", "cividis"),
)
_STATES = (("not loaded", "#d9d9d9"), ("shielded", "#4477aa"), ("reflecting", "#ee7733"))


class _View(NamedTuple):
    """A value for each pixel."""

    faces: Ints  # or -1
    light: Floats  # how squarely the face is seen
    crease: Bools  # whether an edge runs through it


def picture(loads: FaceLoads, towards_source: Floats, up: int, suffix: str, system: str = "si") -> bytes:
    """The picture as PNG or SVG. A ray for each pixel finds its face, so any size of mesh draws alike."""
    from matplotlib.figure import Figure

    views = _views(loads.facets, towards_source, np.eye(3)[up])
    figure = Figure(figsize=(14, 7), layout="constrained")
    axes = figure.subplots(2, 4)
    for column, field in zip(axes.T, _fields(loads, system), strict=True):
        _draw(column, views, field.scale, field.values)
        _add_key(figure, field, ax=column, location="bottom", shrink=0.9)
    axes[0, 0].set_title("From the side of the source", loc="left")
    axes[1, 0].set_title("From behind", loc="left")
    file = io.BytesIO()
    metadata = {"Creator": SIGNATURE, "Date": None} if suffix == ".svg" else {"Software": SIGNATURE}
    figure.savefig(file, format=suffix[1:], dpi=110, metadata=metadata)
    return file.getvalue()


def map_figures(loads: FaceLoads, towards_source: Floats, up: int, system: str) -> dict[str, "Figure"]:
    """The same views for a page, with a figure for each quantity."""
    from matplotlib.figure import Figure

    views = _views(loads.facets, towards_source, np.eye(3)[up], _PAGE_PIXELS)
    seen = np.flatnonzero(np.any([(faces >= 0).any(axis=1) for faces, _, _ in views], axis=0))
    rows = slice(max(seen[0] - 2, 0), seen[-1] + 3) if len(seen) else slice(None)
    views, figures = [_View(faces[rows], light[rows], crease[rows]) for faces, light, crease in views], {}
    for field in _fields(loads, system):
        figure = figures[f"map of {field.name}"] = Figure(
            figsize=(10.8, np.clip(0.4 + 4.7 * len(views[0][0]) / _PAGE_PIXELS, 2.2, 4.0)),
            layout="constrained",
        )
        axes = figure.subplots(1, 2)
        _draw(axes, views, field.scale, field.values)
        _add_key(figure, field, ax=axes, shrink=0.9, fraction=0.09)
        for axis, view in zip(axes, ("from the side of the source", "from behind"), strict=True):
            axis.set_title(f"{field.name.capitalize()}, {view}")
    return figures


class _Field(NamedTuple):
    name: str
    unit: str  # empty for the states
    scale: "ScalarMappable"
    values: Floats  # masked where there is no load


def _fields(loads: FaceLoads, system: str) -> Iterator[_Field]:
    from matplotlib import colormaps
    from matplotlib.cm import ScalarMappable
    from matplotlib.colors import ListedColormap, LogNorm, Normalize

    totals = loads.totals()
    loaded = totals.peak > 0
    for field, (name, kind, colours) in zip(totals, _FIELDS, strict=True):
        values, unit = display(field, kind, system)
        low, high = values[loaded].min(), values[loaded].max()
        if high - low <= 1e-9 * high:
            # A scale needs some width, or rounding would colour the faces.
            low, high = 0.9 * low, 1.1 * high or 1.0
        wide = name != "arrival" and high > 30 * low > 0
        scale = ScalarMappable((LogNorm if wide else Normalize)(low, high), colormaps[colours])
        yield _Field(name, unit, scale, np.ma.masked_array(values, ~loaded))
    scale = ScalarMappable(Normalize(-0.5, 2.5), ListedColormap([tint for _, tint in _STATES]))
    yield _Field("shielding", "", scale, np.ma.masked_array(loaded * (1 + (loads.states == State.LIT))))


def _add_key(figure: "Figure", field: _Field, **placing: Any) -> None:
    from matplotlib.colors import LogNorm
    from matplotlib.ticker import LogLocator

    if not field.unit:
        figure.colorbar(field.scale, **placing).set_ticks([0, 1, 2], labels=[name for name, _ in _STATES])
    elif isinstance(field.scale.norm, LogNorm):
        # Plain numbers, since a report's style does not set mathematics.
        ticks, label = LogLocator(subs=(1, 3)), f"{field.name} [{field.unit}]"
        figure.colorbar(field.scale, label=label, ticks=ticks, format="%g", **placing).minorticks_off()
    else:
        figure.colorbar(field.scale, label=f"{field.name} [{field.unit}]", **placing)


def _draw(column: Iterable["Axes"], views: list[_View], scale: "ScalarMappable", values: Floats) -> None:
    for axis, (faces, light, crease) in zip(column, views, strict=True):
        shown = values[faces]
        colours = scale.to_rgba(shown)
        # Only unloaded faces are shaded, so that a colour always means its value.
        bare = np.ma.getmaskarray(shown)
        colours[bare] = 1.0
        colours[bare, :3] = (0.65 + 0.25 * light[bare])[:, None]
        colours[faces < 0] = 1.0
        # Edges are darker, or on a dark colour lighter.
        edges = colours[crease, :3]
        colours[crease, :3] = edges / 2 + 0.4 * (edges.mean(axis=1, keepdims=True) < 0.25)
        axis.imshow(colours, origin="lower")
        axis.set_axis_off()


def _views(facets: Facets, towards_source: Floats, up: Floats, pixels: int = _PIXELS) -> list[_View]:
    low, high = facets.bounds
    box = (np.indices((2, 2, 2)).reshape(3, -1).T - 0.5) * (high - low)
    origins, directions = [], []
    for sense in (1, -1):
        right, upwards, eye = oblique_view(towards_source, up, sense)
        frame = np.array([upwards, right])
        ticks = np.linspace(-1.02, 1.02, pixels) * np.abs(box @ frame.T).max()
        grid = np.stack(np.meshgrid(ticks, ticks, indexing="ij"), axis=-1).reshape(-1, 2) @ frame
        origins.append((low + high) / 2 + facets.size * eye + grid)
        directions.append(np.broadcast_to(-eye, grid.shape))
    faces = first_faces(facets, np.concatenate(origins), np.concatenate(directions)).reshape(
        2, pixels, pixels
    )
    return [_view(facets, seen, rays[0]) for seen, rays in zip(faces, directions, strict=True)]


def _view(facets: Facets, faces: Ints, direction: Floats) -> _View:
    normals, centres = facets.normals[faces], facets.centres[faces]
    light, crease = np.where(faces < 0, -1.0, np.abs(normals @ direction)), np.zeros(faces.shape, bool)
    for along in (0, 1):
        step = np.abs(dot(centres - np.roll(centres, 1, along), normals)) > 0.03 * facets.size
        crease |= step | (np.abs(light - np.roll(light, 1, along)) > 0.1)
    return _View(faces, light, crease)


def oblique_view(
    towards_source: Floats, up: Floats, sense: int, swing: float = 0.55, rise: float = 0.45
) -> Floats:
    """Unit vectors to the right, upwards and to the eye: from the source's side, or for -1 from behind."""
    level = towards_source - (towards_source @ up) * up
    level = level / lengths(level) if lengths(level) > 1e-6 * lengths(towards_source) else np.roll(up, 1)
    height = -rise if towards_source @ up < -0.7 * lengths(towards_source) else rise
    eye = sense * (level + swing * np.cross(up, level)) + height * up
    eye /= lengths(eye)
    right = np.cross(up, eye) / lengths(np.cross(up, eye))
    return np.array([right, np.cross(eye, right), eye])
