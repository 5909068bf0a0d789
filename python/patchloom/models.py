"""Models, which hold exact surfaces, and reading them from files."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Literal

from . import _checks as check
from . import _core

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

Scheme = Literal["catmull-clark", "loop"]


@dataclass(frozen=True, eq=False)
class Part:
    """One instance of a shape in a model."""

    name: str
    """With those of the subassemblies above it, parted by slashes."""
    colour: tuple[float, ...] | None
    """Of its first face, as sRGB and opacity from 0 to 1."""
    placement: check.Floats
    """The (4, 4) matrix that has put it in its place."""
    model: Model
    """The part alone, in its place."""


class Model:
    """Placed parts, each a set of curved patches. It never changes, so threads may share it."""

    def __init__(self, native: _core.Model) -> None:
        self._native = check.instance(native, _core.Model, "a model")

    @cached_property
    def parts(self) -> tuple[Part, ...]:
        facts = map(self._native.part, range(self._native.part_count()))
        return tuple(
            Part(name, tuple(colour) if colour else None, columns.T, Model(alone))
            for name, colour, columns, alone in facts
        )

    @property
    def patch_count(self) -> int:
        """With every instance counted."""
        return self._native.patch_count()

    @property
    def bounds(self) -> check.Floats:
        """The least and greatest corners, (2, 3), of a box round the control points, and so round the surface."""
        return self._native.bounds()

    @property
    def metres_per_unit(self) -> float | None:
        """STEP and IGES are read in millimetres. Most other files do not say."""
        return self._native.metres_per_unit or None

    @property
    def lost_faces(self) -> list[str]:
        """Those of its file that `partial` let it leave out. Each says which, and why."""
        return self._native.lost_faces()

    def transformed(self, matrix: ArrayLike) -> Model:
        """A copy that an affine (4, 4) matrix has moved. The translation is its last column."""
        return Model(self._native.placed(check.floats(matrix, "matrix", 4, 4)))

    def write(self, path: check.Path) -> None:
        """Writes its exact surfaces as .step, .bpt or .obj. A failure leaves any old file as it was."""
        self._native.write(check.path(path))

    def __repr__(self) -> str:
        return f"<patchloom.Model: {self._native.part_count()} part(s), {self.patch_count} patches>"

    def _repr_png_(self) -> bytes | None:
        from .pictures import preview

        return preview(self)

    def __getstate__(self) -> bytes:
        return self._native.pickled()

    def __setstate__(self, state: bytes) -> None:
        self._native = _core.unpickled_model(state)


def native_models(models: Iterable[Model]) -> list[_core.Model]:
    return [check.instance(model, Model, "each model")._native for model in models]


def read(
    path: check.Path, *, subdivide: Scheme | None = None, partial: bool = False, threads: int | None = None
) -> Model:
    """Reads STEP, IGES, a .json scene, or patches from .bpt or .obj.

    With `subdivide`, an .obj is a cage of polygons. A face that cannot be converted is an InputError, unless `partial`
    makes it a warning. By default it uses a thread for each core.
    """
    scheme = None if subdivide is None else check.choice(subdivide, _core.Scheme, "subdivide")
    return Model(_core.read(check.path(path), scheme, bool(partial), check.threads(threads)))


def assemble(models: Iterable[Model]) -> Model:
    """One model with the parts of them all. Transformed copies of a model are instances, and are meshed once."""
    return Model(_core.assemble(native_models(models)))
