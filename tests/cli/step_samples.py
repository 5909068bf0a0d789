"""STEP files written the ways that other systems write them: with no pcurves and no seams."""

from math import cos, pi, radians, sin, sqrt

X, Y, Z, ORIGIN = (1, 0, 0), (0, 1, 0), (0, 0, 1), (0, 0, 0)


def listed(items):
    return "(" + ",".join(f"{item:.14E}" if isinstance(item, (int, float)) else item for item in items) + ")"


def flag(value):
    return ".T." if value else ".F."


class Step:
    def __init__(self):
        self.lines = []
        self.known = {}

    def add(self, text):
        self.lines.append(f"#{len(self.lines) + 1}={text};")
        return f"#{len(self.lines)}"

    def once(self, text):
        if text not in self.known:
            self.known[text] = self.add(text)
        return self.known[text]

    def text(self):
        header = "FILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('AUTOMOTIVE_DESIGN'));"
        data = "\n".join(self.lines)
        return f"ISO-10303-21;\nHEADER;\n{header}\nENDSEC;\nDATA;\n{data}\nENDSEC;\nEND-ISO-10303-21;\n"

    def point(self, place):
        return self.once(f"CARTESIAN_POINT('',{listed(place)})")

    def direction(self, way):
        return self.once(f"DIRECTION('',{listed(way)})")

    def frame(self, origin=ORIGIN, axis=Z, toward=X):
        return self.add(f"AXIS2_PLACEMENT_3D('',{self.point(origin)},{self.direction(axis)},{self.direction(toward)})")

    def vertex(self, place):
        return self.once(f"VERTEX_POINT('',{self.point(place)})")

    def line(self, start, end):
        way = self.direction([b - a for a, b in zip(start, end)])
        vector = self.once(f"VECTOR('',{way},1.)")
        return self.once(f"LINE('',{self.point(start)},{vector})")

    def circle(self, radius, *frame):
        return self.add(f"CIRCLE('',{self.frame(*frame)},{radius:f})")

    def edge(self, start, end, curve, sense=True):
        return self.once(f"EDGE_CURVE('',{self.vertex(start)},{self.vertex(end)},{curve},{flag(sense)})")

    def ring(self, radius, height=0):
        start = (radius, 0, height)
        return self.edge(start, start, self.circle(radius, (0, 0, height)))

    def straight(self, start, end):
        low, high = sorted((start, end))
        return self.edge(low, high, self.line(low, high)), start == low

    def bound(self, *uses):
        loop = [self.add(f"ORIENTED_EDGE('',*,*,{edge},{flag(sense)})") for edge, sense in uses]
        return self.add("FACE_BOUND('',%s,.T.)" % self.add(f"EDGE_LOOP('',{listed(loop)})"))

    def vertex_bound(self, place):
        return self.add("FACE_BOUND('',%s,.T.)" % self.add(f"VERTEX_LOOP('',{self.vertex(place)})"))

    def face(self, surface, *bounds, sense=True):
        return self.add(f"ADVANCED_FACE('',{listed(bounds)},{surface},{flag(sense)})")

    def plane(self, *frame):
        return self.add(f"PLANE('',{self.frame(*frame)})")

    def disc(self, ring, height, up):
        return self.face(self.plane((0, 0, height)), self.bound((ring, up)), sense=up)

    def shell(self, faces):
        return self.add(f"CLOSED_SHELL('',{listed(faces)})")

    def solid(self, *faces):
        return self.add(f"MANIFOLD_SOLID_BREP('',{self.shell(faces)})")

    def sheet(self, *faces):
        return self.add("SHELL_BASED_SURFACE_MODEL('',(%s))" % self.add(f"OPEN_SHELL('',{listed(faces)})"))

    def context(self, inches=False, degrees=False, uncertainty=1e-6):
        length = self.once("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))")
        angle = self.once("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))")
        powers = self.once("DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.)")
        if inches:
            inch = self.add(f"LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),{length})")
            length = self.add(f"(CONVERSION_BASED_UNIT('INCH',{inch})LENGTH_UNIT()NAMED_UNIT({powers}))")
        if degrees:
            degree = self.add(f"PLANE_ANGLE_MEASURE_WITH_UNIT(PLANE_ANGLE_MEASURE(0.01745329252),{angle})")
            angle = self.add(f"(CONVERSION_BASED_UNIT('DEGREE',{degree})NAMED_UNIT({powers})PLANE_ANGLE_UNIT())")
        doubt = self.add(f"UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE({uncertainty:E}),{length},'','')")
        return self.add(
            f"(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({doubt}))"
            f"GLOBAL_UNIT_ASSIGNED_CONTEXT(({length},{angle}))REPRESENTATION_CONTEXT('',''))"
        )

    def product(self, name, *items, **units):
        """Gives its definition, its representation, and that one's origin."""
        origin = self.frame()
        shape = self.add(f"SHAPE_REPRESENTATION('',{listed([origin, *items])},{self.context(**units)})")
        use = self.once("APPLICATION_CONTEXT('design')")
        product = self.add(f"PRODUCT('{name}','{name}','',(%s))" % self.once(f"PRODUCT_CONTEXT('',{use},'mechanical')"))
        version = self.add(f"PRODUCT_DEFINITION_FORMATION('','',{product})")
        stage = self.once(f"PRODUCT_DEFINITION_CONTEXT('part definition',{use},'design')")
        definition = self.add(f"PRODUCT_DEFINITION('','',{version},{stage})")
        self.add(f"SHAPE_DEFINITION_REPRESENTATION(%s,{shape})" % self.add(f"PRODUCT_DEFINITION_SHAPE('','',{definition})"))
        return definition, shape, origin

    def place(self, child, parent, frame):
        usage = self.add(f"NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',{parent[0]},{child[0]},$)")
        move = self.add(f"ITEM_DEFINED_TRANSFORMATION('','',{child[2]},{frame})")
        relationship = self.add(
            f"(REPRESENTATION_RELATIONSHIP('','',{child[1]},{parent[1]})"
            f"REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({move})SHAPE_REPRESENTATION_RELATIONSHIP())"
        )
        self.add(f"CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({relationship},%s)" % self.add(f"PRODUCT_DEFINITION_SHAPE('','',{usage})"))
        return relationship

    def style(self, colour, transparency=0):
        paint = self.add(f"DRAUGHTING_PRE_DEFINED_COLOUR('{colour}')")
        fill = self.add("FILL_AREA_STYLE('',(%s))" % self.add(f"FILL_AREA_STYLE_COLOUR('',{paint})"))
        clear = self.add(f"SURFACE_STYLE_TRANSPARENT({transparency:f})")
        sides = [self.add(f"SURFACE_STYLE_FILL_AREA({fill})")]
        sides.append(self.add(f"SURFACE_STYLE_RENDERING_WITH_PROPERTIES(.NORMAL_SHADING.,{paint},({clear}))"))
        usage = self.add("SURFACE_STYLE_USAGE(.BOTH.,%s)" % self.add(f"SURFACE_SIDE_STYLE('',{listed(sides)})"))
        return self.add(f"PRESENTATION_STYLE_ASSIGNMENT(({usage}))")


