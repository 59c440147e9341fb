"""Embree 4 through its C interface, for large meshes.

The embreex wrapper copies a mesh one number at a time, takes only triangles and keeps to one thread, which
makes `apply` take half as long again at a million faces. This calls the library that it ships, with whole
arrays of quadrilaterals and rays on every core. Any build that has not been checked uses the wrapper.
"""

import ctypes
import sys
import weakref
from ctypes import c_char_p, c_int, c_size_t, c_uint, c_void_p
from importlib import metadata
from pathlib import Path
from typing import Any

import numpy as np

from blast2fe.arrays import Bools, Floats, Ints
from blast2fe.compiled import cached_kernel
from blast2fe.loads.faces.rays import Tracer

# The layouts below are those of one build of Embree, and a wrong one would corrupt memory. Add a release of
# embreex here only once tests/loads/faces/test_embree.py passes with it.
CHECKED_BUILDS = (("linux", "4.4.0.post1"),)
# From rtcore_common.h, rtcore_buffer.h, rtcore_geometry.h and rtcore_scene.h.
_QUAD, _INDEX_BUFFER, _VERTEX_BUFFER, _UINT4, _FLOAT3, _ROBUST, _LOW_QUALITY = 1, 0, 1, 0x5004, 0x9003, 4, 0
_PACKET = 16
# Without AVX-512, Embree takes a packet's 12 rows for the start of an RTCRayHit16, and rewrites all 21 of
# that. A build with nested instances has more.
_ROWS = 40
_SIGNATURES: dict[str, tuple[Any, ...]] = {
    "rtcNewDevice": (c_void_p, c_char_p),
    "rtcNewScene": (c_void_p, c_void_p),
    "rtcSetSceneFlags": (None, c_void_p, c_int),
    "rtcSetSceneBuildQuality": (None, c_void_p, c_int),
    "rtcNewGeometry": (c_void_p, c_void_p, c_int),
    "rtcSetGeometryBuildQuality": (None, c_void_p, c_int),
    "rtcSetNewGeometryBuffer": (c_void_p, c_void_p, c_int, c_uint, c_int, c_size_t, c_size_t),
    "rtcCommitGeometry": (None, c_void_p),
    "rtcAttachGeometry": (c_uint, c_void_p, c_void_p),
    "rtcReleaseGeometry": (None, c_void_p),
    "rtcCommitScene": (None, c_void_p),
    "rtcGetDeviceError": (c_int, c_void_p),
    "rtcReleaseScene": (None, c_void_p),
    "rtcReleaseDevice": (None, c_void_p),
    "rtcIntersect1": (None, c_size_t, c_size_t, c_size_t),
    "rtcOccluded16": (None, c_size_t, c_size_t, c_size_t, c_size_t),
}


def direct_tracer(points: np.ndarray, corners: Ints) -> Tracer | None:
    """A tracer for these faces, or None if the library is unchecked or cannot build the scene."""
    embree = _library()
    if embree is None or not (device := embree.rtcNewDevice(None)):
        return None
    scene = embree.rtcNewScene(device)

    def trace(origins: np.ndarray, directions: np.ndarray, reaches: np.ndarray) -> Bools:
        return _occluded(
            embree.rtcOccluded16, scene, *map(np.ascontiguousarray, (origins.T, directions.T, reaches))
        )

    def first(origins: np.ndarray, directions: np.ndarray, reaches: np.ndarray) -> tuple[Ints, Floats]:
        return _nearest(
            embree.rtcIntersect1, scene, *map(np.ascontiguousarray, (origins.T, directions.T, reaches))
        )

    weakref.finalize(trace, embree.rtcReleaseDevice, device).atexit = False
    weakref.finalize(trace, embree.rtcReleaseScene, scene).atexit = False
    embree.rtcSetSceneFlags(scene, _ROBUST)
    embree.rtcSetSceneBuildQuality(scene, _LOW_QUALITY)
    geometry = embree.rtcNewGeometry(device, _QUAD)
    embree.rtcSetGeometryBuildQuality(geometry, _LOW_QUALITY)
    buffers = (_VERTEX_BUFFER, _FLOAT3, points), (_INDEX_BUFFER, _UINT4, corners.astype(np.int32, copy=False))
    for kind, layout, values in buffers:
        values = np.ascontiguousarray(values)
        if address := embree.rtcSetNewGeometryBuffer(
            geometry, kind, 0, layout, values[0].nbytes, len(values)
        ):
            ctypes.memmove(address, values.ctypes.data, values.nbytes)
    embree.rtcCommitGeometry(geometry)
    embree.rtcAttachGeometry(scene, geometry)
    embree.rtcReleaseGeometry(geometry)
    embree.rtcCommitScene(scene)
    return None if embree.rtcGetDeviceError(device) else Tracer(trace, first)


