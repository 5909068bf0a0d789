"""Turns what users pass into what the compiled module takes, or says what is wrong with it.

NumPy is imported only where it is used, since the `patchloom` command would wait for it too.
"""

from __future__ import annotations

import math
import operator
import os
from enum import Enum
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from . import _core
from .errors import ArgumentError

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray

Path: TypeAlias = str | os.PathLike[str]
Floats: TypeAlias = "NDArray[np.float64]"
Choice = TypeVar("Choice", bound=Enum)
Wanted = TypeVar("Wanted")

MOST_INDEX = 2**32 - 1


def instance(value: object, kind: type[Wanted], name: str) -> Wanted:
    if not isinstance(value, kind):
        raise TypeError(f"{name} must be a patchloom.{kind.__name__}, not {type(value).__name__}")
    return value


def path(value: Path) -> str:
    text = os.fsdecode(value)
    if "\0" in text:
        raise ArgumentError("the path has a null character")
    return text


def number(value: float, name: str) -> float:
    try:
        is_finite = math.isfinite(value)
    except TypeError:
        raise TypeError(f"{name} must be a number, not {type(value).__name__}") from None
    if not is_finite:
        raise ArgumentError(f"{name} must be finite, and is {value}")
    return float(value)


def positive(value: float | None, name: str) -> float:
    """The engine takes 0 for one that is not given."""
    if value is not None and number(value, name) <= 0:
        raise ArgumentError(f"{name} must be positive, and is {value}")
    return float(value or 0)


def whole(value: int, name: str, least: int = 0, most: int = MOST_INDEX) -> int:
    try:
        own = operator.index(value)
    except TypeError:
        raise TypeError(f"{name} must be a whole number, not {type(value).__name__}") from None
    if not least <= own <= most:
        raise ArgumentError(f"{name} must be from {least} to {most}, and is {own}")
    return own


def threads(value: int | None) -> int:
    return 0 if value is None else whole(value, "threads", 1, _core.max_threads)


def choice(value: str, choices: type[Choice], name: str) -> Choice:
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a str, not {type(value).__name__}")
    try:
        return choices[value.replace("-", "_")]
    except KeyError:
        names = ", ".join(repr(one.name.replace("_", "-")) for one in choices)
        raise ArgumentError(f"{name} must be one of {names}, and is {value!r}") from None


def _array(value: ArrayLike, name: str, kinds: str, what: str) -> NDArray[Any]:
    import numpy as np

    if np.ma.isMaskedArray(value) and np.ma.is_masked(value):
        raise ArgumentError(f"{name} has masked values")
    try:
        array = np.asarray(value)
    except ValueError:
        raise ArgumentError(f"{name} must have rows of one length") from None
    if array.dtype.kind not in kinds and array.size > 0:
        raise TypeError(f"{name} must hold {what}, not {array.dtype if array.ndim else type(value).__name__}")
    return array


def floats(value: ArrayLike, name: str, *shape: int | None) -> Floats:
    """None in the shape is any size. An array of float64 in C's order is not copied."""
    import numpy as np

    array = _array(value, name, "fiu", "real numbers")
    if array.ndim != len(shape) or any(size not in (None, own) for size, own in zip(shape, array.shape, strict=True)):
        wanted = ", ".join("n" if size is None else str(size) for size in shape)
        raise ArgumentError(f"{name} must have the shape ({wanted}), and has {array.shape}")
    own: Floats = np.require(array, np.float64, ["C", "A"])
    if not np.isfinite(own).all():
        raise ArgumentError(f"{name} has a number that is not finite")
    return own


def points(value: ArrayLike, name: str) -> Floats:
    """Points of two numbers lie in the xy plane."""
    import numpy as np

    array = _array(value, name, "fiu", "real numbers")
    if array.ndim == 2 and array.shape[1] == 2:
        array = np.pad(array, ((0, 0), (0, 1)))
    return floats(array.reshape(0, 3) if array.shape == (0,) else array, name, None, 3)


def point(value: ArrayLike, name: str) -> list[float]:
    own: list[float] = floats(value, name, 3).tolist()
    return own


def direction(value: ArrayLike | None, name: str) -> list[float] | None:
    return None if value is None else point(value, name)


def weights(value: ArrayLike | None, shape: tuple[int, ...]) -> Floats:
    return floats((), "weights", 0) if value is None else floats(value, "weights", *shape).ravel()


def indices(value: ArrayLike, name: str) -> NDArray[np.uint32]:
    import numpy as np

    array = _array(value, name, "iu", "whole numbers")
    if array.size > 0 and not 0 <= int(array.min()) <= int(array.max()) <= MOST_INDEX:
        raise ArgumentError(f"{name} has an index that is negative or too large")
    own: NDArray[np.uint32] = np.require(array, np.uint32, ["C", "A"])
    return own


def knots(value: ArrayLike | None, count: int, degree: int) -> Floats:
    """By default they are clamped, and evenly spaced from 0 to 1."""
    import numpy as np

    if count <= degree:
        raise ArgumentError(f"degree {degree} needs at least {degree + 1} control points, and there are {count}")
    if value is None:
        value = np.pad(np.linspace(0, 1, count - degree + 1), degree, mode="edge")
    return floats(value, "knots", count + degree + 1)
