"""Importing and using blast2fe leaves the process, and the other libraries in it, as they were."""

import subprocess
import sys

from tests.workflow.apply.meshes import building, write_k

SCRIPT = """
import gc, importlib, locale, logging, os, pkgutil, random, signal, subprocess, sys, warnings
import matplotlib, numba, numpy as np

def state():
    return {
        "environment": dict(os.environ),
        "environment of a child": subprocess.check_output(
            [sys.executable, "-c", "import os; print(sorted(os.environ.items()))"]
        ),
        "blanked modules": [name for name, module in sys.modules.items() if module is None],
        "interpreter": (sys.path[:], sys.getrecursionlimit(), gc.isenabled(), gc.get_threshold(), sys.stdout),
        "folder": os.getcwd(),
        "locale": locale.setlocale(locale.LC_ALL),
        "signals": [signal.getsignal(number) for number in signal.Signals],
        "logging": (logging.root.level, logging.root.handlers[:]),
        "blanket warning filters": [
            each for each in warnings.filters if each[2].__module__ == "builtins" and not (each[1] or each[3])
        ],
        "random": (random.getstate(), np.random.get_state()[1].tolist(), np.random.get_state()[2]),
        "numpy": (np.geterr(), np.get_printoptions()),
        "numba": {name: value for name, value in vars(numba.config).items() if name.isupper()},
        "matplotlib": dict(dict.items(matplotlib.rcParams)),
    }

before = state()
import blast2fe
from blast2fe.readers import kernel, numbers, read_mesh
numbers.KERNEL_BYTES = 0
read_mesh("model.k")
for found in pkgutil.walk_packages(blast2fe.__path__, "blast2fe."):
    if not found.name.endswith("__main__"):
        importlib.import_module(found.name)
from blast2fe.loads.faces import rays
from blast2fe.meshing.grid import mesh_boxes
from blast2fe.model.box import Box
rays.DIRECT_FROM = 0
blast2fe.apply("model.k", "blast.k", units="m-kg-s", charge="100 kg", at="0,-15,0", ground=0, plot="a.png")
mesh_boxes({"plate": [Box((0, 0, 0), (1, 1, 0))]}, 0.5)
after = state()

from numba.np import arraymath
print([name for name in before if before[name] != after[name]], arraymath._HAVE_BLAS)
"""


def test_nothing_outside_the_package_changes(tmp_path):
    write_k(tmp_path / "model.k", building())
    done = subprocess.run([sys.executable, "-c", SCRIPT], cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout.strip() == "[] True", done.stderr
