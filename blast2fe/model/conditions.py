"""Supports, discrete elements and loads.

Degrees of freedom are 1 to 3 along x, y and z, and 4 to 6 about them.
"""

from dataclasses import dataclass

from blast2fe.arrays import Floats, Ints
from blast2fe.curves import Curve
from blast2fe.model.sections import Vector

# In place of a spring's first node: the fixed ground.
GROUND = -1


@dataclass(frozen=True)
class Support:
    """A support that holds a node set still.

    Parameters
    ----------
    node_set : str
        A name given to `Mesh.add_node_set`.
    dofs : tuple of int
        What is held: 1 to 3 along x, y and z, and 4 to 6 about them. All six by default, which clamps a
        shell. Rotations are ignored at nodes that have none.

    Examples
    --------
    >>> from blast2fe import Support
    >>> clamped, pinned = Support("base"), Support("top", dofs=(1, 2, 3))
    """

    node_set: str
    dofs: tuple[int, ...] = (1, 2, 3, 4, 5, 6)


@dataclass(frozen=True, eq=False)
class Springs:
    """Identical springs, each with a dashpot in parallel, acting in one global degree of freedom.

    The stretch is the second node's motion less the first's, and tension is positive. `law` is a
    nonlinear elastic table of (stretch, force) rows that replaces `stiffness`.
    """

    name: str
    nodes: Ints  # (n, 2)
    dof: int
    stiffness: float
    damping: float = 0.0
    law: Floats | None = None


@dataclass(frozen=True)
class PointMass:
    node: int
    mass: float
    inertia: Vector = (0.0, 0.0, 0.0)


@dataclass(frozen=True)
class RigidLink:
    """A node set that moves with one node as a rigid body."""

    node: int
    node_set: str


@dataclass(frozen=True)
class Absorbing:
    """A solid surface, normal to a global axis, that lets waves leave.

    It is held along its normal while the static loads go on, and then keeps those reactions.
    """

    surface: str


@dataclass(frozen=True)
class Contact:
    """Parts that may strike each other."""

    parts: tuple[str, ...]
    friction: float = 0.3


@dataclass(frozen=True)
class InitialVelocity:
    part: str
    velocity: Vector


@dataclass(frozen=True)
class Pressure:
    """A pressure history, uniform over a surface and normal to each of its faces.

    Parameters
    ----------
    surface : str
        A name given to `Mesh.add_surface`, which also sets the way that a positive pressure pushes.
    curve : Curve
        Overpressure (Pa) against time (s). A negative value is suction.

    Examples
    --------
    >>> from blast2fe import Curve, Pressure
    >>> load = Pressure("front", Curve.triangle(peak=50e3, duration=0.01))
    """

    surface: str
    curve: Curve


@dataclass(frozen=True)
class Force:
    """A force history that acts in full on every node of a set.

    Parameters
    ----------
    node_set : str
        A name given to `Mesh.add_node_set`.
    direction : (x, y, z)
        The factors on the curve along each axis. They are not normalised.
    curve : Curve
        Force (N) on each node against time (s).

    Examples
    --------
    >>> from blast2fe import Curve, Force
    >>> load = Force("tip", (0, 0, -1), Curve.triangle(peak=2e3, duration=0.01))
    """

    node_set: str
    direction: Vector
    curve: Curve


@dataclass(frozen=True)
class StaticPressure:
    """A constant pressure, uniform over a surface and normal to each of its faces.

    Parameters
    ----------
    surface : str
        A name given to `Mesh.add_surface`, which also sets the way that a positive pressure pushes.
    pressure : float
        In Pa.

    Examples
    --------
    >>> from blast2fe import StaticPressure
    >>> snow = StaticPressure("roof", 1.5e3)
    """

    surface: str
    pressure: float


@dataclass(frozen=True)
class StaticForce:
    """A constant force (N) that acts in full on every node of a set."""

    node_set: str
    force: Vector
