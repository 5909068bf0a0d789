"""Models from sections, curves and control points."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Literal

from . import _checks as check
from . import _core
from .curves import Curve, interpolate
from .errors import ArgumentError
from .models import Model, Scheme
from .sections import Outline, Section, SectionLike, native_section

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import ArrayLike, NDArray


def loft(
    sections: Iterable[SectionLike],
    *,
    method: Literal["spline", "ruled", "monotone", "quadratic", "global"] = "spline",
    profile: Literal["auto", "smooth", "polygon"] = "auto",
    match: Literal["auto", "index", "polar"] = "auto",
    solid: bool = False,
    closed: bool = False,
    start_direction: ArrayLike | None = None,
    end_direction: ArrayLike | None = None,
) -> Model:
    """The surface through every section. They may be one array, of shape (sections, points, 3).

    `solid` makes each a loop and caps the ends, and with `closed` the first follows the last. docs/lofts.md shows
    each choice.
    """
    return Model(
        _core.loft(
            [native_section(one, f"section {i}") for i, one in enumerate(sections, 1)],
            check.choice(method, _core.LoftMethod, "method"),
            check.choice(profile, _core.LoftProfile, "profile"),
            check.choice(match, _core.LoftMatch, "match"),
            bool(solid),
            bool(closed),
            check.direction(start_direction, "start_direction"),
            check.direction(end_direction, "end_direction"),
        )
    )


def _native_path(path: Outline) -> _core.Curve:
    return (path if isinstance(path, Curve) else interpolate(path))._native


def sweep(
    profile: SectionLike | Sequence[Section | Curve],
    path: Outline,
    *,
    frame: Literal["rotation-minimising", "frenet", "fixed", "upright"] = "rotation-minimising",
    up: ArrayLike | None = None,
    twist: float = 0,
    scales: ArrayLike = (),
    rail: Outline | None = None,
    solid: bool = False,
) -> Model:
    """Moves a profile along a path, which is a Curve or the points of a spline.

    A profile in the xy plane is moved to the path. A list of Sections or Curves is blended along it. `twist` is in
    degrees, and `scales` are factors at even steps. docs/surfaces.md shows each choice.
    """
    is_list = isinstance(profile, list | tuple) and any(isinstance(one, Section | Curve) for one in profile)
    profiles: Sequence[SectionLike] = profile if is_list else [profile]  # type: ignore[assignment, list-item]
    return Model(
        _core.sweep(
            [native_section(one, "profile") for one in profiles],
            _native_path(path),
            check.choice(frame, _core.SweepFrame, "frame"),
            check.direction(up, "up"),
            check.number(twist, "twist"),
            check.floats(scales, "scales", None),
            bool(solid),
            None if rail is None else _native_path(rail),
        )
    )


def extrude(profile: SectionLike, vector: ArrayLike, *, solid: bool = False) -> Model:
    """Moves a profile in a straight line."""
    return Model(_core.extrude(native_section(profile, "profile"), check.point(vector, "vector"), bool(solid)))


def revolve(
    profile: SectionLike,
    *,
    origin: ArrayLike = (0, 0, 0),
    axis: ArrayLike = (0, 0, 1),
    degrees: float = 360,
    solid: bool = False,
) -> Model:
    """Turns a profile about the axis through `origin`. For a solid, an open profile is closed through the axis."""
    return Model(
        _core.revolve(
            native_section(profile, "profile"),
            check.point(origin, "origin"),
            check.point(axis, "axis"),
            check.number(degrees, "degrees"),
            bool(solid),
        )
    )


def bezier_patches(points: ArrayLike, *, weights: ArrayLike | None = None) -> Model:
    """From nets of shape (patches, degree_v + 1, degree_u + 1, 3). Patches are joined where they meet."""
    nets = check.floats(points, "points", None, None, None, 3)
    degree_v, degree_u = (check.whole(size - 1, "the degree", 1) for size in nets.shape[1:3])
    return Model(_core.bezier_patches(nets.reshape(-1, 3), check.weights(weights, nets.shape[:3]), degree_u, degree_v))


def nurbs_surface(
    points: ArrayLike,
    *,
    degree_u: int = 3,
    degree_v: int = 3,
    knots_u: ArrayLike | None = None,
    knots_v: ArrayLike | None = None,
    weights: ArrayLike | None = None,
) -> Model:
    """From a net of shape (along v, along u, 3). By default the knots are clamped and even."""
    net = check.floats(points, "points", None, None, 3)
    degree_u, degree_v = check.whole(degree_u, "degree_u", 1), check.whole(degree_v, "degree_v", 1)
    return Model(
        _core.nurbs_surface(
            net.reshape(-1, 3),
            check.weights(weights, net.shape[:2]),
            degree_u,
            check.knots(knots_u, net.shape[1], degree_u),
            degree_v,
            check.knots(knots_v, net.shape[0], degree_v),
        )
    )


def _faces(faces: NDArray[np.integer] | Iterable[Sequence[int]]) -> tuple[NDArray[np.uint32], NDArray[np.uint32]]:
    """The size of each, and their points end to end."""
    import numpy as np

    if isinstance(faces, np.ndarray) and faces.ndim == 2:
        return np.full(len(faces), faces.shape[1], np.uint32), check.indices(faces, "faces").ravel()
    lists = [list(face) for face in faces]
    points = check.indices([point for face in lists for point in face], "faces")
    if points.ndim != 1:
        raise ArgumentError("each face must be a list of whole numbers")
    return check.indices([len(face) for face in lists], "faces"), points


def subdivide(
    points: ArrayLike,
    faces: NDArray[np.integer] | Iterable[Sequence[int]],
    *,
    scheme: Scheme = "catmull-clark",
    boundary: Literal["edge-only", "edge-and-corner", "none"] = "edge-only",
    creases: Mapping[tuple[int, int], float] | None = None,
    corners: Mapping[int, float] | None = None,
    tolerance: float | None = None,
) -> Model:
    """The limit surface of a cage, whose faces list their points from 0, anticlockwise from outside.

    `creases` gives the sharpness of edges, and `corners` that of points; 10 is infinite. If you know the finest
    tolerance that you will mesh to, giving it makes far fewer patches. docs/subdivision.md tells more.
    """
    return Model(
        _core.subdivide(
            check.points(points, "points"),
            *_faces(faces),
            [
                (check.whole(a, "a crease's point"), check.whole(b, "a crease's point"), check.number(s, "a sharpness"))
                for (a, b), s in dict({} if creases is None else creases).items()
            ],
            [
                (check.whole(point, "a corner"), check.number(s, "a sharpness"))
                for point, s in dict({} if corners is None else corners).items()
            ],
            check.choice(scheme, _core.Scheme, "scheme"),
            check.choice(boundary, _core.BoundaryRule, "boundary"),
            check.positive(tolerance, "tolerance"),
        )
    )
