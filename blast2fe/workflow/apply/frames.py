"""The files of a time series for ParaView: a collection, and a folder of frames beside it."""

import re
from collections.abc import Iterable
from pathlib import Path

from blast2fe.checksum import check_replaceable
from blast2fe.errors import InputError
from blast2fe.loads.faces.sampling import LoadPlayer, frame_times
from blast2fe.solvers.include.job import Content, IncludeJob
from blast2fe.solvers.include.vtu import FrameWriter, collection


def earlier_frames(path: Path) -> list[Path]:
    """The frames that are already beside the collection `path`, all of which a new series replaces."""
    folder = _folder(path)
    try:
        if folder.is_symlink() or (folder.exists() and not folder.is_dir()):
            raise InputError(f"{folder}: the frames need a folder of this name; move it away or rename --vtu")
        return sorted(each for each in folder.glob("*") if re.fullmatch(r"frame-\d+\.vtu", each.name))
    except OSError as error:
        raise InputError(f"{folder}: cannot be written ({error.strerror}); choose another place") from None


def series_files(path: Path, job: IncludeJob, count: int) -> dict[Path, Content]:
    """The collection and its frames. Each frame is worked out only as it is written."""
    times, player, writer = frame_times(job.loads, count).tolist(), LoadPlayer(job.loads), FrameWriter(job)
    paths = [_folder(path) / f"frame-{number:04}.vtu" for number in range(len(times))]

    def frame(time: float) -> Content:
        yield from writer.frame(time, *player.at(time))

    names = [each.relative_to(path.parent).as_posix() for each in paths]
    return {path: collection(job, times, names), **dict(zip(paths, map(frame, times), strict=True))}


def remove_stale(frames: Iterable[Path]) -> None:
    """Delete the frames that a longer series left, which ParaView would play after the new ones."""
    for path in frames:
        check_replaceable(path)
        try:
            path.unlink(missing_ok=True)
        except OSError as error:
            raise InputError(
                f"{path}: is an earlier run's, and cannot be removed ({error.strerror})"
            ) from None


def _folder(path: Path) -> Path:
    return path.with_name(f"{path.stem}-frames")
