"""Which axis of a mesh points up, where its format or its exporter says."""

from blast2fe.notices import Notice
from blast2fe.readers.usermesh import UserMesh


def note_y_up(mesh: UserMesh, reason: str) -> None:
    mesh.setup.up = "y"
    mesh.warnings.append(Notice("mesh-y-up", f"{mesh.files[0].name} {reason}; if so, it needs --up y."))


def note_exporter(mesh: UserMesh, reason: str) -> None:
    """For a program whose axes are an option. Standing on z = 0 counts for z, unless y = 0 is a base too."""
    (_, low, base), high = mesh.points.min(axis=0), mesh.points[:, 1].max()
    # A footing may reach below the ground, and a floor stand a little above it.
    if base != 0 or -0.45 * (high - low) <= low <= 0.1 * (high - low):
        note_y_up(mesh, reason)
    else:
        text = f"{mesh.files[0].name} {reason}, but stands on z = 0. If y is up, it needs --up y."
        mesh.warnings.append(Notice("up-axis-unsure", text))


def with_up_notices(mesh: UserMesh, up: str) -> list[Notice]:
    """The mesh's notices, once it is known that `up` is the vertical axis."""
    settled = ("mesh-y-up", "up-axis-unsure") if up == "y" else ("mesh-y-up",)
    kept = [notice for notice in mesh.warnings if notice.code not in settled]
    if mesh.setup.up in (None, up):
        return kept
    text = f"{mesh.files[0].name} seems to have {mesh.setup.up} upwards, but --up is {up}."
    return [*kept, Notice("up-axis-differs", text)]
