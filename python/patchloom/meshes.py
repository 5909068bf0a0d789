"""Triangles from models."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Literal, NamedTuple

from . import _checks as check
from . import _core
from .errors import ArgumentError
from .models import Model

if TYPE_CHECKING:
    import numpy as np
    import pyvista
    import trimesh
    from numpy.typing import NDArray


class _Arrays(NamedTuple):
    vertices: NDArray[np.floating]
    normals: NDArray[np.float32]
    uvs: NDArray[np.float32]
    triangles: NDArray[np.uint32]


class Mesh:
    """The triangles of every part of a model, in its place.

    Each patch has vertices of its own, so that creases stay sharp, and along a shared edge those are equal to the bit.
    The arrays are read-only views of the engine's memory, and stay valid after the mesh is gone.
    """

    def __init__(self, native: _core.Mesh) -> None:
        self._native = check.instance(native, _core.Mesh, "a mesh")

    def _arrays(self, welded: bool) -> _Arrays:
        positions, normals, uvs, triangles, origin = self._native.arrays(welded)
        if not any(origin):
            return _Arrays(positions, normals, uvs, triangles)
        vertices = positions + check.floats(origin, "origin", 3)
        vertices.flags.writeable = False
        return _Arrays(vertices, normals, uvs, triangles)

    @cached_property
    def _split(self) -> _Arrays:
        return self._arrays(welded=False)

    @cached_property
    def _measures(self) -> tuple[bool, float, float]:
        return self._native.measures()

    @property
    def vertices(self) -> NDArray[np.floating]:
        """(n, 3) of float32. A model that lies farther from zero than its own size gets float64, to keep its detail."""
        return self._split.vertices

    @property
    def normals(self) -> NDArray[np.float32]:
        """(n, 3), of unit length. They are the surface's own, and not averages."""
        return self._split.normals

    @property
    def uvs(self) -> NDArray[np.float32] | None:
        """(n, 2), if they were asked for."""
        return self._split.uvs if len(self._split.uvs) else None

    @property
    def triangles(self) -> NDArray[np.uint32]:
        """(m, 3) indices of vertices, anticlockwise from outside."""
        return self._split.triangles

    @property
    def triangle_count(self) -> int:
        """The same as len(triangles), without laying out the instances."""
        return self._native.triangle_count()

    @property
    def tolerance(self) -> float | None:
        """That it was made to, even if that was picked for you."""
        return self._native.fineness()[0] or None

    @property
    def is_closed(self) -> bool:
        """Whether no part has a boundary or a crack."""
        return self._measures[0]

    @property
    def area(self) -> float:
        return self._measures[1]

    @property
    def volume(self) -> float | None:
        """The sum of its parts', if it is closed."""
        return self._measures[2] if self.is_closed else None

    def welded(self) -> tuple[NDArray[np.floating], NDArray[np.uint32]]:
        """Vertices and triangles, with one vertex for each place in a part. Most geometry libraries want this."""
        arrays = self._arrays(welded=True)
        return arrays.vertices, arrays.triangles

    def to_trimesh(self) -> trimesh.Trimesh:
        """A welded copy. It needs the package trimesh."""
        import trimesh

        vertices, triangles = self.welded()
        return trimesh.Trimesh(vertices.astype("float64"), triangles.astype("int64"), process=False)

    def to_pyvista(self) -> pyvista.PolyData:
        """A welded copy. It needs the package pyvista."""
        import pyvista

        vertices, triangles = self.welded()
        return pyvista.PolyData.from_regular_faces(vertices.copy(), triangles.astype("int64"))

    def write(self, path: check.Path) -> None:
        """Writes .glb, .3mf, .obj, .ply or .stl, with such names, colours and instances as the format holds.

        A failure leaves any old file as it was.
        """
        self._native.write(check.path(path))

    def __repr__(self) -> str:
        return f"<patchloom.Mesh: {self.triangle_count} triangles>"

    def _repr_png_(self) -> bytes | None:
        from .pictures import preview

        return preview(self)

    def __getstate__(self) -> bytes:
        return self._native.pickled()

    def __setstate__(self, state: bytes) -> None:
        self._native = _core.unpickled_mesh(state)


def tessellate(
    model: Model,
    tolerance: float | None = None,
    *,
    angle: float | None = None,
    level: int | None = None,
    uvs: bool = False,
    backend: Literal["cpu", "gpu"] = "cpu",
    partial: bool = False,
    threads: int | None = None,
) -> Mesh:
    """Meshes a model. Give a level, or a tolerance, an angle or both; with none, it picks what looks smooth.

    `tolerance` is the farthest that mesh and surface may be from each other. `angle` is the most that the normal may
    turn across a triangle, in degrees. `level` is the number of segments along each side of each patch. The "gpu"
    back end opens a Vulkan device for each call. `partial` and `threads` are as for `read`.
    """
    if not isinstance(backend, str) or backend not in ("cpu", "gpu"):
        raise ArgumentError(f"backend must be 'cpu' or 'gpu', and is {backend!r}")
    return Mesh(
        _core.tessellate(
            check.instance(model, Model, "model")._native,
            check.positive(tolerance, "tolerance"),
            check.positive(angle, "angle"),
            0 if level is None else check.whole(level, "level", 1),
            bool(uvs),
            backend == "gpu",
            bool(partial),
            check.threads(threads),
        )
    )
