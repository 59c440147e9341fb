"""A solver as another package would write it. Its model is a rigid body of one tonne."""

import numpy as np

from blast2fe import Curve, Include, IncludeFormat, Installation, Solver, SolverResults

MASS = 1000.0


def text(*words):
    return " ".join(map(str, words)) + "\n"


def rows(path):
    return [line.split() for line in path.read_text().splitlines() if not line.startswith("//")]


def points(curve, units):
    return np.ravel([curve.time / units.time, units.from_si(curve.pressure, "pressure")], "F")


class Toy(Solver):
    name = "toy"
    abilities = frozenset({"deck", "run", "include"})
    main_file = "main.toy"
    batch_command = 'touch "ran-on-$cores"'
    installation = Installation("it needs only a shell", programs=("sh",))
    include_format = IncludeFormat(suffixes=(".toy",), comment="//")
    sign = 1

    def write_deck(self, model, options, folder):
        lines, units = [options.header("//") + "\n"], options.units
        for load in model.pressures:
            area = model.mesh.surfaces[load.surface].area_vectors(model.mesh.points).sum(axis=0)
            lines.append(text(load.surface, *-self.sign * area / units.length**2, *points(load.curve, units)))
        (folder / self.main_file).write_text("".join(lines))
        return []

    def read_deck(self, folder, units, phase):
        impulses = {}
        for surface, *words in rows(folder / self.main_file):
            numbers = np.array(words, float)
            curve = Curve(numbers[3::2] * units.time, units.to_si(numbers[4::2], "pressure"))
            impulses[surface] = numbers[:3] * units.length**2 * getattr(curve, phase)
        return impulses

    def run(self, folder, units, progress=None):
        velocity = sum(self.read_deck(folder, units, "impulse").values()) / MASS
        time = np.array([0.0, 1.0])
        return SolverResults(time, displacement={"body": np.outer(time, velocity)}, seconds=0.5)

    def write_include(self, job):
        include = Include([f"Add the line READ {job.included_as(job.output)}"])
        lines = [job.header("//", include) + "\n"]
        for face in job.faces():
            lines.append(text(*face.nodes[:: self.sign], *points(face.curve, job.options.units)))
        include.curves, include.files[job.output] = len(lines) - 1, map(str.encode, lines)
        return include

    def read_include(self, paths, mesh):
        found = rows(paths[0])
        segments = mesh.segments([list(map(int, row[:4])) for row in found])
        return mesh.pressures(segments, [list(map(float, row[4:])) for row in found])
