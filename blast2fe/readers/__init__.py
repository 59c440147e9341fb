"""Readers of users' meshes, which keep the user's own ids and names."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path

from blast2fe.errors import InputError
from blast2fe.readers.lines import MissingError, ReadState, is_file
from blast2fe.readers.usermesh import ElementBlock, Group, SegmentSet, Surface, UsedIds, UserMesh

__all__ = ["ElementBlock", "Group", "SegmentSet", "Surface", "UsedIds", "UserMesh", "read_mesh"]


def read_mesh(path: Path | str, skip: Sequence[Path | str] = ()) -> UserMesh:
    r"""Read an LS-DYNA, Abaqus, CalculiX, gmsh or Nastran model, or a mesh such as OBJ, STL or VTK.

    Parameters
    ----------
    path : str or Path
        The model's main file. Its includes are followed. The format is told by content, and then by suffix.
    skip : sequence of str or Path
        Included files to pass over, even if they are missing, such as a load about to be written again.

    Returns
    -------
    UserMesh
        The shells and solids with their own ids, parts and sets. Coordinates stay in the file's units, which
        need not be SI. Its `notices` say what was not read, and its `skin` gives the faces to load.

    Raises
    ------
    InputError
        If the file is missing or damaged, or holds no shells or solids. The message gives the file and line.

    Examples
    --------
    >>> import tempfile
    >>> from pathlib import Path
    >>> from blast2fe import read_mesh
    >>> nodes = ["*NODE", "11,0,0,0", "12,1000,0,0", "13,0,0,1000"]
    >>> lines = ["*KEYWORD", *nodes, "*ELEMENT_SHELL", "7,1,11,12,13,13", "*END"]
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = Path(folder, "panel.k").write_text("\n".join(lines))
    ...     mesh = read_mesh(f"{folder}/panel.k")
    >>> mesh.format, mesh.node_ids.tolist(), mesh.blocks[0].shape
    ('lsdyna', [11, 12, 13], 'tri3')
    >>> skin = mesh.skin()
    >>> skin.corners.tolist(), skin.element_ids.tolist(), skin.is_solid.tolist()
    ([[0, 1, 2, 2]], [7], [False])
    """
    # Imported here, so that code which needs only the classes does not load every reader.
    from blast2fe.readers.formats import reader_for

    skipped = [skip] if isinstance(skip, str | PathLike) else skip
    try:
        path, paths = Path(path), [Path(each) for each in skipped]
    except TypeError:
        raise InputError("read_mesh takes the names of files, as text or as Path") from None
    if not is_file(path):
        raise InputError(f"{path}: there is no such file; check the path")
    reading = ReadState(paths)
    try:
        return reader_for(path)(path, reading)
    except MissingError as error:
        signs = [str(notice) for notice in reading.warnings if notice.code == "mesh-truncated"]
        raise InputError(". ".join([str(error), *signs[:1]])) from None
    except MemoryError:
        raise InputError(
            f"{path}: needs more memory than there is; give a file that holds only the parts to load"
        ) from None
