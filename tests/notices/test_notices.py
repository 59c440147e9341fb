import ast
import copy
import pickle
import random
import re
from pathlib import Path

import pytest

import blast2fe
from blast2fe.notices import LEVELS, Notice, ranked, stop_if_unsafe
from blast2fe.notices.table import TOPICS, all_codes, topic_codes
from scripts import notice_codes


def literals(tree):
    return {node.value for node in ast.walk(tree) if isinstance(node, ast.Constant)}


def test_the_table_has_exactly_the_codes_that_the_source_gives():
    paths = [path for path in Path(blast2fe.__file__).parent.rglob("*.py") if path.parent.name != "codes"]
    trees = [ast.parse(path.read_text(encoding="utf-8")) for path in paths]
    calls = [node for tree in trees for node in ast.walk(tree) if isinstance(node, ast.Call)]
    made = [call.args[0] for call in calls if getattr(call.func, "id", "") == "Notice"]
    given = {code for first in made if not isinstance(first, ast.Subscript) for code in literals(first)}
    assert given <= set(all_codes()) <= set().union(*map(literals, trees))
    assert sum(len(topic_codes(topic)) for topic in TOPICS) == len(all_codes())


def test_every_code_has_a_meaning_and_an_unsafe_one_a_cure():
    for name, (level, meaning, cure) in all_codes().items():
        assert re.fullmatch(r"[a-z0-9]+(-[a-z0-9]+)*", name) and level in LEVELS and meaning.endswith("."), (
            name
        )
        assert cure or level != "unsafe", name
        assert cure.rstrip(".").lower() in Notice(name, "Something is amiss.").lower()


def test_the_manual_lists_every_code():
    assert notice_codes.PAGE.read_text(encoding="utf-8") == notice_codes.page(), "run scripts/generate"


def test_a_cure_is_given_once():
    assert (
        Notice("few-failures", "Too few; raise reliability.samples.") == "Too few; raise reliability.samples."
    )
    merged = ranked([Notice("few-failures", "Only 3."), Notice("few-failures", "Only 4.")])
    assert merged == ["Only 3. Only 4. Raise reliability.samples."]


@pytest.mark.parametrize("again", [copy.deepcopy, lambda n: pickle.loads(pickle.dumps(n))])
def test_a_notice_survives_the_way_to_a_worker(again):
    notice = again(Notice("few-failures", "Only 3.").about("point 2"))
    assert (notice.code, notice.level, notice.subject) == ("few-failures", "unsafe", "point 2")
    assert notice == "point 2: Only 3. Raise reliability.samples."
    assert again(blast2fe.UnsafeError([notice])).notices[0].code == "few-failures"


def test_ranking_loses_no_sentence_and_puts_the_gravest_first():
    rng = random.Random(14)
    sentences = [f"Fact {letter} holds." for letter in "ABCDE"]
    for _ in range(300):
        given = [
            Notice(f"code-{n}", " ".join(rng.sample(sentences, rng.randint(1, 3))), LEVELS[n % 3], subject)
            for n, subject in zip(rng.choices(range(5), k=8), rng.choices(["", "a", "b"], k=8), strict=True)
        ]
        merged = {notice.code: notice for notice in ranked(given)}
        assert len(merged) == len(ranked(given)) == len({notice.code for notice in given})
        assert [n.level for n in merged.values()] == sorted(
            (n.level for n in merged.values()), key=LEVELS.index
        )
        for notice in given:
            assert all(sentence in merged[notice.code] for sentence in sentences if sentence in notice)


def test_only_an_unsafe_notice_stops_a_strict_run():
    mild, grave = [Notice("a", "A.", "note"), "plain text"], Notice("b", "B.", "unsafe")
    stop_if_unsafe(mild, True)
    stop_if_unsafe([grave], False)
    with pytest.raises(blast2fe.UnsafeError, match=r"^\[unsafe: b\] B\.$"):
        stop_if_unsafe([*mild, grave], True)
    with pytest.raises(ValueError, match="level"):
        Notice("c", "C.", "fatal")
