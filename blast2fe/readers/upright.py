"""Which axis of a mesh points up, where its format or its exporter says."""

from blast2fe.notices import Notice
from blast2fe.readers.usermesh import UserMesh


def note_y_up(mesh: UserMesh, reason: str) -> None:
    mesh.setup.up = "y"
    mesh.warnings.append(Notice("mesh-y-up", f"{mesh.files[0].name} {reason}; if so, it needs --up y."))


def up_notices(mesh: UserMesh, up: str) -> list[Notice]:
    """A notice if `up` is not the axis that the file seems to have upwards."""
    if mesh.setup.up in (None, up):
        return []
    text = f"{mesh.files[0].name} seems to have {mesh.setup.up} upwards, but --up is {up}."
    return [Notice("up-axis-differs", text)]
