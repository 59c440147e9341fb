"""The public reader, and the way from its mesh to the skin."""

import subprocess
import sys

import pytest

from blast2fe import InputError
from blast2fe.readers import read_mesh
from tests.workflow.apply.meshes import block, wall, write_inp, write_k


def test_the_skin_is_the_shells_and_then_the_outer_faces_of_solids(tmp_path):
    mesh = read_mesh(str(write_k(tmp_path / "a.k", block() + wall(-3.0), parts=[1] * 8 + [2] * 4)))
    skin = mesh.skin()
    assert repr(mesh) == "<UserMesh: lsdyna, 36 nodes, 12 elements>"
    assert skin.is_solid.tolist() == [False] * 4 + [True] * 24
    assert skin.part_ids.tolist() == [2] * 4 + [1] * 24
    assert skin.element_ids[:4].tolist() == [23, 25, 27, 29]
    assert (skin.points[skin.corners[:4], 1] == -3).all()
    assert [len(mesh.skin(ignore)) for ignore in (1, "2", [1], [])] == [4, 24, 4, 28]
    with pytest.raises(InputError, match="no face is left"):
        mesh.skin([1, 2])
    with pytest.raises(InputError, match="there is no part 'air'"):
        mesh.skin("air")


def test_notices_come_most_serious_first(tmp_path):
    extra = "*ELEMENT, TYPE=MASS\n1, 101\n*NSET, NSET=A\n5\n*ELEMENT, TYPE=CAX3\n2, 101, 104, 107\n"
    mesh = read_mesh(write_inp(tmp_path / "a.inp", wall(), extra=extra))
    assert mesh.notices[0].code == "elements-skipped" and set(mesh.notices) == set(mesh.warnings)


def test_files_to_skip_may_be_text(tmp_path):
    model, load = write_k(tmp_path / "a.k", wall(), extra="*INCLUDE\nload.k\n"), str(tmp_path / "load.k")
    assert read_mesh(model, [load]).files == read_mesh(model, load).files == [model]


def test_a_path_must_be_a_name():
    with pytest.raises(InputError, match="names of files"):
        read_mesh(None)


READ = """
import sys
from blast2fe import compiled
from blast2fe.readers import numbers, read_mesh
numbers.KERNEL_BYTES = 0
if sys.argv[2] == "unchecked":
    compiled.CHECKED_RELEASES = ()
total = read_mesh(sys.argv[1]).points.sum()
import numba
print(total, "numba.np.arraymath" in sys.modules, numba.version_info.short in compiled.CHECKED_RELEASES)
"""


def test_the_cached_kernel_skips_the_compiler_only_on_a_checked_numba(tmp_path):
    model = write_k(tmp_path / "a.k", wall())
    _, cached, unchecked = (
        subprocess.check_output([sys.executable, "-c", READ, model, how], text=True).split()
        for how in ("fill the cache", "cached", "unchecked")
    )
    assert cached in (["9.0", "False", "True"], ["9.0", "True", "False"])
    assert unchecked == ["9.0", "True", "False"]
