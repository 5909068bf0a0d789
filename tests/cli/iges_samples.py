"""IGES files of our own writing."""

from math import pi, sqrt

from step_samples import cube_sides

DEPENDENT = "00010000"


class Iges:
    def __init__(self, unit=2, width=64):
        self.unit, self.width = unit, width
        self.directory, self.parameters = [], []

    def add(self, kind, *values, form=0, matrix=0, colour=0, status=DEPENDENT):
        number = len(self.directory) + 1
        words = [f"{v:.12E}".replace("E", "D") if isinstance(v, float) else str(v) for v in (kind, *values)]
        lines = [""]
        for word in [word + "," for word in words[:-1]] + [words[-1] + ";"]:
            if len(lines[-1] + word) > self.width:
                lines.append("")
            lines[-1] += word
        first = (kind, len(self.parameters) + 1, 0, 0, 0, 0, matrix, 0, status)
        self.directory += ["".join(f"{field:>8}" for field in row) for row in (first, (kind, 0, colour, len(lines), form))]
        # A width of 65 puts each line's last comma in the column that should be blank.
        self.parameters += [(line.rjust(65) if self.width == 65 else line.ljust(65)) + f"{number:7}" for line in lines]
        return number

    def root(self, *arguments, **fields):
        return self.add(*arguments, status="00000000", **fields)

    def text(self):
        name = {1: "4HINCH", 2: "2HMM"}[self.unit]
        head = ["1H,,1H;,6Hsample,6Hsample,4Ha,b;,1H1,32,38,6,308,15,6Hsample,1.,", f"{self.unit},{name},1,1.,15H20000101.000000,1.E-6,100.,,,11,0;"]
        sections = {"S": ["A sample."], "G": head, "D": self.directory, "P": self.parameters}
        sections["T"] = ["".join(f"{letter}{len(lines):7}" for letter, lines in sections.items())]
        return "".join(f"{line:72}{letter}{i:7}\n" for letter, lines in sections.items() for i, line in enumerate(lines, 1))

    def line(self, start, end):
        return self.add(110, *map(float, (*start, *end)))

    def polygon(self, corners):
        return self.add(102, len(corners), *[self.line(a, b) for a, b in zip(corners, corners[1:] + corners[:1])])

    def circle(self, radius, height=0, **fields):
        return self.add(100, height, 0, 0, radius, 0, radius, 0, **fields)

    def matrix(self, *rows):
        return self.add(124, *[float(value) for row in rows for value in row])

    def quad(self, corners, add=None):
        a, b, c, d = corners
        points = [float(x) for corner in (a, b, d, c) for x in corner]
        return (add or self.add)(128, 1, 1, 1, 1, 0, 0, 1, 0, 0, *[0, 0, 1, 1] * 2, 1, 1, 1, 1, *points, 0, 1, 0, 1)

    def trimmed(self, surface, outer, *holes, add=None, **fields):
        """Each boundary is a curve in (u,v), a curve in space, and which is preferred."""
        loops = [self.add(142, 0, surface, *loop) if loop else 0 for loop in (outer, *holes)]
        return (add or self.root)(144, surface, int(bool(outer)), len(holes), *loops, **fields)


def file_of(build, *arguments, **options):
    iges = Iges(**options)
    build(iges, *arguments)
    return iges.text()


UNIT_SQUARE = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]


