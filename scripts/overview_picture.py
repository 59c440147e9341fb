"""Draw the README's picture: a building coloured by peak pressure, beside its curves."""

import sys
from pathlib import Path

from blast2fe import read_case
from blast2fe.findings import Line, Plot
from blast2fe.report.drawings import load_map_figure, sketch_of
from blast2fe.report.figures import draw_plot, image_bytes, style
from blast2fe.resources import EXAMPLES
from blast2fe.workflow import cases

case = read_case(EXAMPLES / "ufc-2a-11.toml", {"building.strips": 6})
loads = cases.loads(case)
model = cases.models(case, loads)["inward"]
curves = {name: loads.surfaces[name].curve for name in ("front", "roof", "rear", "roof_inside")}
lines = [Line(name, curve.time, curve.pressure) for name, curve in curves.items()]
with style():
    figure = load_map_figure(model, sketch_of(model), "peak", "si")
    scale, front, behind = figure.axes
    behind.remove()
    front.set(title="", position=(0.0, 0.02, 0.42, 0.96))
    scale.set_position((0.42, 0.14, 0.014, 0.78))
    plot = Plot("", ("time", "time"), ("pressure", "pressure"), lines)
    draw_plot(figure.add_axes((0.57, 0.14, 0.41, 0.78)), plot, "si")
    Path(sys.argv[1]).write_bytes(image_bytes(figure, "png"))
