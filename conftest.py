import pytest

from blast2fe.loads.methods import METHODS
from blast2fe.solvers.table import SOLVERS


@pytest.fixture(autouse=True)
def isolated_doctests(request):
    """A doctest runs in an empty folder, and what it registers is forgotten."""
    if isinstance(request.node, pytest.DoctestItem):
        monkeypatch = request.getfixturevalue("monkeypatch")
        monkeypatch.chdir(request.getfixturevalue("tmp_path"))
        for table in (METHODS, SOLVERS):
            monkeypatch.setattr(table, "_entries", dict(table._entries))
