// The topology of ISO 10303-42. A file's pcurves are not read: many are missing or wrong, and
// projecting the edges again is quicker than parsing and checking them.
#include "cad/step/shapes.hpp"

#include <algorithm>

#include "brep/projection.hpp"
#include "cad/curves.hpp"
#include "cad/step/facets.hpp"
#include "core/strings.hpp"

namespace patchloom::cad::step {
namespace {

using Role = brep::Brep::ShellRole;

/// One item has one reader, so that solids that touch stay apart.
class ItemReader {
public:
    ItemReader(Geometry& geometry, const Styles& styles, Shape& shape, Id item)
        : geometry_(geometry),
          styles_(styles),
          shape_(shape),
          body_(shape.body),
          facets_(shape.body),
          item_(item) {}

    void read() {
        const Entity item = geometry_[item_];
        if (item.is(Type::manifold_solid_brep)) {
            add_shell(item.as(Type::manifold_solid_brep).reference(), Role::outer);
            if (item.is(Type::brep_with_voids)) {
                add_shells(item.as(Type::brep_with_voids), Role::cavity);
            }
        } else if (item.is(Type::shell_based_surface_model)) {
            add_shells(item.as(Type::shell_based_surface_model), Role::sheet);
        } else if (item.is(Type::face_based_surface_model)) {
            add_shells(item.as(Type::face_based_surface_model), Role::sheet);
        } else if (item.is(Type::connected_face_set)) {
            add_shell(item_, Role::sheet);
        } else {
            body_.add_shell(item.is(Type::tessellated_solid) ? Role::outer : Role::sheet);
            add_loose_faces(item);
        }
    }

private:
    void add_shells(Cursor in, Role role) {
        std::ranges::for_each(in.references(), [&](Id shell) { add_shell(shell, role); });
    }

    void add_shell(Id id, Role role, bool is_reversed = false, Colour colour = {}) {
        const Entity shell = geometry_[id];
        const Geometry::Depth depth(geometry_, shell);
        colour = colour ? colour : styles_.of(id);
        if (shell.is(Type::oriented_closed_shell) || shell.is(Type::oriented_open_shell)) {
            Cursor in = shell.as(shell.is(Type::closed_shell) ? Type::oriented_closed_shell
                                                              : Type::oriented_open_shell);
            const Id inner = in.reference();
            add_shell(inner, role, is_reversed == in.logical(), colour);
            return;
        }
        body_.add_shell(role == Role::sheet && shell.is(Type::closed_shell) ? Role::outer : role);
        Cursor in = shell.as(Type::connected_face_set);
        in.list([&] {
            Cursor before = in;
            in.skip();
            try {
                add_face(geometry_[before.reference()], is_reversed, colour);
            } catch (const Damage& damage) {
                shape_.losses.push_back(Loss::of("a face", damage));
            }
        });
    }

    [[nodiscard]] FaceStyle style_of(Id face, const Colour& of_shell) const {
        return {styles_.of(face), of_shell ? of_shell : styles_.of(item_), item_};
    }

    void add_face(const Entity& entity, bool is_reversed, const Colour& of_shell) {
        shape_.add_face(entity.place(), style_of(entity.id(), of_shell), [&] {
            brep::Face face = entity.is(Type::surface) ? face_of_surface(entity) : face_of(entity);
            face.is_reversed ^= is_reversed;
            return face;
        });
    }

    void add_loose_faces(const Entity& item) {
        const Type holder = item.is(Type::geometric_set)       ? Type::geometric_set
                            : item.is(Type::tessellated_solid) ? Type::tessellated_solid
                                                               : Type::tessellated_shell;
        for (const Id id : item.is(holder) ? item.as(holder).references() : std::vector{item_}) {
            const Entity entity = geometry_[id];
            if (entity.is(Type::tessellated_face) || entity.is(Type::tessellated_surface_set)) {
                add_triangles(entity);
            } else if (kind_of_item(entity) != ItemKind::other && !entity.is(Type::geometric_set)) {
                add_face(entity, false, {});
            }
        }
    }

