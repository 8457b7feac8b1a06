"""Finding what a former name means today, when it is first used.

This is an import hook. For a module that is gone, it makes a stand-in that passes everything on.
To a module that is still there, it adds the former names just after the module has been loaded.
"""

import sys
import warnings
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any


class FormerNameWarning(DeprecationWarning):
    """A name from an earlier release was used. The message gives the present one."""


@dataclass(frozen=True)
class FormerNames:
    """In each mapping the key is the former name, and the value is where to find it now."""

    # A module or a package that is gone, and the one that has most of its names.
    modules: Mapping[str, str] = field(default_factory=dict)
    # A name at the top of a module, such as `a.module.Class`.
    names: Mapping[str, str] = field(default_factory=dict)
    # A class's member, as `a.module.Class.member` with the class's present name. The value is the
    # member's present name, or the whole dotted name of a function or property that adapts it.
    members: Mapping[str, str] = field(default_factory=dict)


def install(*tables: FormerNames) -> None:
    """Do this before any module in the tables is imported."""
    for table in tables:
        _MODULES.update(table.modules)
        for former, present in table.names.items():
            module, name = former.rsplit(".", 1)
            _NAMES[module][name] = present
        for former, present in table.members.items():
            module, owner, name = former.rsplit(".", 2)
            _MEMBERS[module].append((owner, name, present))
    if _FINDER not in sys.meta_path:
        sys.meta_path.insert(0, _FINDER)


def _warn(former: str, present: str, stacklevel: int = 3) -> None:
    advice = "" if "._former." in present else f" Use {present}."
    warnings.warn(f"{former} is a former name.{advice}", FormerNameWarning, stacklevel)


def _locate(dotted: str) -> tuple[ModuleType, str]:
    module, name = dotted.rsplit(".", 1)
    return import_module(module), name


class _Redirecting(ModuleType):
    """A module with former names. Setting or deleting one acts on the present name, too."""

    def _present(self, name: str) -> str | None:
        if present := _NAMES.get(self.__name__, {}).get(name):
            return present
        home = _MODULES.get(self.__name__)
        is_own = name.startswith("__") or f"{self.__name__}.{name}" in _MODULES
        return f"{home}.{name}" if home and not is_own else None

    def __getattribute__(self, name: str) -> Any:
        # A former name comes first, even where the module now imports something of that name.
        if name in _NAMES.get(super().__getattribute__("__name__"), ()):
            raise AttributeError(name)
        return super().__getattribute__(name)

    def __getattr__(self, name: str) -> Any:
        former = f"{self.__name__}.{name}"
        if former in _MODULES:
            return import_module(former)
        if name == "__all__" and self.__name__ in _MODULES:
            names = [*vars(import_module(_MODULES[self.__name__])), *_NAMES[self.__name__]]
            return [each for each in names if not each.startswith("_")]
        present = self._present(name)
        if present is None or not hasattr(*_locate(present)):
            raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")
        _warn(former, present)
        return getattr(*_locate(present))

    def __setattr__(self, name: str, value: Any) -> None:
        if present := self._present(name):
            if hasattr(*_locate(present)):
                _REPLACED[self.__name__, name].append(getattr(*_locate(present)))
            setattr(*_locate(present), value)
        else:
            super().__setattr__(name, value)

    def __delattr__(self, name: str) -> None:
        present = self._present(name)
        if present is None:
            super().__delattr__(name)
        elif replaced := _REPLACED[self.__name__, name]:
            # A test's patch does not find the name in `__dict__`, so it is undone by deleting.
            setattr(*_locate(present), replaced.pop())
        else:
            delattr(*_locate(present))


class _FormerMember:
    def __init__(self, former: str, present: str) -> None:
        self._former, self._present = former, present

    def __get__(self, instance: object, owner: type) -> Any:
        is_adapter = "." in self._present
        # Libraries look through a class's members, and that is no use of a former name.
        if instance is not None:
            _warn(self._former, self._present)
        if is_adapter:
            return getattr(*_locate(self._present)).__get__(instance, owner)
        if instance is None:
            return getattr(owner, self._present, self)
        return getattr(instance, self._present)

    def __set__(self, instance: object, value: Any) -> None:
        _warn(self._former, self._present)
        if "." in self._present:
            getattr(*_locate(self._present)).__set__(instance, value)
        else:
            setattr(instance, self._present, value)


class _LoaderOfGoneModules(Loader):
    def create_module(self, spec: ModuleSpec) -> ModuleType:
        return _Redirecting(spec.name)

    def exec_module(self, module: ModuleType) -> None:
        _warn(module.__name__, _MODULES[module.__name__])


class _LoaderThatAddsFormerNames(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        module.__class__ = _Redirecting
        for owner, name, present in _MEMBERS.get(module.__name__, ()):
            setattr(getattr(module, owner), name, _FormerMember(f"{owner}.{name}", present))


class _Finder(MetaPathFinder):
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name in _MODULES:
            has_modules = any(each.startswith(f"{name}.") for each in _MODULES)
            return ModuleSpec(name, _LoaderOfGoneModules(), is_package=has_modules)
        if name not in _NAMES and name not in _MEMBERS:
            return None
        spec = PathFinder.find_spec(name, path)
        if spec and spec.origin:
            spec.loader = _LoaderThatAddsFormerNames(name, spec.origin)
        return spec


_MODULES: dict[str, str] = {}
_NAMES: defaultdict[str, dict[str, str]] = defaultdict(dict)
_MEMBERS: defaultdict[str, list[tuple[str, str, str]]] = defaultdict(list)
# The values that were replaced through each module's former names, the latest last.
_REPLACED: defaultdict[tuple[str, str], list[Any]] = defaultdict(list)
_FINDER = _Finder()
