"""Exact solids, booleans and walls. docs/solids.md tells more."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

from . import _checks as check
from . import _core
from .models import Model, native_models

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


def box(least: ArrayLike, greatest: ArrayLike) -> Model:
    """Between two corners."""
    return Model(_core.box(check.point(least, "least"), check.point(greatest, "greatest")))


def sphere(radius: float, *, centre: ArrayLike = (0, 0, 0)) -> Model:
    return Model(_core.sphere(check.point(centre, "centre"), check.number(radius, "radius")))


def cylinder(base: ArrayLike, top: ArrayLike, radius: float) -> Model:
    """`base` and `top` are the centres of its ends."""
    return Model(_core.cylinder(check.point(base, "base"), check.point(top, "top"), check.number(radius, "radius")))


def cone(base: ArrayLike, top: ArrayLike, base_radius: float, top_radius: float = 0) -> Model:
    """`base` and `top` are the centres of its ends."""
    return Model(
        _core.cone(
            check.point(base, "base"),
            check.point(top, "top"),
            check.number(base_radius, "base_radius"),
            check.number(top_radius, "top_radius"),
        )
    )


def torus(radius: float, tube_radius: float, *, centre: ArrayLike = (0, 0, 0), axis: ArrayLike = (0, 0, 1)) -> Model:
    """`radius` is from the axis to the middle of the tube."""
    return Model(
        _core.torus(
            check.point(centre, "centre"),
            check.point(axis, "axis"),
            check.number(radius, "radius"),
            check.number(tube_radius, "tube_radius"),
        )
    )


def unite(*solids: Model) -> Model:
    """All that is in any of them."""
    return Model(_core.combine(_core.Operation.unite, native_models(solids)))


def intersect(*solids: Model) -> Model:
    """What is in all of them."""
    return Model(_core.combine(_core.Operation.intersect, native_models(solids)))


def subtract(solid: Model, *cutters: Model) -> Model:
    """What is in the first and in none of the others."""
    return Model(_core.combine(_core.Operation.subtract, native_models((solid, *cutters))))


def thicken(
    model: Model, thickness: float, *, side: Literal["inward", "outward", "both"] = "inward", open_at: ArrayLike = ()
) -> Model:
    """A solid wall on a surface. The face nearest to each point of `open_at` becomes an opening."""
    return Model(
        _core.thicken(
            check.instance(model, Model, "model")._native,
            check.number(thickness, "thickness"),
            check.choice(side, _core.WallSide, "side"),
            check.points(open_at, "open_at"),
        )
    )