    void add_triangles(const Entity& mesh) {
        const brep::Entity place = mesh.place();
        const FaceStyle style = style_of(mesh.id(), {});
        facets_.for_each_triangle(geometry_, mesh, [&](const std::array<glm::dvec3, 3>& corners) {
            const brep::Loop loop = facets_.loop_through(corners);
            if (const auto plane = facets_.plane_of(loop)) {
                shape_.add_face(place, style, [&] { return brep::Face{plane, {loop}}; });
            }
        });
    }

    std::uint32_t vertex_of(Id id) {
        const auto known = vertices_.find(id);
        return known != vertices_.end() ? known->second
                                        : vertices_[id] = body_.add_vertex(geometry_.point(
                                              geometry_[id].as(Type::vertex_point).reference()));
    }

    /// The curve of an edge or a subedge, and whether the edge runs with it.
    std::pair<Id, bool> curve_under(const Entity& edge) {
        const Geometry::Depth depth(geometry_, edge);
        if (edge.is(Type::subedge)) {
            return curve_under(geometry_[edge.as(Type::subedge).reference()]);
        }
        Cursor in = edge.as(Type::edge_curve);
        return {in.reference(), in.logical()};
    }

    brep::Coedge coedge_of(Id id) {
        if (const auto known = edges_.find(id); known != edges_.end()) {
            return {known->second.first, known->second.second};
        }
        const Entity edge = geometry_[id];
        if (edge.is(Type::oriented_edge)) {
            const Geometry::Depth depth(geometry_, edge);
            Cursor in = edge.as(Type::oriented_edge);
            brep::Coedge coedge = coedge_of(in.reference());
            coedge.is_backward ^= !in.logical();
            return coedge;
        }
        Cursor in = edge.as(Type::edge);
        std::array ends{vertex_of(in.reference()), vertex_of(in.reference())};
        const auto [curve, is_forward] = curve_under(edge);
        if (!is_forward) {
            std::swap(ends[0], ends[1]);
        }
        const std::array points{body_.vertices[ends[0]], body_.vertices[ends[1]]};
        CurveBetween part =
            part_between_points(geometry_.curve(curve, points), points[0], points[1]);
        if (part.is_backward) {
            std::swap(ends[0], ends[1]);
        }
        brep::Coedge coedge{body_.add_edge(std::move(part.curve), ends),
                            part.is_backward == is_forward};
        edges_[id] = {coedge.edge, coedge.is_backward};
        return coedge;
    }

    brep::Loop loop_of(const Entity& entity) {
        if (entity.is(Type::vertex_loop)) {
            return {};
        }
        if (entity.is(Type::poly_loop)) {
            std::vector<glm::dvec3> points;
            Cursor in = entity.as(Type::poly_loop);
            in.list([&] { points.push_back(geometry_.point(in.reference())); });
            return facets_.loop_through(points);
        }
        brep::Loop loop;
        Cursor in =
            entity.as(entity.is(Type::path) && entity.is_complex() ? Type::path : Type::edge_loop);
        in.list([&] { loop.push_back(coedge_of(in.reference())); });
        return loop;
    }

    brep::Face face_of(const Entity& entity) {
        if (entity.is(Type::oriented_face)) {
            const Geometry::Depth depth(geometry_, entity);
            Cursor in = entity.as(Type::oriented_face);
            brep::Face face = face_of(geometry_[in.reference()]);
            face.is_reversed ^= !in.logical();
            return face;
        }
        brep::Face face;
        Cursor bounds = entity.as(Type::face);
        SurfaceUse use;
        if (entity.is(Type::face_surface)) {
            Cursor in = entity.as(Type::face_surface);
            use = geometry_.surface(in.reference());
            face = {use.surface, {}, use.is_reversed == in.logical()};
        }
        bounds.list([&] {
            Cursor in = geometry_[bounds.reference()].as(Type::face_bound);
            brep::Loop loop = loop_of(geometry_[in.reference()]);
            // A file's loop has the face on its left as seen from outside, and ours in (u,v).
            if (in.logical() == face.is_reversed) {
                reverse(loop);
            }
            face.surface = face.surface ? face.surface : facets_.plane_of(loop);
            if (!loop.empty()) {
                face.loops.push_back(std::move(loop));
            }
        });
        if (!face.surface) {
            fail(ErrorCode::invalid_input, "it has no surface");
        }
        add_window(use, face);
        return face;
    }

