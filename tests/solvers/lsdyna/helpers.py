"""Read an LS-DYNA deck with PyDYNA, and check it.

deck = checked_deck(folder)            # every card parses, and every id it names is defined
deck.one("MAT_ELASTIC").e              # PyDYNA's own field names
"""

import re
import warnings
from collections import defaultdict
from types import SimpleNamespace

import numpy as np
import pytest

# Each system's units in SI, written out here so that they do not depend on the product's own.
SIZES = {
    name: SimpleNamespace(name=name, m=m, kg=kg, s=s, n=n, pa=n / m**2, density=kg / m**3)
    for name, m, kg, s, n in [
        ("m-kg-s", 1, 1, 1, 1),
        ("mm-t-s", 1e-3, 1e3, 1, 1),
        ("mm-kg-ms", 1e-3, 1, 1e-3, 1e3),
        ("mm-g-ms", 1e-3, 1e-3, 1e-3, 1),
        ("cm-g-us", 1e-2, 1e-3, 1e-6, 1e7),
        ("in-lbf-s", 0.0254, 175.126835, 1, 4.4482216),
    ]
}

# PyDYNA takes one row of these keywords, after this many leading cards; LS-DYNA takes any number.
REPEATING = {
    "ELEMENT_MASS": 0,
    "PART_COMPOSITE": 2,
    "INTEGRATION_BEAM": 2,
    "INITIAL_HYDROSTATIC_ALE": 1,
    "ALE_STRUCTURED_MULTI-MATERIAL_GROUP": 0,
    "ALE_MULTI-MATERIAL_GROUP": 0,
    "SET_NODE_GENERAL": 1,
    "SET_SOLID_GENERAL": 1,
    "SET_SEGMENT_GENERAL": 1,
    "SET_SOLID": 1,
    "DATABASE_FSI": 1,
}
# PyDYNA expects a card for every shape of container. These many come before each of ours.
SKIPPED_SHAPES = {2: 1, 5: 4, 6: 5}
# PyDYNA 0.12 has no class for these, so their fields are listed here.
UNKNOWN = {"TERMINATION_NODE": ("nid", "stop", "maxc", "minc")}
# Keyword pattern: (field, kind of id), or (field, field that gives its type, {type: kind}).
PART_OR_SET = {0: "part set", 1: "part", 2: "segment set"}
DEFINES = {
    "NODE": [("nid", "node")],
    "PART|PART_COMPOSITE|CONSTRAINED_NODAL_RIGID_BODY.*": [("pid", "part")],
    "MAT_(?!ADD).*": [("mid", "material")],
    "EOS_.*": [("eosid", "eos")],
    "SECTION_.*": [("secid", "section")],
    "HOURGLASS": [("hgid", "hourglass")],
    "ELEMENT_.*": [("eid", "element")],
    "DEFINE_CURVE": [("lcid", "curve")],
    "DEFINE_FUNCTION": [("fid", "curve")],
    "DEFINE_SD_ORIENTATION": [("vid", "orientation")],
    "DEFINE_VECTOR": [("vid", "vector")],
    "INTEGRATION_BEAM": [("irid", "rule")],
    "SET_NODE_.*": [("sid", "node set")],
    "SET_PART_.*": [("sid", "part set")],
    "SET_SEGMENT.*": [("sid", "segment set")],
    "SET_SOLID.*": [("sid", "solid set")],
    "SET_MULTI-MATERIAL_GROUP_LIST": [("ammsid", "group set")],
    "ALE_STRUCTURED_MESH": [("mshid", "mesh"), ("dpid", "part")],
    "ALE_STRUCTURED_MESH_CONTROL_POINTS": [("cpid", "control points")],
    "LOAD_BLAST_ENHANCED": [("bid", "blast")],
}
REFERS = {
    "PART": [("secid", "section"), ("mid", "material"), ("eosid", "eos"), ("hgid", "hourglass")],
    "PART_COMPOSITE": [("mid1", "material"), ("mid2", "material"), ("hgid", "hourglass")],
    "ELEMENT_(SOLID|SHELL|BEAM.*|DISCRETE)": [("pid", "part"), *((f"n{i}", "node") for i in range(1, 9))],
    "ELEMENT_DISCRETE": [("vid", "orientation")],
    "ELEMENT_(MASS|INERTIA)|TERMINATION_NODE": [("nid", "node")],
    "ELEMENT_MASS_MATRIX": [("id", "node")],
    "SECTION_BEAM": [("qr_irid", "rule")],
    "INTEGRATION_BEAM|DAMPING_PART_STIFFNESS|INITIAL_DETONATION": [("pid", "part")],
    "MAT_ADD_EROSION": [("mid", "material")],
    "MAT_CONCRETE_EC2": [("lcrsu", "curve")],
    "MAT_SPRING_NONLINEAR_ELASTIC": [("lcd", "curve")],
    "SET_NODE_LIST": [("nodes", "node")],
    "SET_PART_LIST": [("parts", "part")],
    "SET_SEGMENT": [(f"n{i}", "node") for i in range(1, 5)],
    "SET_.*_GENERAL": [("e1", "option", {"SALEFAC": "mesh", "SALECPT": "mesh"})],
    "SET_MULTI-MATERIAL_GROUP_LIST": [(f"ammgid{i}", "group") for i in range(1, 9)],
    "BOUNDARY_SPC_SET|CONSTRAINED_NODAL_RIGID_BODY.*|DATABASE_NODAL_FORCE_GROUP": [("nsid", "node set")],
    "BOUNDARY_NON_REFLECTING": [("ssid", "segment set")],
    "BOUNDARY_PRESCRIBED_MOTION_RIGID": [("pid", "part"), ("lcid", "curve")],
    "BOUNDARY_PRESCRIBED_MOTION_SET|LOAD_NODE_SET": [("nsid", "node set"), ("lcid", "curve")],
    "LOAD_SEGMENT_SET": [("ssid", "segment set"), ("lcid", "curve")],
    "LOAD_BODY_Z": [("lcid", "curve"), ("lciddr", "curve")],
    "DAMPING_PART_MASS": [("pid", "part"), ("lcid", "curve")],
    "LOAD_BODY_PARTS": [("psid", "part set")],
    "DATABASE_FSI": [("sid", "stdype", PART_OR_SET)],
    "CONTROL_ALE": [("mmgpref", "curve")],
    "SET_SOLID": [(f"k{i}", "element") for i in range(1, 9)],
    "CONSTRAINED_BEAM_IN_SOLID": [("bside", "bstyp", PART_OR_SET), ("ssid", "sstyp", PART_OR_SET)],
    "CONTACT_AUTOMATIC_SINGLE_SURFACE": [("ssid", "sstyp", {2: "part set"})],
    "CONTACT_ERODING_SINGLE_SURFACE": [("surfa", "surfatyp", {2: "part set"})],
    "INITIAL_VELOCITY_GENERATION": [("id", "styp", {2: "part"})],
    "DEFINE_ADAPTIVE_SOLID_TO_DES_ID": [("ipid", "part"), ("ipdes", "part"), ("isdes", "section")],
    "DEFINE_DE_TO_SURFACE_COUPLING": [("slave", "stype", {3: "part"}), ("master", "mtype", PART_OR_SET)],
    "DATABASE_HISTORY_NODE_ID": [("id1", "node")],
    "DATABASE_HISTORY_SOLID_ID": [("id1", "element")],
    "CONTROL_IMPLICIT_SOLUTION": [("arcctl", "node")],
    "ALE_STRUCTURED_MESH": [(f"cpid{axis}", "control points") for axis in "xyz"],
    "ALE_STRUCTURED_MULTI-MATERIAL_GROUP": [("mid", "material"), ("eosid", "eos")],
    "ALE_MULTI-MATERIAL_GROUP": [("sid", "idtype", PART_OR_SET)],
    "INITIAL_VOLUME_FRACTION_GEOMETRY": [
        ("fmsid", "fmidtyp", PART_OR_SET),
        ("bammg", "group"),
        ("fammg", "group"),
    ],
    "CONSTRAINED_LAGRANGE_IN_SOLID|ALE_STRUCTURED_FSI": [
        ("lstrsid", "lstrstyp", PART_OR_SET),
        ("alesid", "alestyp", PART_OR_SET),
        ("mcoup", "group set"),
    ],
    "BOUNDARY_AMBIENT": [("setid", "solid set"), ("mmg", "group"), ("lcid1", "curve"), ("lcid2", "curve")],
    "LOAD_BLAST_SEGMENT_SET": [("bid", "blast"), ("ssid", "segment set"), ("alepid", "part")],
    "INITIAL_HYDROSTATIC_ALE": [
        ("alesid", "stype", {2: "solid set"}),
        ("vecid", "vector"),
        ("nid", "node"),
        ("mmgblo", "group"),
    ],
}
# In these fields only a negative number is an id.
NEGATED = {"qr_irid", "mcoup", "mmgpref"}


