"""Which axis of a mesh points up, where its format or its exporter says."""

from blast2fe.notices import Notice
from blast2fe.readers.usermesh import UserMesh


def note_y_up(mesh: UserMesh, reason: str) -> None:
    mesh.setup.up = "y"
    mesh.warnings.append(Notice("mesh-y-up", f"{mesh.files[0].name} {reason}; if so, it needs --up y."))


def with_up_notices(mesh: UserMesh, up: str) -> list[Notice]:
    """The mesh's notices, once it is known that `up` is the vertical axis."""
    kept = [notice for notice in mesh.warnings if notice.code != "mesh-y-up"]
    if mesh.setup.up in (None, up):
        return kept
    text = f"{mesh.files[0].name} seems to have {mesh.setup.up} upwards, but --up is {up}."
    return [*kept, Notice("up-axis-differs", text)]