    void add_window(const SurfaceUse& use, brep::Face& face) {
        if (use.window && (face.loops.empty() || face.keeps_boundary)) {
            face.loops.push_back(window_loop(brep::SurfaceMap(*use.surface), *use.window, body_));
            face.keeps_boundary = false;
        }
    }

    brep::Face face_of_surface(const Entity& entity) {
        const SurfaceUse use = geometry_.surface(entity.id());
        brep::Face face{use.surface, {}, use.is_reversed};
        if (entity.is(Type::curve_bounded_surface)) {
            Cursor in = entity.as(Type::curve_bounded_surface).skip();
            for (const Id boundary : in.references()) {
                brep::Loop& loop = face.loops.emplace_back();
                for (const Id segment :
                     geometry_[boundary].as(Type::composite_curve).references()) {
                    Cursor own = geometry_[segment].as(Type::composite_curve_segment).skip();
                    const bool is_backward = !own.logical();
                    loop.push_back(
                        {body_.add_loose_edge(geometry_.curve(own.reference())), is_backward});
                }
            }
            face.keeps_boundary = in.logical();
        }
        add_window(use, face);
        return face;
    }

    Geometry& geometry_;
    const Styles& styles_;
    Shape& shape_;
    brep::Brep& body_;
    Facets facets_;
    Id item_;
    std::unordered_map<Id, std::uint32_t> vertices_;
    std::unordered_map<Id, std::pair<std::uint32_t, bool>> edges_;  // And whether ours is backward.
};

}  // namespace

ItemKind kind_of_item(const Entity& item) {
    const auto is_any = [&](std::initializer_list<Type> types) {
        return std::ranges::any_of(types, [&](Type type) { return item.is(type); });
    };
    if (is_any({Type::manifold_solid_brep, Type::shell_based_surface_model,
                Type::face_based_surface_model, Type::connected_face_set, Type::face,
                Type::geometric_set, Type::b_spline_surface, Type::curve_bounded_surface,
                Type::rectangular_trimmed_surface, Type::offset_surface, Type::spherical_surface,
                Type::toroidal_surface})) {
        return ItemKind::exact;
    }
    if (is_any({Type::tessellated_solid, Type::tessellated_shell, Type::tessellated_face,
                Type::tessellated_surface_set})) {
        return ItemKind::tessellated;
    }
    const std::string name = item.is_known() ? "" : lower_case(item.type_name());
    for (const std::string_view word : {"solid", "brep", "surface", "_face", "boolean"}) {
        if (name.find(word) != std::string::npos) {
            return ItemKind::unsupported;
        }
    }
    return ItemKind::other;
}

std::size_t weight_of_item(const File& file, Id item) {
    // A list of faces takes about eight characters for each.
    const Result<std::size_t> bytes = guarded<std::size_t>([&] {
        const Entity entity = file[item];
        if (entity.is(Type::manifold_solid_brep)) {
            return file.size_of(entity.as(Type::manifold_solid_brep).reference());
        }
        std::size_t sum = file.size_of(item);
        if (entity.is(Type::shell_based_surface_model)) {
            for (const Id shell : entity.as(Type::shell_based_surface_model).references()) {
                sum += file.size_of(shell);
            }
        }
        return sum;
    });
    return 1 + (bytes ? *bytes / 8 : 0);
}

Shape read_shape(const File& file, const Styles& styles, std::span<const Item> items) {
    Shape shape;
    std::optional<Geometry> geometry;
    for (const Item& item : items) {
        if (!geometry || geometry->units().length != item.units.length ||
            geometry->units().angle != item.units.angle) {
            geometry.emplace(file, item.units);
        }
        shape.body.uncertainty = std::max(shape.body.uncertainty, item.units.uncertainty);
        try {
            ItemReader(*geometry, styles, shape, item.id).read();
        } catch (const Damage& damage) {
            shape.losses.push_back(Loss::of("shape " + file[item.id].place().text(), damage));
        }
    }
    return shape;
}

}  // namespace patchloom::cad::step
