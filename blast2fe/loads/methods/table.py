"""The table of load methods."""

from typing import get_args

from blast2fe.errors import InputError
from blast2fe.loads.methods.fortification import Fortification
from blast2fe.loads.methods.protocol import Blast, LoadMethod, MethodAbility
from blast2fe.loads.methods.sadovsky import Sadovsky
from blast2fe.loads.methods.ufc import Ufc
from blast2fe.registry import Registry

METHODS = Registry[LoadMethod]("load method", [Ufc(), Fortification(), Sadovsky()])
DEFAULT_METHOD = Ufc.name


def register_method(method: LoadMethod) -> None:
    """Add a load method for this process. Case files and commands then take its name like any other.

    A sweep's workers are new processes. For them, register it when your script or plugin is imported, and
    not under `if __name__ == "__main__"`.

    Parameters
    ----------
    method : LoadMethod
        An instance of a subclass of `LoadMethod`. It replaces any that was registered under its name
        before, but never a built-in one.

    Examples
    --------
    >>> from blast2fe import Curve, LoadMethod, LoadSet, SurfaceLoad, register_method, surface_loads
    >>> class Uniform(LoadMethod):
    ...     name, is_compared = "uniform", False
    ...
    ...     def loads(self, blast, target):
    ...         curve = Curve.triangle(1e7 * blast.charge / blast.standoff**3, 0.02)
    ...         return LoadSet(surfaces={name: SurfaceLoad(curve) for name in target.exposures})
    >>> register_method(Uniform())
    >>> blast = {"charge": "100 kg", "standoff": "20 m", "method": "uniform"}
    >>> building = {"length": "8 m", "width": "6 m", "height": "3 m"}
    >>> surface_loads({"blast": blast, "building": building}).surfaces["roof"].curve.peak
    125000.0
    """
    if LoadMethod not in type(method).__mro__:
        raise InputError(
            f"{method!r} is not an instance of a subclass of blast2fe.LoadMethod; give one that is"
        )
    if not isinstance(getattr(method, "name", None), str):
        raise InputError(f"the load method {type(method).__name__} has no name; give it one")
    known = get_args(MethodAbility)
    if unknown := sorted(set(method.abilities) - set(known)):
        raise InputError(f"{method.name}: {unknown[0]!r} is no ability; choose from {', '.join(known)}")
    METHODS.add(method)


def check_blast(method: LoadMethod, blast: Blast) -> None:
    """Raise `InputError` if the blast has a setting that the method would ignore."""
    if blast.burst != "surface" and "air_burst" not in method.abilities:
        raise InputError(f"the {method.name} method is for a surface burst; use {method_with('air_burst')}")
    if blast.crater_loss and "crater_loss" not in method.abilities:
        raise InputError(f"crater_loss belongs to {method_with('crater_loss')}; remove it")
    if blast.angle and "angle" not in method.abilities:
        raise InputError(
            f"the {method.name} method is for a head-on wave; remove angle or use {method_with('angle')}"
        )


def method_with(ability: MethodAbility) -> str:
    """The setting that chooses the first method with an ability, for an error message."""
    return f'method = "{next(method.name for method in METHODS if ability in method.abilities)}"'
