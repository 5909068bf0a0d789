"""The outlines that lofts pass through, and that sweeps move."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

from . import _checks as check
from . import _core
from .curves import Curve

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

Outline: TypeAlias = "ArrayLike | Curve"
SectionLike: TypeAlias = "Section | Outline"


@dataclass(frozen=True, eq=False)
class Section:
    """An outline with holes, or with a name for messages. One without either can be given bare.

    Each is a Curve, or points of shape (n, 3) or (n, 2). Points make a loop if the last repeats the first.
    """

    outline: Outline
    holes: Sequence[Outline] = ()
    name: str = ""


def read_sections(path: check.Path) -> list[Section]:
    """Reads a table of points, or of a wing's stations. docs/formats.md describes both."""
    return [Section(loops[0], loops[1:], name) for name, loops in _core.read_sections(check.path(path))]


def native_section(given: SectionLike, name: str) -> tuple[str, list[check.Floats], list[_core.Curve]]:
    section = given if isinstance(given, Section) else Section(given)
    loops = [section.outline, *section.holes]
    return (
        str(section.name).encode(errors="replace").decode(),
        [check.points(loop, name) for loop in loops if not isinstance(loop, Curve)],
        [loop._native for loop in loops if isinstance(loop, Curve)],
    )
