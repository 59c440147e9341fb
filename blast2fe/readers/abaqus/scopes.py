"""Parts, instances and the assembly: each numbers its nodes and elements by itself."""

from collections import Counter
from dataclasses import dataclass, field

from blast2fe.arrays import Floats, Ints
from blast2fe.errors import InputError, suggestion
from blast2fe.notices import Notice
from blast2fe.readers.abaqus import cards
from blast2fe.readers.abaqus.keywords import AbaqusKeyword
from blast2fe.readers.assemble import Elements, Nodes
from blast2fe.readers.ids import NO_ROWS, joined

_GENERATORS = ("NGEN", "NFILL", "NCOPY", "NMAP", "ELGEN", "ELCOPY", "IMPORT", "SYMMETRICMODELGENERATION")


@dataclass(eq=False)
class Scope:
    """A part, an instance or the assembly, with its own numbering."""

    name: str = ""
    nodes: list[Nodes] = field(default_factory=list)
    elements: list[Elements] = field(default_factory=list)
    # The keywords that make sets and surfaces, in order; *NODE and *ELEMENT come with their labels.
    sets: list[tuple[AbaqusKeyword, Ints]] = field(default_factory=list)
    skipped: Counter[str] = field(default_factory=Counter)
    placement: Floats | None = None

    def extend(self, other: "Scope") -> None:
        self.nodes += other.nodes
        self.elements += other.elements
        self.sets += other.sets
        self.skipped += other.skipped

    def take(self, keyword: AbaqusKeyword, system: Floats | None) -> None:
        if keyword.name == "NODE":
            nodes = list(cards.read_nodes(keyword, system))
            self.nodes += nodes
            if keyword.options.get("NSET"):
                self.sets.append((keyword, joined([chunk.ids for chunk in nodes])))
        elif keyword.name == "ELEMENT":
            solver_type = keyword.option("TYPE").upper()
            shape = cards.shape_of(solver_type)
            elements = list(cards.read_elements(keyword, *shape)) if shape else []
            self.elements += elements
            if not shape:
                self.skipped[solver_type] += sum(map(cards.count_elements, keyword.data))
            if keyword.options.get("ELSET"):
                self.sets.append((keyword, joined([chunk.ids for chunk in elements])))
        elif keyword.name in ("NSET", "ELSET", "SURFACE"):
            self.sets.append((keyword, NO_ROWS))


def read_scopes(keywords: list[AbaqusKeyword], warnings: list[Notice]) -> list[Scope]:
    """The assembly, which holds whatever is in no part, and then each instance."""
    root = scope = Scope()
    parts: dict[str, Scope] = {}
    instances: dict[str, Scope] = {}
    opened: list[AbaqusKeyword] = []
    used, system = set(), None
    for keyword in keywords:
        _follow_nesting(keyword, opened)
        if keyword.name in _GENERATORS or (keyword.name == "INSTANCE" and "LIBRARY" in keyword.options):
            raise InputError(
                f"{keyword.where}: nodes and elements made by *{keyword.name} are not supported; "
                "save the model from a preprocessor with them written out"
            )
        if keyword.name == "PART":
            scope, system = _new_scope(keyword, parts), None
        elif keyword.name == "INSTANCE":
            scope, system = _new_scope(keyword, instances), None
            scope.extend(part := _part(keyword, parts))
            scope.placement = cards.instance_placement(keyword)
            used.add(part)
        elif keyword.name in ("ENDPART", "ENDINSTANCE"):
            scope, system = root, None
        elif keyword.name == "SYSTEM":
            system = cards.local_system(keyword)
        else:
            scope.take(keyword, system)
    if opened:
        # A whole file goes on to another part, the assembly or a step.
        later = {keyword.name for keyword in keywords[keywords.index(opened[-1]) + 1 :]}
        cure = "add it" if later & {"PART", "ASSEMBLY", "ENDASSEMBLY", "STEP"} else "is the file truncated?"
        raise InputError(f"{opened[-1].where}: *END {opened[-1].name} never follows; {cure}")
    if not instances:
        return [_flattened(parts, root, warnings)]
    for part in (part for part in parts.values() if part not in used):
        root.skipped[f"in part {part.name}, which has no instance"] += sum(len(e.ids) for e in part.elements)
    return [root, *instances.values()]


def _flattened(parts: dict[str, Scope], root: Scope, warnings: list[Notice]) -> Scope:
    flat = Scope()
    for scope in (*parts.values(), root):
        flat.extend(scope)
    if parts:
        warnings.append(
            Notice(
                "parts-without-instances",
                "The file has parts but no *INSTANCE, so they are read where they stand, as one mesh.",
            )
        )
    return flat


def _follow_nesting(keyword: AbaqusKeyword, opened: list[AbaqusKeyword]) -> None:
    if keyword.name in ("PART", "INSTANCE", "ASSEMBLY"):
        opened.append(keyword)
    elif opened and keyword.name == f"END{opened[-1].name}":
        opened.pop()


def _new_scope(keyword: AbaqusKeyword, known: dict[str, Scope]) -> Scope:
    name = keyword.option("NAME")
    if name.upper() in known:
        raise InputError(f"{keyword.where}: there is already a *{keyword.name} called {name!r}; rename one")
    return known.setdefault(name.upper(), Scope(name))


def _part(keyword: AbaqusKeyword, parts: dict[str, Scope]) -> Scope:
    name = keyword.option("PART")
    if name.upper() not in parts:
        cure = suggestion(name, [part.name for part in parts.values()]) if parts else "add its *PART"
        raise InputError(f"{keyword.where}: the part {name!r} is not defined above; {cure}")
    return parts[name.upper()]
