"""A picture of the peak, impulse, arrival and shielding on a user's mesh, from the front and from behind."""

import io
from collections.abc import Iterable
from typing import TYPE_CHECKING

import numpy as np

from blast2fe.arrays import Floats, Ints
from blast2fe.loads.faces.batches import lengths
from blast2fe.loads.faces.exposure import State
from blast2fe.loads.faces.facets import Facets
from blast2fe.loads.faces.loading import FaceLoads
from blast2fe.loads.faces.rays import first_faces
from blast2fe.units import display
from blast2fe.version import SIGNATURE

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.cm import ScalarMappable

_PIXELS = 420
_FIELDS = (("peak", "pressure", "inferno"), ("impulse", "impulse", "viridis"), ("arrival", "time", "cividis"))
_STATES = (("not loaded", "#d9d9d9"), ("shielded", "#4477aa"), ("reflecting", "#ee7733"))


def picture(loads: FaceLoads, towards_source: Floats, up: int, suffix: str, system: str = "si") -> bytes:
    """The picture as PNG or SVG. A ray for each pixel finds its face, so any size of mesh draws alike."""
    from matplotlib import colormaps
    from matplotlib.cm import ScalarMappable
    from matplotlib.colors import ListedColormap, LogNorm, Normalize
    from matplotlib.figure import Figure

    views = _views(loads.facets, towards_source, np.eye(3)[up])
    figure = Figure(figsize=(14, 7), layout="constrained")
    axes = figure.subplots(2, 4)
    totals = loads.totals()
    loaded, fields = totals.peak > 0, (totals.peak, totals.impulse, totals.arrival)
    for column, field, (name, kind, colours) in zip(axes.T, fields, _FIELDS, strict=False):
        values, unit = display(field, kind, system)
        low, high = values[loaded].min(), values[loaded].max()
        wide = name != "arrival" and high > 30 * low > 0
        scale = ScalarMappable((LogNorm if wide else Normalize)(low, high), colormaps[colours])
        label = "net impulse" if name == "impulse" else name
        figure.colorbar(scale, ax=column, location="bottom", label=f"{label} [{unit}]", shrink=0.9)
        shown = np.ma.masked_array(values, ~loaded)
        _draw(column, views, scale, shown)
    names, tints = zip(*_STATES, strict=True)
    scale = ScalarMappable(Normalize(-0.5, 2.5), ListedColormap(tints))
    figure.colorbar(scale, ax=axes[:, 3], location="bottom", shrink=0.9).set_ticks([0, 1, 2], labels=names)
    _draw(axes[:, 3], views, scale, np.ma.masked_array(loaded * (1 + (loads.states == State.LIT))))
    axes[0, 0].set_title("From the side of the source", loc="left")
    axes[1, 0].set_title("From behind", loc="left")
    file = io.BytesIO()
    metadata = {"Creator": SIGNATURE, "Date": None} if suffix == ".svg" else {"Software": SIGNATURE}
    figure.savefig(file, format=suffix[1:], dpi=110, metadata=metadata)
    return file.getvalue()


def _draw(
    column: Iterable["Axes"], views: list[tuple[Ints, Floats]], scale: "ScalarMappable", values: Floats
) -> None:
    for axis, (faces, light) in zip(column, views, strict=True):
        shown = values[faces]
        colours = scale.to_rgba(shown)
        # Only unloaded faces are shaded, so that a colour always means its value.
        bare = np.ma.getmaskarray(shown)
        colours[bare] = 1.0
        colours[bare, :3] = (0.65 + 0.25 * light[bare])[:, None]
        crease = np.maximum(*(np.abs(light - np.roll(light, 1, along)) for along in (0, 1))) > 0.1
        colours[faces < 0] = 1.0
        colours[crease, :3] *= 0.5
        axis.imshow(colours, origin="lower")
        axis.set_axis_off()


def _views(facets: Facets, towards_source: Floats, up: Floats) -> list[tuple[Ints, Floats]]:
    """For each view, the face at every pixel or -1, and how squarely it is seen."""
    level = towards_source - (towards_source @ up) * up
    level = level / lengths(level) if lengths(level) > 1e-6 * lengths(towards_source) else np.roll(up, 1)
    height = -0.45 if towards_source @ up < -0.7 * lengths(towards_source) else 0.45
    low, high = facets.bounds
    box = (np.indices((2, 2, 2)).reshape(3, -1).T - 0.5) * (high - low)
    origins, directions = [], []
    for sense in (1, -1):
        eye = sense * (level + 0.55 * np.cross(up, level)) + height * up
        eye /= lengths(eye)
        right = np.cross(up, eye) / lengths(np.cross(up, eye))
        frame = np.array([np.cross(eye, right), right])
        ticks = np.linspace(-1.02, 1.02, _PIXELS) * np.abs(box @ frame.T).max()
        pixels = np.stack(np.meshgrid(ticks, ticks, indexing="ij"), axis=-1).reshape(-1, 2) @ frame
        origins.append((low + high) / 2 + facets.size * eye + pixels)
        directions.append(np.broadcast_to(-eye, pixels.shape))
    faces = first_faces(facets, np.concatenate(origins), np.concatenate(directions)).reshape(
        2, _PIXELS, _PIXELS
    )
    return [
        (seen, np.where(seen < 0, -1.0, np.abs(facets.normals[seen] @ rays[0])))
        for seen, rays in zip(faces, directions, strict=True)
    ]
