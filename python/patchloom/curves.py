"""Curves, to sweep along or to use as sections. docs/curves.md tells more."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from . import _checks as check
from . import _core

if TYPE_CHECKING:
    from numpy.typing import ArrayLike


class Curve:
    """A chain of Bézier spans, rational where need be. It never changes."""

    def __init__(self, native: _core.Curve) -> None:
        self._native = check.instance(native, _core.Curve, "a curve")

    @property
    def range(self) -> tuple[float, float]:
        """Where its parameter starts and ends."""
        return self._native.range()

    @property
    def is_closed(self) -> bool:
        return self._native.is_closed()

    def at(self, parameters: ArrayLike) -> check.Floats:
        """Its points, (n, 3), at n parameters. Past the ends those wrap if it is closed, and else are clamped."""
        return self._native.at(check.floats(parameters, "parameters", None))

    def __getstate__(self) -> bytes:
        return self._native.pickled()

    def __setstate__(self, state: bytes) -> None:
        self._native = _core.unpickled_curve(state)


def polyline(points: ArrayLike, *, closed: bool = False) -> Curve:
    """Straight lines through the points."""
    return Curve(_core.polyline(check.points(points, "points"), bool(closed)))


def interpolate(points: ArrayLike, *, closed: bool = False) -> Curve:
    """The cubic spline through the points."""
    return Curve(_core.interpolate(check.points(points, "points"), bool(closed)))


def nurbs_curve(
    points: ArrayLike, *, degree: int = 3, knots: ArrayLike | None = None, weights: ArrayLike | None = None
) -> Curve:
    """There are len(points) + degree + 1 knots. By default they are clamped and even."""
    net = check.points(points, "points")
    degree = check.whole(degree, "degree", 1)
    return Curve(
        _core.nurbs_curve(net, check.weights(weights, (len(net),)), degree, check.knots(knots, len(net), degree))
    )


def circle(radius: float, *, centre: ArrayLike = (0, 0, 0), normal: ArrayLike = (0, 0, 1)) -> Curve:
    """An exact circle."""
    return Curve(
        _core.circle(check.point(centre, "centre"), check.point(normal, "normal"), check.number(radius, "radius"))
    )


def arc(start: ArrayLike, degrees: float, *, centre: ArrayLike = (0, 0, 0), axis: ArrayLike = (0, 0, 1)) -> Curve:
    """`start` turns about the axis through `centre`, anticlockwise if the axis points at you."""
    return Curve(
        _core.arc(
            check.point(centre, "centre"),
            check.point(axis, "axis"),
            check.point(start, "start"),
            check.number(degrees, "degrees"),
        )
    )


def helix(radius: float, pitch: float, turns: float) -> Curve:
    """It rises along z, by `pitch` in each turn. Negative turns make it left-handed."""
    return Curve(
        _core.helix(check.number(radius, "radius"), check.number(pitch, "pitch"), check.number(turns, "turns"))
    )


def chain(curves: Iterable[Curve]) -> Curve:
    """One curve from several that follow each other, each in either direction."""
    return Curve(_core.chain([check.instance(curve, Curve, "each curve")._native for curve in curves]))
