"""What `import blast2fe` offers: its reference, its types, and the examples that use nothing else."""

import ast
import inspect
import re
from pathlib import Path

import pytest

import blast2fe
from scripts import api_reference

ROOT = Path(__file__).parents[2]
NAMES = [name for name in blast2fe.__all__ if name != "__version__"]


def test_the_reference_is_current():
    assert api_reference.PAGE.read_text(encoding="utf-8") == api_reference.page(), "run scripts/generate"


def test_type_checkers_see_the_same_names():
    tree = ast.parse(Path(blast2fe.__file__).read_text())
    imports = [node for node in ast.walk(tree) if isinstance(node, ast.ImportFrom)]
    seen = {alias.asname: node.module for node in imports for alias in node.names if alias.asname}
    del seen["__version__"]
    assert seen == {name: f"blast2fe.{module}" for name, module in blast2fe._MODULES.items()}


@pytest.mark.parametrize("name", NAMES)
def test_a_docstring_has_every_parameter_and_an_example(name):
    thing = getattr(blast2fe, name)
    sections = api_reference.docstring_sections(thing)
    assert sections[""] and not sections[""].startswith(f"{name}(")
    if inspect.isfunction(thing):
        assert ">>> " in sections["Examples"]
    if inspect.isfunction(thing) or "Parameters" in sections:
        lines = re.findall(r"^(\S.*?)(?: : .*)?$", sections.get("Parameters", ""), re.MULTILINE)
        assert {word for line in lines for word in line.split(", ")} == set(
            inspect.signature(thing).parameters
        )


def test_examples_and_docs_import_only_from_the_package_itself():
    paths = [ROOT / "README.md", *(ROOT / "docs").rglob("*.md"), *(ROOT / "examples").glob("*.py")]
    deep = r"(?:from|import) blast2fe\.\w[\w.]*"
    assert not [(path.name, line) for path in paths for line in re.findall(deep, path.read_text("utf-8"))]


def test_no_class_name_is_used_twice():
    paths = [path for path in (ROOT / "blast2fe").rglob("*.py") if "legacy" not in path.parts]
    names = [
        name for path in paths for name in re.findall(r"^class ([A-Z]\w+)", path.read_text("utf-8"), re.M)
    ]
    assert len(names) > 100 and not {name for name in names if names.count(name) > 1}
