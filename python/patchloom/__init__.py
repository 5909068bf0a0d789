"""Curved surfaces to triangles, within a tolerance and with no cracks.

>>> mesh = patchloom.tessellate(patchloom.read("part.step"), tolerance=0.01)
>>> mesh.vertices, mesh.normals, mesh.triangles
"""

from . import _core
from .curves import Curve, arc, chain, circle, helix, interpolate, nurbs_curve, polyline
from .errors import (
    ArgumentError,
    DeviceError,
    Error,
    FileError,
    InputError,
    LimitError,
    MissingFileError,
    OutOfMemoryError,
    PatchloomWarning,
)
from .meshes import Mesh, tessellate
from .models import Model, Part, assemble, read
from .pictures import Picture, render
from .sections import Section, read_sections
from .solids import box, cone, cylinder, intersect, sphere, subtract, thicken, torus, unite
from .surfaces import bezier_patches, extrude, loft, nurbs_surface, revolve, subdivide, sweep

__version__ = _core.version()

__all__ = [
    "ArgumentError",
    "Curve",
    "DeviceError",
    "Error",
    "FileError",
    "InputError",
    "LimitError",
    "Mesh",
    "MissingFileError",
    "Model",
    "OutOfMemoryError",
    "Part",
    "PatchloomWarning",
    "Picture",
    "Section",
    "arc",
    "assemble",
    "bezier_patches",
    "box",
    "chain",
    "circle",
    "cone",
    "cylinder",
    "extrude",
    "helix",
    "interpolate",
    "intersect",
    "loft",
    "nurbs_curve",
    "nurbs_surface",
    "polyline",
    "read",
    "read_sections",
    "render",
    "revolve",
    "sphere",
    "subdivide",
    "subtract",
    "sweep",
    "tessellate",
    "thicken",
    "torus",
    "unite",
]
