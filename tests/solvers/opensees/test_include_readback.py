"""A user's template passes the audit only if all its statements are known."""

import pytest

from blast2fe import apply
from blast2fe.resources import TEMPLATES
from tests.workflow.apply.meshes import wall, write_k


def audit(folder, form, change):
    (templates := folder / "templates" / "include").mkdir(parents=True)
    text = (TEMPLATES / "include" / f"opensees.{form}.j2").read_text()
    assert change(text) != text
    (templates / f"opensees.{form}.j2").write_text(change(text))
    model, burst = write_k(folder / "model.k", wall()), {"charge": 100.0, "at": (1, -15, 0)}
    return apply(model, folder / f"blast.{form}", units="m-kg-s", templates=templates.parent, **burst).audit


@pytest.mark.parametrize(
    ("form", "change", "message"),
    [
        ("tcl", lambda text: "return\n" + text, "`return`"),
        ("tcl", lambda text: text + "remove loadPattern 9000001\n", "`remove loadPattern 9000001`"),
        ("tcl", lambda text: text.rstrip() + "; wipe\n", "wipe"),
        ("tcl", lambda text: text.replace("} {\n{{ forces", "} {\n} {\n{{ forces"), "cannot tell"),
        ("tcl", lambda text: text.replace("y and z.\n", "y and z. \\\n"), "in its place"),
        ("tcl", lambda text: text.replace("[getTime]", "[getTime]\n# }"), "`# }`"),
        ("py", lambda text: "raise SystemExit\n" + text, "`raise SystemExit`"),
        ("py", lambda text: text + "ops.wipe()\n", "`ops.wipe()`"),
        ("py", lambda text: text + "add_blast_loads()\n", "once"),
        ("py", lambda text: text.replace("\nadd_blast", "\n    add_blast"), "in its place"),
        ("py", lambda text: "return (\n" + text, "not valid Python"),
    ],
)
def test_another_statement_is_reported(tmp_path, form, change, message):
    found = audit(tmp_path, form, change)
    assert not found["passed"] and message in " ".join(found["failures"])


@pytest.mark.parametrize(("form", "line", "mark"), [("tcl", "[getTime]", ";#"), ("py", "getTime()", "#")])
def test_comments_and_blank_lines_pass(tmp_path, form, line, mark):
    def commented(text):
        return text.replace(line, f"{line}  {mark} now\n\n    # {{checked}}") + "\n# Job 7 {; return\n"

    assert audit(tmp_path, form, commented)["passed"]
