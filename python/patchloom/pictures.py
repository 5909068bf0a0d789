"""Pictures of models, drawn through Vulkan with no window."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal

from . import _checks as check
from . import _core
from .errors import ArgumentError, DeviceError
from .meshes import Mesh
from .models import Model

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray


class Picture:
    """A notebook shows it."""

    def __init__(self, native: _core.Picture, size: tuple[int, int]) -> None:
        self._native = check.instance(native, _core.Picture, "a picture")
        self._size = size

    @property
    def pixels(self) -> NDArray[np.uint8]:
        """(height, width, 4): sRGB and alpha, in rows from the top."""
        return self._native.pixels().reshape(self._size[1], self._size[0], 4)

    def write(self, path: check.Path) -> None:
        """Writes a .png file."""
        name = check.path(path)
        if not name.lower().endswith(".png"):
            raise ArgumentError("a picture's name must end in .png", name)
        self._native.write(name)

    def _repr_png_(self) -> bytes:
        return self._native.png()


def render(
    shape: Model | Mesh,
    *,
    size: tuple[int, int] = (800, 600),
    mode: Literal["shaded", "patches", "normals", "isolines", "zebra", "curvature", "error"] = "shaded",
    wireframe: bool = False,
    up: Literal["x", "y", "z"] = "z",
    azimuth: float = 25,
    elevation: float = 22,
) -> Picture:
    """Draws the whole of it, from a direction in degrees. A mesh is drawn as finely as it was made.

    It needs a Vulkan driver, and raises DeviceError without one. Mesa's software driver will do.
    """
    if isinstance(shape, Mesh):
        model, fineness = shape._native.model(), shape._native.fineness()
    else:
        model, fineness = check.instance(shape, Model, "shape")._native, (0.0, 0.0, 0)
    width, height = (check.whole(side, "each of size", 1, _core.max_picture_size) for side in size)
    if abs(check.number(elevation, "elevation")) > 90:
        raise ArgumentError(f"elevation must be from -90 to 90, and is {elevation}")
    drawn = _core.render(
        model,
        fineness,
        (width, height),
        check.choice(mode, _core.Mode, "mode"),
        bool(wireframe),
        check.choice(up, _core.UpAxis, "up"),
        check.number(azimuth, "azimuth"),
        float(elevation),
    )
    return Picture(drawn, (width, height))


def preview(shape: Model | Mesh) -> bytes | None:
    """For a notebook, which shows the text instead if there is no picture."""
    try:
        return render(shape, size=(640, 480))._repr_png_()
    except DeviceError:
        return None
