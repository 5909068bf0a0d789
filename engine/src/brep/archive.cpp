#include "brep/archive.hpp"

#include "brep/surface.hpp"
#include "patch/assembly.hpp"

// These are found through their arguments, so they cannot be in an unnamed namespace.
namespace patchloom {

static void pass(Archive& archive, Bezier& span) {
    archive(span.points, span.weights);
}

std::optional<Curve> pass_curve(Archive& archive, const Curve* curve) {
    std::vector<Bezier> spans;
    std::vector<double> breaks;
    if (curve != nullptr) {
        spans.assign(curve->spans().begin(), curve->spans().end());
        breaks.assign(curve->breaks().begin(), curve->breaks().end());
    }
    archive(spans, breaks);
    if (!archive.is_reading()) {
        return std::nullopt;
    }
    return value_or_fail(Curve::create(std::move(spans), std::move(breaks)));
}

static void pass(Archive& archive, TrimmedCurve& curve) {
    TrimmedCurve::Kind kind = curve.kind();
    archive(kind);
    if (kind == TrimmedCurve::Kind::spline) {
        if (std::optional<Curve> read = pass_curve(archive, curve.spline())) {
            curve = TrimmedCurve(*std::move(read));
        }
        return;
    }
    std::array range{curve.start(), curve.end()};
    std::array vectors{curve.origin(), curve.a(), curve.b()};
    archive(range, vectors);
    if (archive.is_reading()) {
        curve = kind == TrimmedCurve::Kind::line
                    ? TrimmedCurve::line(vectors[0], vectors[1], range[0], range[1])
                    : TrimmedCurve::ellipse(vectors[0], vectors[1], vectors[2], range[0], range[1]);
    }
}

static void pass(Archive& archive, NurbsAxis& axis) {
    archive(axis.degree, axis.knots, axis.periodic, axis.range);
}

static void pass(Archive& archive, NurbsSurface& form) {
    archive(form.u, form.v, form.points, form.weights);
}

static void pass(Archive& archive, brep::Frame& frame) {
    archive(frame.origin, frame.x, frame.y, frame.z);
}

static void pass(Archive& archive, brep::Plane& form) {
    archive(form.frame);
}

static void pass(Archive& archive, brep::Cylinder& form) {
    archive(form.frame, form.radius);
}

static void pass(Archive& archive, brep::Cone& form) {
    archive(form.frame, form.radius, form.half_angle);
}

static void pass(Archive& archive, brep::Sphere& form) {
    archive(form.frame, form.radius);
}

static void pass(Archive& archive, brep::Torus& form) {
    archive(form.frame, form.major, form.minor);
}

static void pass(Archive& archive, brep::Extrusion& form) {
    archive(form.profile, form.direction);
}

static void pass(Archive& archive, brep::Revolution& form) {
    archive(form.profile, form.origin, form.axis);
}

static void pass(Archive& archive, brep::Surface& surface) {
    using namespace brep;
    auto kind = static_cast<std::uint8_t>(surface.form.index());
    archive(kind);
    if (archive.is_reading()) {
        // In the order of the variant.
        static const std::array<decltype(surface.form), std::variant_size_v<decltype(surface.form)>>
            blanks{Plane{}, Cylinder{},  Cone{},       Sphere{},
                   Torus{}, Extrusion{}, Revolution{}, NurbsSurface{}};
        surface.form = blanks.at(kind);
    }
    std::visit(archive, surface.form);
}

static void pass(Archive& archive, brep::Edge& edge) {
    archive(edge.curve, edge.vertices, edge.is_point, edge.has_twin, edge.shell, edge.corners);
}

static void pass(Archive& archive, brep::Coedge& coedge) {
    archive(coedge.edge, coedge.is_backward, coedge.pcurve);
}

static void pass(Archive& archive, ArcParameter& arc) {
    archive(arc.from, arc.step);
}

static void pass(Archive& archive, brep::Face& face) {
    archive(face.surface, face.loops, face.is_reversed, face.keeps_boundary, face.is_directed,
            face.shell, face.entity.number, face.entity.line, face.entity.mark, face.placement,
            face.first_patch, face.patch_count, face.arcs);
}

static void pass(Archive& archive, brep::Shell& shell) {
    archive(shell.solid);
}

static void pass(Archive& archive, brep::Solid& solid) {
    archive(solid.outer_shell);
}

void pass(Archive& archive, brep::Brep& body) {
    archive(body.vertices, body.edges, body.faces, body.shells, body.solids, body.uncertainty);
}

static void pass(Archive& archive, Side& side) {
    archive(side.edge, side.reversed);
}

static void pass(Archive& archive, Patch& patch) {
    archive(patch.first_index, patch.degree_u, patch.degree_v, patch.sides, patch.domain.face,
            patch.domain.min, patch.domain.max, patch.collapsed, patch.rational);
}

static void pass(Archive& archive, Edge& edge) {
    archive(edge.first_index, edge.degree, edge.uses, edge.collapsed, edge.rational);
}

static void pass(Archive& archive, PatchSet& set) {
    detail::PatchSetData& data = detail::PatchSetAccess::data(set);
    archive(data.points, data.indices, data.weights, data.patches, data.edges, data.bounds.min,
            data.bounds.max, data.brep, data.is_stand_in, data.is_solid, data.has_own_topology,
            data.approximation, data.texture);
}

static void pass(Archive& archive, Label& label) {
    archive(label.first_face, label.name, label.colour, label.material);
}

void pass(Archive& archive, Subassembly& branch) {
    archive(branch.name, branch.placement, branch.parent);
}

static void pass(Archive& archive, Part& part) {
    archive.pass_shared(part.patches, [] { return detail::PatchSetAccess::wrap({}); });
    archive(part.placement, part.labels, part.parent);
}

void pass(Archive& archive, Assembly& model) {
    archive(model.parts, model.metres_per_unit, model.lost_faces, model.used_files, model.reader);
}

}  // namespace patchloom