def part(build, *arguments, **units):
    step = Step()
    step.product("part", build(step, *arguments), **units)
    return step.text()


def cube_sides(size):
    """The corners of each, anticlockwise from outside, and its normal."""
    for axis in range(3):
        for sign in (1, -1):
            corners = [(sign, a, b) for a, b in ((-1, -1), (1, -1), (1, 1), (-1, 1))][::sign]
            def turn(v, k=axis):
                return tuple(v[(i - k) % 3] for i in range(3))
            yield [turn([size / 2 * c for c in corner]) for corner in corners], turn((sign, 0, 0)), turn(Y)


def cube_faces(step, size=2, spoil=lambda uses: uses, gap=0):
    faces = []
    for corners, normal, toward in cube_sides(size):
        corners = [tuple(c + gap * n for c, n in zip(corner, normal)) for corner in corners]
        uses = [step.straight(a, b) for a, b in zip(corners, corners[1:] + corners[:1])]
        faces.append(step.face(step.plane(corners[0], normal, toward), step.bound(*spoil(uses))))
    return faces


def cube(step, *arguments):
    return step.solid(*cube_faces(step, *arguments))


def hollow_cube(step):
    void = step.add(f"ORIENTED_CLOSED_SHELL('',*,{step.shell(cube_faces(step, 1))},.F.)")
    return step.add(f"BREP_WITH_VOIDS('',{step.shell(cube_faces(step))},({void}))")