def installed_build() -> tuple[str, str]:
    """The platform, and the release of embreex, which is empty if it is not known."""
    try:
        return sys.platform, metadata.version("embreex")
    except metadata.PackageNotFoundError:
        return sys.platform, ""


def _library() -> ctypes.CDLL | None:
    """The Embree library that embreex ships, or None unless it is a checked build."""
    if installed_build() not in CHECKED_BUILDS:
        return None
    import embreex.rtcore_scene

    package = Path(embreex.rtcore_scene.__file__).parent
    for path in package.parent.glob("embreex.libs/*embree4*"):
        try:
            library = ctypes.CDLL(str(path))
            for name, (result, *arguments) in _SIGNATURES.items():
                function = getattr(library, name)
                function.restype, function.argtypes = result, arguments
        except (OSError, AttributeError):
            continue
        return library
    return None


def _aligned(count: int) -> np.ndarray:
    """Zeros that start on a multiple of 64 bytes."""
    space = np.zeros(count + _PACKET, np.float32)
    skip = -space.ctypes.data % 64 // 4
    return space[skip : skip + count]


def _occluded(occluded: Any, scene: int, *rays: np.ndarray) -> Bools:
    """Which rays are blocked. Packets of 16 are quickest when neighbours run nearly side by side."""
    # An RTCRay16 has rows for origin, near end, direction, time, far end, mask, id and flags. The last row
    # says which rays are valid.
    packet, blocked = _aligned(_ROWS * _PACKET).reshape(_ROWS, _PACKET), np.empty(len(rays[2]), np.bool_)
    packet.view(np.int32)[[9, -1]] = -1
    origins, directions, reaches = rays
    addresses = packet[-1].ctypes.data, scene, packet.ctypes.data
    _trace_packets(occluded, addresses, packet, origins, directions, reaches, blocked)
    return blocked


def _nearest(intersect: Any, scene: int, *rays: np.ndarray) -> tuple[Ints, Floats]:
    """The face that each ray meets first, or -1, and its distance."""
    # An RTCRayHit is one lane of a packet, and then the hit's normal, u, v, face and geometry.
    ray, (origins, directions, reaches) = _aligned(_ROWS), rays
    met, distances = np.empty(len(reaches), np.int64), np.empty(len(reaches))
    addresses, views = (scene, ray.ctypes.data), (ray, ray.view(np.int32))
    _trace_singly(intersect, addresses, views, origins, directions, reaches, met, distances)
    return met, distances


@cached_kernel
def _trace_packets(
    occluded: Any,
    addresses: tuple[int, int, int],
    packet: np.ndarray,
    origins: np.ndarray,
    directions: np.ndarray,
    reaches: np.ndarray,
    blocked: Bools,
) -> None:
    for start in range(0, len(reaches), _PACKET):
        for lane in range(_PACKET):
            row = min(start + lane, len(reaches) - 1)
            for axis in range(3):
                packet[axis, lane] = origins[axis, row]
                packet[4 + axis, lane] = directions[axis, row]
            packet[8, lane] = reaches[row]
        occluded(addresses[0], addresses[1], addresses[2], 0)
        for lane in range(min(_PACKET, len(reaches) - start)):
            blocked[start + lane] = packet[8, lane] < 0


@cached_kernel
def _trace_singly(
    intersect: Any,
    addresses: tuple[int, int],
    views: tuple[np.ndarray, np.ndarray],
    origins: np.ndarray,
    directions: np.ndarray,
    reaches: np.ndarray,
    met: Ints,
    distances: Floats,
) -> None:
    ray, words = views
    for row in range(len(reaches)):
        for axis in range(3):
            ray[axis] = origins[axis, row]
            ray[4 + axis] = directions[axis, row]
        ray[8] = reaches[row]
        words[9] = words[17] = words[18] = -1
        intersect(addresses[0], addresses[1], 0)
        met[row], distances[row] = words[17], ray[8]