def loose_cube(iges, add=None):
    """Every other face looks inward, and each gives its boundary another way."""
    faces = []
    for i, (corners, _, _) in enumerate(cube_sides(2)):
        corners = corners[:: (-1) ** i]
        surface = iges.quad(corners)
        if i < 4:
            ways = (iges.polygon(UNIT_SQUARE) if i % 2 else 0, iges.polygon(corners) if i // 2 else 0, 0)
            faces.append(iges.trimmed(surface, ways if i else None, add=add))
        else:
            sides = [x for a, b in zip(corners, corners[1:] + corners[:1]) for x in (iges.line(b, a), 2, 0)]
            faces.append((add or iges.root)(143, 0, surface, 1, iges.add(141, 0, 1, surface, 4, *sides)))
    return faces


def solid_cube(iges, add=None):
    sides = list(cube_sides(2))
    corners = sorted({corner for side, _, _ in sides for corner in side})
    vertices = iges.add(502, 8, *[x for corner in corners for x in corner], form=1)
    pairs = [list(zip(side, side[1:] + side[:1])) for side, _, _ in sides]
    ends = sorted({tuple(sorted(pair)) for side in pairs for pair in side})
    rows = [(iges.line(a, b), vertices, corners.index(a) + 1, vertices, corners.index(b) + 1) for a, b in ends]
    edges = iges.add(504, 12, *[x for row in rows for x in row], form=1)
    faces = []
    for (side, normal, _), loop in zip(sides, pairs):
        plane = iges.add(190, iges.add(116, *side[0], 0), iges.add(123, *normal))
        uses = [x for a, b in loop for x in (0, edges, ends.index(tuple(sorted((a, b)))) + 1, int(a < b), 0)]
        faces += [iges.add(510, plane, 1, 1, iges.add(508, 4, *uses, form=1), form=1), 1]
    name = iges.add(406, 1, "5Hblock", form=15)
    orange = iges.add(314, 100.0, 50.0, 0.0)
    return (add or iges.root)(186, iges.add(514, 6, *faces, form=1), 1, 0, 0, 1, name, colour=-orange)


def rod(iges, wall):
    axis = iges.line((0, 0, 0), (0, 0, 1))
    if wall == "revolution":
        iges.root(120, axis, iges.line((1, 0, 0), (1, 0, 2)), 0, 2 * pi)
    elif wall == "tabulated":
        iges.root(122, iges.circle(1), 1, 0, 2)
    elif wall == "ruled":
        iges.root(118, iges.circle(1), iges.circle(1, 2), 0, 0, form=1)
    elif wall == "offset":
        iges.root(140, 1, 0, 0, 0.5, iges.add(122, iges.circle(0.5), 0.5, 0, 2))
    else:
        tube = iges.add(192, iges.add(116, 0, 0, 0, 0), iges.add(123, 0, 0, 1), 1)
        iges.trimmed(tube, (0, iges.circle(1), 2), (0, iges.circle(1, 2), 2))
    iges.root(108, 0, 0, 1, 0, iges.circle(1), 0, 0, 0, 0, form=1)
    lifted = iges.matrix((1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 2))
    iges.trimmed(iges.add(108, 0, 0, 1, 2, 0, 0, 0, 0, 0), (0, iges.circle(1, matrix=lifted), 2))


def ball(iges):
    iges.root(120, iges.line((0, 0, 0), (1, 0, 0)), iges.add(100, 0, 0, 0, 1, 0, -1, 0), 0, 2 * pi)


def plate_with_hole(iges, wrong):
    """A unit square with a hole of half its side, which is given twice, and once wrongly."""
    hole = [(0.25 + x / 2, 0.25 + y / 2, 0) for x, y, _ in UNIT_SQUARE]
    in_uv = [(x + 7, y, 0) for x, y, _ in hole] if wrong == "uv" else hole
    in_space = [(x / 2, y, 3) for x, y, _ in hole] if wrong == "space" else hole
    iges.trimmed(iges.quad(UNIT_SQUARE), None, (iges.polygon(in_uv), iges.polygon(in_space), 1 if wrong == "uv" else 2))


# Each arches from (1, 0) to (-1, 0), over this area.
ARCHES = {
    "ellipse": ((104, 1, 0, 0.25, 0, 0, -1, 0, 1, 0, -1, 0), 1, pi),
    "hyperbola": ((104, 1, 0, -1, 0, 2 * sqrt(2), -1, 0, 1, 0, -1, 0), 2, sqrt(2) - 0.881373587),
    "parabola": ((104, 1, 0, 0, 0, 1, -1, 0, 1, 0, -1, 0), 3, 4 / 3),
    "polyline": ((106, 1, 3, 0, 1, 0, 0, 1, -1, 0), 11, 1),
    "cubics": ((112, 3, 2, 2, 1, 0, 2, 1, -1, 0, 0, 0, 2, -1, 0, 0, 0, 0, 0, *[0] * 12), 0, 4 / 3),
    "b-spline": ((126, 2, 2, 1, 0, 1, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 0, 0, 0, 2, 0, -1, 0, 0, 0, 1), 0, 4 / 3),
}


def arch(iges, kind):
    values, form, _ = ARCHES[kind]
    outline = iges.add(102, 2, iges.add(*values, form=form), iges.line((-1, 0, 0), (1, 0, 0)))
    iges.root(108, 0, 0, 1, 0, outline, 0, 0, 0, 0, form=1)


def subfigures(iges):
    """A solid and a loose cube, each once as it is, and once twice the size and turned."""
    for name, members in (("5Hsolid", [solid_cube(iges, iges.add)]), ("5Hloose", loose_cube(iges, iges.add))):
        figure = iges.add(308, 0, name, len(members), *members)
        y = 10 if len(members) > 1 else 0
        iges.root(408, figure, 0, y, 0, 1)
        iges.root(408, figure, 0, y, 20, 2, matrix=iges.matrix((0, -1, 0, 0), (1, 0, 0, 0), (0, 0, 1, 0)), colour=4)
