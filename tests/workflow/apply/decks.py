"""The loads in an include file, read from its text alone."""

from dataclasses import dataclass

import numpy as np

from blast2fe.api.apply import apply
from blast2fe.curves import Curve
from blast2fe.units import unit_system
from tests.workflow.apply.meshes import numbered, write_k


@dataclass
class Segment:
    """In SI. `push` is the area times the direction in which a positive pressure acts."""

    nodes: tuple
    centre: np.ndarray
    push: np.ndarray
    curve: Curve

    @property
    def direction(self):
        return self.push / np.linalg.norm(self.push)


def keyword_blocks(path):
    blocks = []
    for line in path.read_text().splitlines():
        if line.startswith(("$", "**")):
            continue
        if line.startswith("*"):
            blocks.append((line, []))
        else:
            blocks[-1][1].append(line)
    return blocks


def fields(line, width):
    return [float(line[at : at + width]) for at in range(0, len(line), width)]


def read_segments(path, nodes, units="m-kg-s"):
    system, curves, segments = unit_system(units), {}, []
    for keyword, lines in keyword_blocks(path):
        width = 20 if keyword.endswith("+") else 10
        if keyword.startswith("*DEFINE_CURVE"):
            curves[int(lines[0][:width])] = np.array([fields(line, 20) for line in lines[1:]]).T
        for line in lines if keyword.startswith("*LOAD_SEGMENT") else ():
            curve, scale, delay, *ids = fields(line, width)
            time, value = curves[curve]
            assert (np.diff(time) > 0).all() and not value[-2:].any()
            a, b, c, d = (nodes[number] for number in ids)
            history = Curve((time + delay) * system.time, value * scale * system.size("pressure"))
            centre = np.mean([nodes[number] for number in set(ids)], axis=0)
            segments.append(Segment(tuple(sorted(set(ids))), centre, -np.cross(c - a, d - b) / 2, history))
    return segments


def read_dloads(path):
    """Each row's element, label and history, in the deck's units."""
    amplitudes, rows = {}, []
    for keyword, lines in keyword_blocks(path):
        name = keyword.split("=")[-1]
        if keyword.startswith("*AMPLITUDE"):
            assert all(line.count(",") == 7 and len(line) <= 132 for line in lines)
            amplitudes[name] = np.array([line.split(",") for line in lines], float).reshape(-1, 2).T
            assert (np.diff(amplitudes[name][0]) > 0).all()
        else:
            time, value = amplitudes[name]
            for element, label, scale in (line.split(", ") for line in lines):
                rows.append((element, label, Curve(time, value * float(scale))))
    return rows


def load(folder, elements, parts=None, extra="", **options):
    """Load shells and solids through LS-DYNA's format; give the findings and the segments."""
    options = {"units": "m-kg-s", **options}
    if "direction" not in options:
        options = {"charge": 100.0, "at": (0, -15, 0), **options}
    scale = 1 / unit_system(options["units"]).length
    model = write_k(folder / "model.k", elements, scale, extra, parts)
    options["parts"] = options.pop("only", None)
    found = apply(model, folder / "blast.k", **options)
    return found, read_segments(folder / "blast.k", numbered(elements)[0], options["units"])


def momentum(segments):
    return sum(segment.push * segment.curve.impulse for segment in segments)
