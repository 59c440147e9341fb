"""The impulses of an LS-DYNA deck, from its keywords' text."""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from blast2fe.arrays import Floats
from blast2fe.curves import Curve, Phase
from blast2fe.errors import InputError
from blast2fe.text import read_text
from blast2fe.units import UnitSystem


class KeywordBlock(NamedTuple):
    title: str
    cards: list[str]

    @property
    def id(self) -> int:
        return int(self.cards[0][:10])


def impulses(folder: Path, units: UnitSystem, phase: Phase = "impulse") -> dict[str, Floats]:
    """One phase's impulse vector (N s) on each loaded set, named by the set's title."""
    keywords: dict[str, list[KeywordBlock]] = defaultdict(list)
    for name, cards in _blocks(folder / "main.k", ()):
        title = cards.pop(0).strip() if name.endswith("_TITLE") and cards else ""
        keywords[name.removesuffix("_TITLE")].append(KeywordBlock(title, cards))
    found: dict[str, Floats] = {}
    try:
        for name, vector in _loads(keywords, phase):
            found[name] = found.get(name, 0.0) + units.to_si(vector, "momentum")
    except (ValueError, IndexError, KeyError) as error:
        problem = f"the id {error.args[0]} is not defined" if isinstance(error, KeyError) else error
        raise InputError(f"{folder / 'main.k'}: cannot be read back ({problem}); write it again") from None
    return found


def _blocks(path: Path, parents: tuple[Path, ...]) -> Iterator[tuple[str, list[str]]]:
    """Each keyword's name and cards, through the include files."""
    if path in parents:
        raise InputError(f"{path}: includes itself; write the deck again")
    for block in ("\n" + read_text(path, limit=2**32)[0]).split("\n*")[1:]:
        name, *lines = block.rstrip("\n").split("\n")
        name, cards = name.strip().upper(), [line for line in lines if not line.startswith("$")]
        if name == "END":
            return
        if name != "INCLUDE":
            yield name, cards
        for card in cards if name == "INCLUDE" else []:
            yield from _blocks(path.parent / Path(card.strip()).name, (*parents, path))


def _loads(keywords: dict[str, list[KeywordBlock]], phase: Phase) -> Iterator[tuple[str, Floats]]:
    curves: dict[int, KeywordBlock | None] = {curve.id: curve for curve in keywords["DEFINE_CURVE"]}
    curves |= {function.id: None for function in keywords["DEFINE_FUNCTION"]}
    nodes = _table([card for block in keywords["NODE"] for card in block.cards], (8, 16, 16, 16))
    points = dict(zip(nodes[:, 0].astype(int).tolist(), nodes[:, 1:], strict=True))
    segment_sets = {block.id: block for block in keywords["SET_SEGMENT"]}
    node_sets = {block.id: block for block in keywords["SET_NODE_LIST"]}
    for load in keywords["LOAD_SEGMENT_SET"]:
        for target, curve, factor in _table(load.cards, (10,) * 3):
            if (impulse := _impulse(curves[int(curve)], phase)) is not None:
                segments = segment_sets[int(target)]
                corners = _table(segments.cards[1:], (10,) * 4).astype(int).T.tolist()
                a, b, c, d = (np.array([points[node] for node in column]) for column in corners)
                # Pressure acts against the right-hand normal.
                yield segments.title, -(factor or 1.0) * impulse * np.cross(c - a, d - b).sum(axis=0) / 2
    for load in keywords["LOAD_NODE_SET"]:
        for target, dof, curve, factor in _table(load.cards, (10,) * 4):
            if (impulse := _impulse(curves[int(curve)], phase)) is not None:
                members = node_sets[int(target)]
                count = np.count_nonzero(_table(members.cards[1:], (10,) * 8))
                yield members.title, (factor or 1.0) * impulse * count * np.eye(3)[int(dof) - 1]


def _impulse(curve: KeywordBlock | None, phase: Phase) -> float | None:
    """A curve's impulse; None for a static load, which is a function or does not end at zero."""
    if curve is None:
        return None
    _, _, time_factor, value_factor = _table(curve.cards[:1], (10,) * 4)[0]
    time, value = _table(curve.cards[1:], (20, 20)).T
    if value[-1]:
        return None
    return float(getattr(Curve(time * (time_factor or 1.0), value * (value_factor or 1.0)), phase))


def _table(cards: list[str], widths: tuple[int, ...]) -> Floats:
    """Fixed-width numbers. A blank field is zero."""
    ends = np.cumsum(widths).tolist()
    spans = [slice(end - width, end) for end, width in zip(ends, widths, strict=True)]
    values = [float(card[span].strip() or 0) for card in cards for span in spans]
    return np.array(values).reshape(-1, len(widths))