def faceted_cube(step):
    loops = [step.add(f"POLY_LOOP('',{listed(map(step.point, corners))})") for corners, _, _ in cube_sides(2)]
    faces = [step.add("FACE('',(%s))" % step.add(f"FACE_OUTER_BOUND('',{loop},.T.)")) for loop in loops]
    return step.add(f"FACETED_BREP('',{step.shell(faces)})")


def tessellated_cube(step):
    corners = [corner for side, _, _ in cube_sides(2) for corner in side]
    points = step.add(f"COORDINATES_LIST('',24,{listed(map(listed, corners))})")
    forms = ("TRIANGULATED_FACE(%s,((1,2,3),(1,3,4)))", "COMPLEX_TRIANGULATED_FACE(%s,((1,2,4,3)),())", "COMPLEX_TRIANGULATED_FACE(%s,(),((1,2,3,4)))")
    faces = [step.add(forms[i % 3] % f"'',{points},4,(),$,({4 * i + 1},{4 * i + 2},{4 * i + 3},{4 * i + 4})") for i in range(6)]
    return step.add(f"TESSELLATED_SOLID('',{listed(faces)},$)")


def rational_tube(step, radius):
    square = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)]
    points = listed(listed(step.point((radius * x, radius * y, z)) for z in (-1, 3)) for x, y in square)
    weights = listed(listed([sqrt(0.5) if i % 2 else 1] * 2) for i in range(9))
    return step.add(
        f"(BOUNDED_SURFACE()B_SPLINE_SURFACE(2,1,{points},.UNSPECIFIED.,.T.,.F.,.F.)\n"
        "B_SPLINE_SURFACE_WITH_KNOTS((3,2,2,2,3),(2,2),(0.,1.,2.,3.,4.),(0.,1.),.UNSPECIFIED.) /* a; comment' */"
        f"GEOMETRIC_REPRESENTATION_ITEM()RATIONAL_B_SPLINE_SURFACE({weights})REPRESENTATION_ITEM('')SURFACE())"
    )


def moved_up(step):
    return step.add(f"CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',$,$,{step.point(Z)},2.,$)")


# Each is a tube of radius 1 about z.
TUBES = {
    "cylinder": lambda s: s.add(f"CYLINDRICAL_SURFACE('',{s.frame(toward=Y)},1.)"),
    "rational": lambda s: rational_tube(s, 1),
    "extrusion": lambda s: s.add(f"SURFACE_OF_LINEAR_EXTRUSION('',{s.circle(1)},%s)" % s.add(f"VECTOR('',{s.direction(Z)},3.)")),
    "revolution": lambda s: s.add(
        f"SURFACE_OF_REVOLUTION('',{s.line(Y, (0, 1, 1))},%s)" % s.add(f"AXIS1_PLACEMENT('',{s.point(ORIGIN)},{s.direction(Z)})")
    ),
    "offset": lambda s: s.add(f"OFFSET_SURFACE('',{rational_tube(s, 0.75)},0.25,.F.)"),
    "replica": lambda s: s.add(f"SURFACE_REPLICA('',%s,{moved_up(s)})" % s.add(f"CYLINDRICAL_SURFACE('',{s.frame()},0.5)")),
}