class Deck:
    def __init__(self, folder):
        self.keywords = defaultdict(list)
        self.repeats = set()
        for heading, cards in blocks(folder / "main.k"):
            name = heading.removesuffix("_TITLE")
            if name == "INITIAL_VOLUME_FRACTION_GEOMETRY":
                for kind, shape in zip(cards[1::2], cards[2::2], strict=True):
                    blanks = [f"{0:10}"] * SKIPPED_SHAPES[int(kind[:10])]
                    self.keywords[name].append(parse(heading, [cards[0], kind, *blanks, shape]))
                continue
            if name == "CONTROL_IMPLICIT_EIGENVALUE":
                # PyDYNA lacks the manual's cards 3a and 4.
                assert len(cards) == 4
                self.keywords[name].append(
                    SimpleNamespace(neig=parse(heading, cards[:2]).neig, rotscl=float(cards[3]))
                )
                continue
            if name == "INTEGRATION_BEAM":
                # PyDYNA always expects the card of a standard shape, which LS-DYNA reads only if ICST > 0.
                cards.insert(1, f"{0:10}")
            lead = REPEATING[name] + (name != heading) if name in REPEATING else len(cards) - 1
            for index, card in enumerate(cards[lead:]):
                self.keywords[name].append(keyword := parse(heading, [*cards[:lead], card]))
                if index and lead:
                    self.repeats.add(id(keyword))

    def all(self, name):
        return self.keywords.get(name, [])

    def one(self, name, **fields):
        """The only keyword of this name that has these values."""
        (found,) = [k for k in self.all(name) if all(getattr(k, f) == v for f, v in fields.items())]
        return found

    def column(self, name, field):
        """One field of every keyword of this name, through all their rows."""
        return [value for keyword in self.all(name) for value in values(keyword, field)]

    def curve(self, lcid):
        return self.one("DEFINE_CURVE", lcid=lcid).curves.to_numpy(float).T

    def fills(self):
        """The group, the container's type and its numbers, for each volume filling in order."""
        for fill in self.all("INITIAL_VOLUME_FRACTION_GEOMETRY"):
            fields = fill._cards[2 + SKIPPED_SHAPES[fill.conttyp]]._fields
            yield (
                fill.fammg,
                fill.conttyp,
                np.array([f.value for f in fields[: {2: 1, 5: 6, 6: 4}[fill.conttyp]]]),
            )

    def beam_section(self, secid):
        """PyDYNA's properties read the last card with a field's name, and not the one that was filled."""
        cards = [card for card in self.one("SECTION_BEAM", secid=secid).sets[0]._cards[:3] if card.active]
        return SimpleNamespace(
            **{field.name.replace("/", "_"): field.value for card in cards for field in card._fields}
        )

    def points(self):
        columns = [self.column("NODE", field) for field in ("nid", "x", "y", "z")]
        return {nid: np.array(point, float) for nid, *point in zip(*columns, strict=True)}

    def matching(self, table):
        for pattern, rules in table.items():
            for name in (name for name in self.keywords if re.fullmatch(pattern, name)):
                yield from ((name, keyword, rule) for keyword in self.keywords[name] for rule in rules)

    def defined(self):
        ids = defaultdict(list)
        for _, keyword, (field, kind) in self.matching(DEFINES):
            if id(keyword) not in self.repeats:
                ids[kind] += values(keyword, field)
        groups = self.all("ALE_STRUCTURED_MULTI-MATERIAL_GROUP") + self.all("ALE_MULTI-MATERIAL_GROUP")
        ids["group"] = list(range(1, len(groups) + 1))
        for mesh in self.all("ALE_STRUCTURED_MESH"):
            assert mesh.nbid > max(ids["node"], default=0) and mesh.ebid > max(ids["element"], default=0)
        for kind, found in ids.items():
            assert len(found) == len(set(found)), f"a {kind} id is defined twice"
        return defaultdict(set, {kind: set(found) for kind, found in ids.items()})

    def check_references(self):
        defined = self.defined()
        assert {numbers[0] for _, kind, numbers in self.fills() if kind == 2} <= defined["segment set"]
        for name, keyword, (field, *kind) in self.matching(REFERS):
            kind = kind[0] if len(kind) == 1 else kind[1][getattr(keyword, kind[0])]
            found = values(keyword, field)
            wanted = {-v for v in found if v < 0} if field in NEGATED else set(found) - {0}
            assert wanted <= defined[kind], f"*{name} {field}: no {kind} {sorted(wanted - defined[kind])[:5]}"


