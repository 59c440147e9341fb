"""The memory that Embree's C interface is given."""

import subprocess
import sys

import pytest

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
trace = embree.direct_tracer(square, np.array([[0, 1, 2, 3]])).blocked
with patch.object(embree, "_occluded", embree._occluded.py_func), patch.object(np, "zeros", guarded):
    print(*trace(np.float32([[0, 0.5, -1], [5, 0, -1]]), np.float32([[0, 0, 1]] * 2), np.float32([9, 9])))
"""


@pytest.mark.skipif(sys.platform == "win32", reason="needs mprotect")
def test_embree_writes_only_within_its_packet():
    ran = subprocess.run([sys.executable, "-c", GUARDED], capture_output=True, text=True, check=False)
    assert (ran.returncode, ran.stdout.strip()) == (0, "True False"), ran.stderr