def rod(step, tube="cylinder", senses=(True, False)):
    low, high = step.ring(1), step.ring(1, 2)
    wall = step.face(TUBES[tube](step), step.bound((low, senses[0])), step.bound((high, senses[1])))
    return step.solid(wall, step.disc(low, 0, False), step.disc(high, 2, True))


def tube_with_window(step):
    """The window lies where a seam from the rims' vertices would go."""
    corners = [(cos(0.5), side * sin(0.5), z) for side, z in ((-1, 0.5), (1, 0.5), (1, 1.5), (-1, 1.5))]
    low = step.edge(corners[0], corners[1], step.circle(1, (0, 0, 0.5)))
    high = step.edge(corners[3], corners[2], step.circle(1, (0, 0, 1.5)))
    window = step.bound(step.straight(corners[0], corners[3]), (high, True), step.straight(corners[2], corners[1]), (low, False))
    rims = step.bound((step.ring(1), True)), step.bound((step.ring(1, 2), False))
    return step.sheet(step.face(TUBES["cylinder"](step), window, *rims))


def cone(step, has_apex):
    """In degrees."""
    ring = step.ring(1)
    surface = step.add(f"CONICAL_SURFACE('',{step.frame(axis=(0, 0, -1))},1.,45.)")
    wall = step.face(surface, step.bound((ring, True)), *[step.vertex_bound(Z)] * has_apex)
    return step.solid(wall, step.disc(ring, 0, False))


def sphere(step, axis=Z):
    return step.add(f"SPHERICAL_SURFACE('',{step.frame(axis=axis, toward=X if axis != X else Y)},1.)")


def ball(step):
    return step.solid(step.face(sphere(step), step.vertex_bound(Z)))


def cut_ball(step, height, keeps_top, axis):
    """Only the loop's direction says which side is kept."""
    ring = step.ring(round(sqrt(1 - height**2), 6), height)
    return step.solid(step.face(sphere(step, axis), step.bound((ring, keeps_top))), step.disc(ring, height, not keeps_top))


def torus(step):
    return step.add(f"TOROIDAL_SURFACE('',{step.frame()},3.,1.)")


def ring_solid(step):
    return step.solid(step.face(torus(step), step.vertex_bound((4, 0, 0))))


def elbow(step, degrees):
    faces, bounds = [], []
    for turn, is_end in ((0, False), (radians(degrees), True)):
        outward = (cos(turn), sin(turn), 0)
        frame = [3 * c for c in outward], (-sin(turn), cos(turn), 0), outward
        start = tuple(4 * c for c in outward)
        ring = step.edge(start, start, step.circle(1, *frame))
        faces.append(step.face(step.plane(*frame), step.bound((ring, is_end)), sense=is_end))
        bounds.append(step.bound((ring, not is_end)))
    return step.solid(step.face(torus(step), *bounds), *faces)


def arc_by_angles(step):
    return step.add(f"TRIMMED_CURVE('',{step.circle(1)},(PARAMETER_VALUE(0.)),(PARAMETER_VALUE(180.)),.T.,.PARAMETER.)")


def pcurve_arc(step):
    axes = step.add(f"AXIS2_PLACEMENT_2D('',{step.point((0, 0))},$)")
    drawing = step.add("DEFINITIONAL_REPRESENTATION('',(%s),$)" % step.add(f"CIRCLE('',{axes},1.)"))
    return step.add(f"PCURVE('',{step.plane()},{drawing})")


def points_of(step, *places):
    return listed(step.point((x, y, 0)) for x, y in places)


