"""The import hook that serves the table of released names. It answers only for blast2fe's own modules."""

import sys
from collections.abc import Callable, Mapping, Sequence
from functools import reduce, wraps
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import find_spec
from types import FunctionType, ModuleType
from typing import Any

from blast2fe.legacy.table import MOVED_MODULES, RENAMED, RENAMED_MEMBERS

_ROOT = "blast2fe."
_CHANGED_MODULES = {key.partition(":")[0] for key in (*RENAMED, *RENAMED_MEMBERS)}


def install() -> None:
    if not any(isinstance(finder, _Finder) for finder in sys.meta_path):
        sys.meta_path.insert(0, _Finder())


def new_path(old: str) -> str | None:
    """Where a released module is today, if it has moved. Both paths leave out `blast2fe.`.

    >>> new_path("export.lsdyna.parts"), new_path("curves")
    ('solvers.lsdyna.parts', None)
    """
    if old in MOVED_MODULES:
        return MOVED_MODULES[old]
    package = old
    while package := package.rpartition(".")[0]:
        if f"{package}.*" in MOVED_MODULES:
            return MOVED_MODULES[f"{package}.*"].removesuffix(".*") + old.removeprefix(package)
    return None


def submodule(package: str, name: str) -> ModuleType:
    """A package's attribute that is a module not yet imported, whether it has moved or not.

    Scripts could count on one module's import to load others, which today's need not do.
    """
    if name.isidentifier() and not name.startswith("_") and _exists(f"{package}.{name}"):
        return import_module(f"{package}.{name}")
    raise AttributeError(f"module {package!r} has no attribute {name!r}")


class _Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None = None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if not name.startswith(_ROOT):
            return None
        short = name.removeprefix(_ROOT)
        if (new := new_path(short)) and _exists(_ROOT + new):
            return ModuleSpec(name, _MovedLoader(_ROOT + new), is_package=True)  # type: ignore[arg-type]
        spec = PathFinder.find_spec(name, path)
        if not (spec and isinstance(spec.loader, SourceFileLoader)):
            return None
        if spec.submodule_search_locations is None and short not in _CHANGED_MODULES:
            return None
        spec.loader = _OldNamesLoader(name, spec.loader.path)
        return spec


class _MovedModule(ModuleType):
    """A released path, which reads and sets the attributes of today's module."""

    __moved_to__: ModuleType
    __replaced__: dict[str, Any]

    def __getattr__(self, name: str) -> Any:
        if name == "__all__":
            return [name for name in dir(self) if not name.startswith("_")]
        place, child = _place(self, name), f"{self.__name__}.{name}"
        # A submodule has a released path of its own.
        if isinstance(getattr(*place, self), ModuleType) and not name.startswith("__") and _exists(child):
            return import_module(child)
        return getattr(*place)

    def __setattr__(self, name: str, value: Any) -> None:
        if name.startswith("__") or isinstance(value, _MovedModule):
            super().__setattr__(name, value)
        else:
            self.__replaced__.setdefault(name, getattr(self, name, None))
            setattr(*_place(self, name), value)

    def __delattr__(self, name: str) -> None:
        """Mocking libraries end a patch by deleting it."""
        if name not in self.__replaced__:
            return super().__delattr__(name)
        setattr(*_place(self, name), self.__replaced__.pop(name))

    def __dir__(self) -> list[str]:
        return [*dir(self.__moved_to__), *_lost_names(self.__name__)]


def _lost_names(module: str) -> list[str]:
    prefix = f"{module.removeprefix(_ROOT)}:"
    return [key.removeprefix(prefix) for key in RENAMED if key.startswith(prefix)]


def _place(module: _MovedModule, name: str) -> tuple[ModuleType, str]:
    return _renamed(module.__name__, name) or (module.__moved_to__, name)


class _MovedLoader:
    def __init__(self, new: str) -> None:
        self.new = new

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        module = _MovedModule(spec.name)
        module.__moved_to__, module.__replaced__ = import_module(self.new), {}
        module.__path__ = []
        return module

    def exec_module(self, module: ModuleType) -> None:
        module.__doc__ = f"Moved to {self.new}."


class _OldNamesLoader(SourceFileLoader):
    """Loads one of today's modules, and adds the released names that it has lost, and its submodules."""

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        own = vars(module).get("__getattr__")

        def old_attribute(name: str) -> Any:
            if place := _renamed(self.name, name):
                return getattr(*place)
            if name == "__all__":
                return [name for name in (*vars(module), *_lost_names(self.name)) if not name.startswith("_")]
            return own(name) if own else submodule(self.name, name)

        vars(module)["__getattr__"] = old_attribute
        for key, names in RENAMED_MEMBERS.items():
            path, _, name = key.partition(":")
            if _ROOT + path == self.name:
                _add_old_members(module, name, names)


def _exists(module: str) -> bool:
    try:
        return find_spec(module) is not None
    except ModuleNotFoundError:
        return False


def _renamed(module: str, name: str) -> tuple[ModuleType, str] | None:
    """What holds a renamed object, and its name there."""
    path, _, today = RENAMED.get(f"{module.removeprefix(_ROOT)}:{name}", "").partition(":")
    *owners, last = today.split(".")
    return (reduce(getattr, owners, import_module(_ROOT + path)), last) if path else None


def _add_old_members(owner: Any, name: str, names: Mapping[str, str]) -> None:
    if "." in name:
        outer, _, inner = name.partition(".")
        return _add_old_members(getattr(owner, outer), inner, names)
    found = getattr(owner, name)
    if not isinstance(found, type):
        return setattr(owner, name, _with_old_keywords(found, names))
    for old, new in names.items():
        setattr(found, old, _OldMethod(new) if ":" in new else _alias(found, new))
    names = {old: new for old, new in names.items() if ":" not in new}
    if not names:
        return
    constructor = "__new__" if issubclass(found, tuple) else "__init__"
    setattr(found, constructor, _with_old_keywords(getattr(found, constructor), names))


class _OldMethod:
    """A released method or property, whose adapter is imported when it is first used."""

    def __init__(self, adapter: str) -> None:
        self.path, _, self.name = adapter.partition(":")

    def __get__(self, instance: object, owner: type | None = None) -> Any:
        return getattr(import_module(_ROOT + self.path), self.name).__get__(instance, owner)


def _alias(owner: type, name: str) -> object:
    if isinstance(method := vars(owner).get(name), FunctionType):
        return method
    return property(lambda self: getattr(self, name), lambda self, value: setattr(self, name, value))


def _with_old_keywords(function: Callable[..., Any], names: Mapping[str, str]) -> Callable[..., Any]:
    @wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        keywords |= {new: keywords.pop(old) for old, new in names.items() if old in keywords}
        return function(*arguments, **keywords)

    return call