def near(wanted):
    """Equal to the five digits that ten columns always hold."""
    return pytest.approx(wanted, rel=1e-4, abs=1e-12)


def checked_deck(folder):
    deck = Deck(folder)
    deck.check_references()
    return deck


def blocks(path):
    text = path.read_text(encoding="ascii")
    assert max(map(len, text.splitlines())) <= 80, f"{path.name} has text past column 80"
    assert text.endswith("*END\n") and "\n\n" not in text, f"{path.name} is cut short or has a blank card"
    for block in re.sub(r"(?m)^\$.*\n", "", text)[1:].split("\n*"):
        heading, *cards = block.splitlines()
        if heading == "INCLUDE":
            yield from blocks(path.parent / cards[0])
        elif heading not in ("KEYWORD", "TITLE", "END"):
            yield heading, cards


def parse(heading, cards):
    from ansys.dyna.core import Deck as PyDynaDeck

    if heading in UNKNOWN:
        fields = enumerate(UNKNOWN[heading])
        return SimpleNamespace(**{name: float(cards[0][10 * i : 10 * i + 10]) for i, name in fields})
    deck = PyDynaDeck()
    with warnings.catch_warnings():
        # PyDYNA warns of a field that it cannot convert, and of text beyond a card's last field.
        warnings.simplefilter("error", UserWarning)
        deck.loads("\n".join(["*KEYWORD", f"*{heading}", *cards, "*END"]))
    assert len(deck.keywords) == 1, f"PyDYNA cannot read *{heading}:\n" + "\n".join(cards[:6])
    (keyword,) = deck.keywords
    # It falls back on a shorter name when it does not know one.
    name = f"{keyword.keyword}_{keyword.subkeyword}"
    assert heading.removesuffix("_TITLE") in (name, keyword.keyword), f"PyDYNA took *{heading} for *{name}"
    return keyword


def values(keyword, field):
    """The non-blank values of a field, whether it is a scalar, a series or a table's column."""
    tables = [card.table for card in getattr(keyword, "_cards", []) if hasattr(card, "table")]
    for table in (table for table in tables if field in table.columns):
        return table[field].dropna().tolist()
    value = getattr(keyword, field, None) if tables else getattr(keyword, field)
    return [item for item in (value.data if hasattr(value, "data") else [value]) if item is not None]
