"""The impulses of an Abaqus deck."""

from blast2fe.solvers.inp.readback import impulses

__all__ = ["impulses"]
