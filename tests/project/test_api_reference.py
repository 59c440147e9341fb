"""The layout of the generated API reference."""

import re

from scripts import api_reference


def test_a_fence_holds_only_examples():
    page = api_reference.page()
    fences = re.findall(r"```pycon\n(.*?)\n```", page, re.DOTALL)
    assert fences and all(part.startswith(">>> ") for fence in fences for part in fence.split("\n\n"))
    assert "```\n\nA long one deflects" in page


def test_a_record_shows_its_keys():
    page = api_reference.page()
    assert "| `decks`: list[DeckRecord] |" in page and "| `start_time` | float, or absent |" in page
    assert "| `worst_error` | float \\| None |" in page
