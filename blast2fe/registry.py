"""The tables of solvers, load methods and kinds of structure, which other packages may add to."""

import warnings
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from typing import Generic, Protocol, TypeVar

from blast2fe.errors import InputError, suggestion

PLUGINS = "blast2fe.plugins"


class Named(Protocol):
    @property
    def name(self) -> str: ...


Entry = TypeVar("Entry", bound=Named)


class Registry(Generic[Entry]):
    """Entries by name, in the order of their registration. `what` names one of them in messages."""

    def __init__(self, what: str, built_in: Iterable[Entry]) -> None:
        self.what, self.built_in = what, tuple(built_in)
        self._entries = {entry.name: entry for entry in self.built_in}

    def __iter__(self) -> Iterator[Entry]:
        return iter(list(self._entries.values()))

    def __contains__(self, name: object) -> bool:
        if name not in self._entries:
            plugin_faults()
        return name in self._entries

    def __getitem__(self, name: str) -> Entry:
        if name not in self:
            unknown = f"there is no {self.what} {name!r}; {suggestion(str(name), self._entries)}"
            raise InputError("\n".join([unknown, *plugin_faults().values()]))
        return self._entries[name]

    def names(self) -> list[str]:
        return list(self._entries)

    def add(self, entry: Entry) -> None:
        """A name becomes a folder's, and stands in batch scripts, so it must be a plain word."""
        name = entry.name
        if not (name.isascii() and name.isidentifier() and name.islower()):
            raise InputError(f"a {self.what}'s name is lower-case letters, digits and _, not {name!r}")
        if any(name == other.name for other in self.built_in):
            raise InputError(f"{name!r} is a built-in {self.what}; choose another name")
        self._entries[name] = entry

    def remove(self, name: str) -> None:
        del self._entries[name]


def load_plugins() -> None:
    """Import the installed plugins, and warn of each that is broken. The others still work."""
    for fault in plugin_faults().values():
        warnings.warn(fault, RuntimeWarning, stacklevel=1)


@cache
def plugin_faults() -> Mapping[str, str]:
    """Import the modules under the entry point group "blast2fe.plugins", and say why any of them failed.

    The search is slow, so it waits until a name is not found or all are listed.
    """
    from importlib.metadata import entry_points

    faults = {}
    for plugin in entry_points(group=PLUGINS):
        try:
            plugin.load()
        except Exception as error:
            faults[plugin.value] = (
                f"the plugin {plugin.value} cannot be loaded ({error}); repair or uninstall its package"
            )
    return faults
