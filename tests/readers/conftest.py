import pytest

from blast2fe.readers import lines, numbers


@pytest.fixture(params=["python", "kernel"])
def both_parsers(request, monkeypatch):
    """Run a test again the way that large files are read."""
    if request.param == "kernel":
        monkeypatch.setattr(numbers, "KERNEL_BYTES", 0)
        monkeypatch.setattr(lines, "MAPPED_BYTES", 0)
