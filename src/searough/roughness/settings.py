"""Read and change the constants of a backend."""

import dataclasses
import math
import types
import typing
from collections.abc import Mapping

from searough.errors import InputError, describe_unknown
from searough.roughness.backend import Backend
from searough.roughness.wrappers import Wrapper

Constant = str | float | bool | None

_BOOLEANS = dict.fromkeys(("true", "yes", "on", "1"), True) | dict.fromkeys(
    ("false", "no", "off", "0"), False
)


def constants_of(backend: Backend) -> dict[str, Constant]:
    """The backend's constants by name. A cap on C10 is not among them."""
    if isinstance(backend, Wrapper):
        return constants_of(backend.model)
    if not dataclasses.is_dataclass(backend):
        return {}
    return {f.name: getattr(backend, f.name) for f in dataclasses.fields(backend) if f.init}


def with_constants(backend: Backend, changes: Mapping[str, Constant]) -> Backend:
    """A copy of the backend with some constants changed. Text is read as the constant's type."""
    known = constants_of(backend)
    for name in changes:
        if not known:
            raise InputError(f"The '{backend.name}' model has no constants: leave out '{name}'.")
        if name not in known:
            raise InputError(describe_unknown(f"{backend.name} constant", name, known))
    try:
        return _replace(backend, changes) if changes else backend
    except (ValueError, TypeError) as error:
        raise InputError(f"In the '{backend.name}' model, {error}") from error


def _replace(backend: Backend, changes: Mapping[str, Constant]) -> Backend:
    if isinstance(backend, Wrapper):
        return dataclasses.replace(backend, model=_replace(backend.model, changes))
    assert dataclasses.is_dataclass(backend)
    try:
        hints = typing.get_type_hints(type(backend))
    except NameError:  # a plug-in may annotate with names that exist only for its type checker
        hints = {name: type(value) for name, value in constants_of(backend).items()}
    parsed = {name: _parse(name, value, hints[name]) for name, value in changes.items()}
    return dataclasses.replace(backend, **parsed)


def _parse(name: str, value: Constant, hint: object) -> Constant:
    is_union = typing.get_origin(hint) in (types.UnionType, typing.Union)
    kinds = typing.get_args(hint) if is_union else (hint,)
    text = str(value).strip().lower()
    optional = types.NoneType in kinds
    if optional and text == "none":
        return None
    if bool in kinds:
        if text not in _BOOLEANS:
            raise InputError(f"{name} is '{value}'; give true or false.")
        return _BOOLEANS[text]
    if float in kinds or int in kinds:
        try:
            number = float(text)
        except ValueError:
            number = math.nan
        if not math.isfinite(number):
            alternative = ", or none" if optional else ""
            raise InputError(f"{name} is '{value}'; give a finite number such as 0.5{alternative}.")
        if float not in kinds and not number.is_integer():
            raise InputError(f"{name} is '{value}'; give a whole number.")
        return number if float in kinds else int(number)
    return value
