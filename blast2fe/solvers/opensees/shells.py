"""Shell sections: elastic, or layered with sheets of bars."""

import math
from itertools import groupby

from blast2fe.errors import InputError
from blast2fe.model import Concrete, RebarLayer, Shell
from blast2fe.solvers.opensees.materials import Library, concrete_fibre, continuum, uniaxial, yields

SLICES = 10
FILM = 1e-5
# Struts in four directions, each of this share of the modulus, are isotropic with Poisson's ratio 1/3.
STRUT_MODULUS = 0.75
STRUT_NOTE = (
    "Shell concrete is a lattice of struts at 0, 45, 90 and 135 degrees that crack and crush. Uncracked, it "
    "is isotropic with Poisson's ratio 1/3. It cannot fail in shear across its thickness, or erode."
)


def shell_section(library: Library, shell: Shell, element_size: float) -> int:
    """Define a shell's section and return its tag."""
    material, length = library.deformable(shell.material), library.units.size("length")
    if not shell.rebar and not yields(material):
        elastic = library.stress(material.modulus), float(material.poisson), shell.thickness / length
        return library.define("section", "ElasticMembranePlateSection", *elastic, 0.0)
    library.notes.append("Shells follow small-displacement theory, with no P-delta effect.")
    if isinstance(material, Concrete):
        square, diagonal = _struts(library, material, element_size)
        # Both nets are centred on the slice, so that both have its lever arm.
        sandwich = [(diagonal, 0.25), (square, 0.5), (diagonal, 0.25)]
    else:
        sandwich = [(continuum(library, material, element_size), 1.0)]
    steels = {
        s: uniaxial(library, s, element_size) for s in dict.fromkeys(bars.steel for bars in shell.rebar)
    }
    sheets = {
        (steel, direction): library.define("nDMaterial", "PlateRebar", steels[steel], 90.0 * (direction - 1))
        for steel, direction in dict.fromkeys((bars.steel, bars.direction) for bars in shell.rebar)
    }
    layers: list[tuple[int, float]] = []
    for bars, thickness in shell_slices(shell):
        for tag, share in [(sheets[bars.steel, bars.direction], 1.0)] if bars else sandwich:
            merged = layers.pop()[1] if share < 1 and layers and layers[-1][0] == tag else 0.0
            layers.append((tag, merged + share * thickness / length))
    if isinstance(material, Concrete):
        # The shell takes its drilling stiffness from its layers before the struts have any.
        film = library.define("nDMaterial", "ElasticIsotropic", library.stress(material.modulus), 0.0)
        layers.insert(len(layers) // 2, (film, FILM * shell.thickness / length))
    return library.define("section", "LayeredShell", len(layers), *(item for row in layers for item in row))


def shell_slices(shell: Shell) -> list[tuple[RebarLayer | None, float]]:
    """The stack from the negative face up: bars as sheets of their own area, and None between them."""
    stack: list[tuple[RebarLayer | None, float]] = []
    level = -shell.thickness / 2

    def fill(top: float) -> float:
        if (gap := top - level) < 1e-6 * shell.thickness:
            return level
        count = math.ceil(SLICES * gap / shell.thickness - 1e-6)
        stack.extend([(None, gap / count)] * count)
        return top

    for offset, group in groupby(sorted(shell.rebar, key=lambda bars: bars.offset), lambda bars: bars.offset):
        sheets = [(bars, bars.bar_area / bars.spacing) for bars in group]
        depth = sum(thickness for _, thickness in sheets)
        level = fill(offset - depth / 2) + depth
        stack += sheets
    if level > shell.thickness / 2 * (1 + 1e-6):
        raise InputError("a shell's bars lie outside its thickness; give it more cover")
    fill(shell.thickness / 2)
    return stack


def _struts(library: Library, concrete: Concrete, element_size: float) -> tuple[int, int]:
    """The square and the diagonal net. Each fills half of a slice, and so carries twice the stress.

    Newton's method converges on these uniaxial laws, where it stalls on OpenSees's damage models.
    """
    library.notes.append(STRUT_NOTE)
    strut = concrete_fibre(library, concrete, element_size, STRUT_MODULUS)
    tags = []
    for angle in (0.0, math.pi / 4):
        net = library.define("nDMaterial", "SmearedSteelDoubleLayer", strut, strut, 2.0, 2.0, angle)
        tags.append(
            library.define("nDMaterial", "PlateFromPlaneStress", net, library.stress(concrete.shear_modulus))
        )
    return tags[0], tags[1]
