"""Embree's C interface: the memory that it is given, its answers, and when it is not used."""

import subprocess
import sys

import numpy as np
import pytest
from pytest import approx

from blast2fe.loads.faces import embree, rays
from blast2fe.loads.faces.facets import Facets

checked = pytest.mark.skipif(embree.installed_build() not in embree.CHECKED_BUILDS, reason="unchecked build")

# Traces two rays at a square, with the packet's memory ending at a page that cannot be written.
GUARDED = """
import ctypes, mmap
from unittest.mock import patch
import numpy as np
from blast2fe.loads.faces import embree

def guarded(count, dtype):
    page = mmap.PAGESIZE
    memory = np.frombuffer(mmap.mmap(-1, 2 * page), np.uint8)
    assert ctypes.CDLL(None).mprotect(ctypes.c_void_p(memory.ctypes.data + page), page, mmap.PROT_READ) == 0
    return memory[:page].view(dtype)[-count:]

square = np.float32([[-1, -1, 0], [1, -1, 0], [1, 1, 0], [-1, 1, 0]])
tracer = embree.direct_tracer(square, np.array([[0, 1, 2, 3]]))
rays = np.float32([[0, 0.5, -1], [5, 0, -1]]), np.float32([[0, 0, 1]] * 2), np.float32([9, 9])
with patch.object(np, "zeros", guarded):
    print(*tracer.blocked(*rays), *tracer.first(*rays)[0])
"""


@checked
def test_embree_writes_only_within_its_packet():
    ran = subprocess.run([sys.executable, "-c", GUARDED], capture_output=True, text=True, check=False)
    assert (ran.returncode, ran.stdout.strip()) == (0, "True False 0 -1"), ran.stderr


def trace():
    """Random rays among random triangles and flat quadrilaterals."""
    random = np.random.default_rng(0)
    a, b, c = random.uniform(-1, 1, (3, 40, 3))
    corners = np.arange(160).reshape(4, 40).T.copy()
    corners[::2, 3] = corners[::2, 2]
    scene = rays.RayScene(Facets(np.vstack([a, b, c, a + c - b]), corners, np.ones(40, bool)))
    origins, directions = random.normal(size=(2, 1001, 3))
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    return scene.blocked(origins, directions, 2.0), *scene.first(origins, directions, 2.0)


@checked
def test_the_c_interface_agrees_with_the_wrapper(monkeypatch):
    blocked, met, distances = trace()
    monkeypatch.setattr(rays, "DIRECT_FROM", 0)
    monkeypatch.setattr(rays, "_wrapped_scene", lambda *_: pytest.fail("the wrapper was used"))
    direct = trace()
    assert 100 < blocked.sum() < 900
    assert (direct[0] == blocked).all() and (direct[1] == met).all()
    assert direct[2] == approx(distances, abs=1e-4)


@pytest.mark.parametrize("version", ["2.17.7", "4.4.1", None])
def test_an_unchecked_release_falls_back_on_the_wrapper(monkeypatch, version):
    def installed(name):
        if version is None:
            raise embree.metadata.PackageNotFoundError(name)
        return version

    expected = trace()
    monkeypatch.setattr(rays, "DIRECT_FROM", 0)
    monkeypatch.setattr(embree.metadata, "version", installed)
    monkeypatch.setattr(embree.ctypes, "CDLL", lambda *_: pytest.fail("the library was opened"))
    assert all(map(np.array_equal, trace(), expected))
