"""A digest of a function and all the code it reaches, so stored results never outlive either."""

import hashlib
import sys
import sysconfig
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import joblib

_INSTALLED = tuple(sysconfig.get_path(key) for key in ("stdlib", "purelib", "platlib"))


def fingerprint(value: Any) -> str:
    """Digest data by value, and functions by their code and whatever that refers to."""
    digest = hashlib.sha256()
    for part in _parts(value, {}):
        digest.update(hashlib.sha256(part.encode()).digest())
    return digest.hexdigest()[:32]


def _parts(value: Any, seen: dict[int, Any]) -> Iterator[str]:
    if isinstance(value, ModuleType | FunctionType | type | dict | list):
        if id(value) in seen:
            return
        seen[id(value)] = value
    children: list[Any] = []
    if isinstance(value, ModuleType):
        yield from _module_parts(value, seen)
    elif isinstance(value, CodeType):
        yield repr((value.co_code, value.co_names))
        children = list(value.co_consts)
    elif isinstance(value, FunctionType | type):
        yield value.__qualname__
        children = _code_behind(value)
    elif isinstance(value, partial):
        children = [value.func, value.args, value.keywords]
    elif isinstance(value, dict | list | tuple | set | frozenset):
        yield f"{type(value).__name__} {len(value)}"
        items = value.items() if isinstance(value, dict) else value
        children = sorted(items, key=repr) if isinstance(value, set | frozenset) else list(items)
    elif isinstance(value, str | bytes | int | float | complex | None):
        yield repr(value)
    else:
        children = [type(value), getattr(value, "__func__", None)]
        yield joblib.hash(getattr(value, "__self__", value))
    for child in children:
        yield from _parts(child, seen)


def _names(code: CodeType) -> set[str]:
    inner = (_names(constant) for constant in code.co_consts if isinstance(constant, CodeType))
    return set(code.co_names).union(*inner)


def _code_behind(value: FunctionType | type) -> list[Any]:
    """A module file stands for what it defines; what a notebook defines is read piece by piece."""
    module = sys.modules.get(value.__module__)
    if value.__module__ == "builtins":
        return []
    in_file = value.__module__ != "__main__" and getattr(module, "__file__", None)
    if isinstance(value, type):
        methods = [item for item in vars(value).values() if isinstance(item, FunctionType)]
        return [module] if in_file else [method.__code__ for method in methods]
    if in_file and _is_installed(module):
        return [module]
    scope = value.__globals__
    return [
        module if in_file else None,
        value.__code__,
        value.__defaults__,
        value.__kwdefaults__,
        [cell.cell_contents for cell in value.__closure__ or ()],
        {name: scope[name] for name in sorted(_names(value.__code__)) if name in scope},
    ]


def _is_installed(module: Any) -> bool:
    file = getattr(module, "__file__", None)
    return not file or (file.startswith(_INSTALLED) and module.__name__.split(".")[0] != "nullkit")


def _module_parts(module: ModuleType, seen: dict[int, Any]) -> Iterator[str]:
    """Other people's packages count by version; ours and the user's by their source."""
    if _is_installed(module):
        package = sys.modules[module.__name__.split(".")[0]]
        yield f"{package.__name__} {getattr(package, '__version__', sys.version)}"
        return
    file = Path(str(module.__file__))
    for path in sorted(file.parent.rglob("*.py")) if file.stem == "__init__" else [file]:
        yield hashlib.sha256(path.read_bytes()).hexdigest()
    for name, item in sorted(vars(module).items()):
        if isinstance(item, ModuleType) and file.stem != "__init__":
            yield from _parts(item, seen)
        elif isinstance(item, FunctionType | type) and item.__module__ != "__main__":
            yield from _parts(sys.modules.get(item.__module__), seen)
        elif isinstance(item, str | int | float) and not name.startswith("__"):
            yield f"{name} {item!r}"