# Each arches from (1, 0) to (-1, 0), over this area. Angles are in degrees.
ARCHES = {
    "ellipse": (lambda s: s.add(f"ELLIPSE('',{s.frame(toward=Y)},2.,1.)"), pi),
    "parabola": (lambda s: s.add(f"PARABOLA('',{s.frame(Y, Z, (0, -1, 0))},0.25)"), 4 / 3),
    "hyperbola": (lambda s: s.add(f"HYPERBOLA('',{s.frame((0, sqrt(2), 0), Z, (0, -1, 0))},1.,1.)"), sqrt(2) - 0.881373587),
    "polyline": (lambda s: s.add(f"POLYLINE('',{points_of(s, (1, 0), (0, 1), (-1, 0))})"), 1),
    "bezier": (lambda s: s.add(f"BEZIER_CURVE('',2,{points_of(s, (1, 0), (0, 2), (-1, 0))},.UNSPECIFIED.,.F.,.F.)"), 4 / 3),
    "uniform": (lambda s: s.add(f"UNIFORM_CURVE('',2,{points_of(s, (2, -2), (0, 2), (-2, -2))},.UNSPECIFIED.,.F.,.F.)"), 4 / 3),
    "quasi-uniform": (lambda s: s.add(f"QUASI_UNIFORM_CURVE('',1,{points_of(s, (1, 0), (0, 1), (-1, 0))},.UNSPECIFIED.,.F.,.F.)"), 1),
    "trimmed": (arc_by_angles, pi / 2),
    "composite": (lambda s: s.add("COMPOSITE_CURVE('',(%s),.F.)" % s.add(f"COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.T.,{arc_by_angles(s)})")), pi / 2),
    "offset": (lambda s: s.add(f"OFFSET_CURVE_3D('',{s.circle(0.5)},0.5,.F.,{s.direction(Z)})"), pi / 2),
    "replica": (lambda s: s.add(f"CURVE_REPLICA('',{s.circle(0.5, (0, 0, -0.5))},{moved_up(s)})"), pi / 2),
    "pcurve": (pcurve_arc, pi / 2),
}


def arch(step, kind):
    top = step.edge(X, (-1, 0, 0), ARCHES[kind][0](step))
    return step.sheet(step.face(step.plane(), step.bound((top, True), step.straight((-1, 0, 0), X))))


def polygons(step, *loops):
    bounds = []
    for loop in loops:
        corners = [(x, y, 0) for x, y in loop]
        bounds.append(step.bound(*[step.straight(a, b) for a, b in zip(corners, corners[1:] + corners[:1])]))
    return step.face(step.plane(), *bounds)


def assembly():
    """Two pairs of inch cubes. The cube is red with a clear green face, but blue as the second of a pair."""
    step = Step()
    faces = cube_faces(step, 1)
    solid = step.solid(*faces)
    block = step.product(r"W\X2\00FC\X0\rfel (6'')", solid, inches=True)
    frames = [step.frame((x, 0, 0)) for x in (0, 50)]
    pair = step.product("pair", *frames)
    second = [step.place(block, pair, frame) for frame in frames][1]
    frames = [step.frame(), step.frame((0, 0, 100), Z, Y)]
    top = step.product("top", *frames)
    for frame in frames:
        step.place(pair, top, frame)
    red = step.add(f"STYLED_ITEM('',({step.style('red')}),{solid})")
    green = step.add(f"OVER_RIDING_STYLED_ITEM('',({step.style('green', 0.25)}),{faces[2]},{red})")
    blue = step.add(f"CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM('',({step.style('blue')}),{solid},{red},({second}))")
    step.add(f"MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',({red},{green},{blue}),{step.context()})")
    return step.text()


def mapped_assembly():
    step = Step()
    block = step.product("block", cube(step))
    source = step.add(f"REPRESENTATION_MAP({block[2]},{block[1]})")
    step.product("top", *[step.add(f"MAPPED_ITEM('',{source},{target})") for target in (step.frame((9, 0, 0)), moved_up(step))])
    return step.text()


def assembly_of_files(*names):
    step = Step()
    frames = [step.frame((10 * i, 0, 0)) for i in range(len(names))]
    top = step.product("top", *frames)
    for name, frame in zip(names, frames):
        child = step.product(name.split(".")[0])
        step.place(child, top, frame)
        document = step.add(f"DOCUMENT_FILE('{name}','',$,%s,'',$)" % step.once("DOCUMENT_TYPE('')"))
        step.add(f"APPLIED_DOCUMENT_REFERENCE({document},'',({child[0]}))")
    return step.text()
