#include "cad/iges/faces.hpp"

#include <algorithm>

#include "brep/projection.hpp"
#include "cad/curves.hpp"
#include "cad/iges/trims.hpp"

namespace patchloom::cad::iges {
namespace {

using Role = brep::Brep::ShellRole;

class FaceReader {
public:
    explicit FaceReader(const File& file) : file_(file), geometry_(file), body_(shape_.body) {
        body_.uncertainty = file.resolution;
    }

    void add(const Entry& entry) {
        const glm::dmat4 scale{glm::dmat3(file_.millimetres)};
        try {
            if (entry.type == brep_solid) {
                add_solid(entry, geometry_.matrix(entry, scale));
            } else if (entry.type == brep_shell) {
                add_shell(entry, scale, entry.form == 1 ? Role::outer : Role::sheet, false, {});
            } else {
                body_.add_shell(Role::sheet);
                add_face(entry, scale, false, {});
            }
        } catch (const Damage& damage) {
            shape_.losses.push_back(Loss::of("shape " + entry.place().text(), damage));
        }
    }

    Shape finish() && { return std::move(shape_); }

private:
    struct EdgeRow {
        const Entry* curve;
        std::array<std::pair<const Entry*, long>, 2> ends;
        std::optional<std::pair<std::uint32_t, bool>> made{};  // And whether ours is backward.
    };

    void add_solid(const Entry& entry, const glm::dmat4& placement) {
        edge_lists_.clear();
        vertex_lists_.clear();
        Parameters in = geometry_.parameters(entry);
        const auto add_next = [&](Role role) {
            const Entry& shell = in.entry();
            add_shell(shell, placement, role, in.whole() == 0, colour_of(file_, entry));
        };
        add_next(Role::outer);
        for (std::size_t left = in.is_at_end() ? 0 : in.count(); left > 0; --left) {
            add_next(Role::cavity);
        }
    }

    void add_shell(const Entry& entry, const glm::dmat4& outer, Role role, bool is_reversed,
                   const Colour& of_solid) {
        Parameters in = geometry_.parameters(entry, brep_shell, "shell");
        const glm::dmat4 placement = geometry_.matrix(entry, outer);
        const Colour own = colour_of(file_, entry);
        body_.add_shell(role);
        for (std::size_t left = in.count(); left > 0; --left) {
            const std::array fields{in.whole(), in.whole()};
            try {
                add_face(file_.at(fields[0], entry), placement, is_reversed != (fields[1] == 0),
                         own ? own : of_solid);
            } catch (const Damage& damage) {
                shape_.losses.push_back(Loss::of("a face", damage));
            }
        }
    }

    void add_face(const Entry& entry, const glm::dmat4& outer, bool is_reversed,
                  const Colour& inherited) {
        shape_.add_face(entry.place(), {colour_of(file_, entry), inherited}, [&] {
            brep::Face face = entry.type == brep_face
                                  ? face_of_solid(entry, geometry_.matrix(entry, outer))
                                  : loose_face(entry, outer);
            face.is_reversed ^= is_reversed;
            return face;
        });
    }

    std::uint32_t vertex_of(const Entry& list, long number, const glm::dmat4& placement) {
        std::vector<std::uint32_t>& vertices = vertex_lists_[&list];
        if (vertices.empty()) {
            Parameters in = geometry_.parameters(list, vertex_list, "list of vertices");
            for (std::size_t left = in.count(); left > 0; --left) {
                vertices.push_back(body_.add_vertex(placement * glm::dvec4(in.point(), 1)));
            }
        }
        if (number < 1 || number > std::ssize(vertices)) {
            list.refuse(fmt::format("has no vertex {}", number));
        }
        return vertices[static_cast<std::size_t>(number - 1)];
    }

    brep::Coedge coedge_of(const Entry& list, long number, const glm::dmat4& placement) {
        std::vector<EdgeRow>& rows = edge_lists_[&list];
        if (rows.empty()) {
            Parameters in = geometry_.parameters(list, edge_list, "list of edges");
            for (std::size_t left = in.count(); left > 0; --left) {
                rows.push_back(
                    {&in.entry(), {{{&in.entry(), in.whole()}, {&in.entry(), in.whole()}}}});
            }
        }
        if (number < 1 || number > std::ssize(rows)) {
            list.refuse(fmt::format("has no edge {}", number));
        }
        EdgeRow& row = rows[static_cast<std::size_t>(number - 1)];
        if (!row.made) {
            std::array ends{vertex_of(*row.ends[0].first, row.ends[0].second, placement),
                            vertex_of(*row.ends[1].first, row.ends[1].second, placement)};
            const TrimmedCurve curve = geometry_.curve(*row.curve, placement);
            // The curve should run from the first vertex to the second, and no farther.
            const auto misfit = [&](double start) {
                return glm::distance(curve.along(start), body_.vertices[ends[0]]) +
                       glm::distance(curve.along(1 - start), body_.vertices[ends[1]]);
            };
            CurveBetween part{curve, misfit(1) < misfit(0) / 2};
            if (std::min(misfit(0), misfit(1)) > 1e-3 * curve.extent().size()) {
                part = part_between_points(curve, body_.vertices[ends[0]], body_.vertices[ends[1]]);
            }
            std::rotate(ends.begin(), ends.begin() + (part.is_backward ? 1 : 0), ends.end());
            row.made = {body_.add_edge(std::move(part.curve), ends), part.is_backward};
        }
        return {row.made->first, row.made->second};
    }

    brep::Face face_of_solid(const Entry& entry, const glm::dmat4& placement) {
        Parameters in = geometry_.parameters(entry);
        const SurfaceUse use = geometry_.surface(in.entry(), placement);
        brep::Face face{use.surface, {}, use.is_reversed};
        std::size_t loops = in.count();
        for (in.skip(); loops > 0; --loops) {
            Parameters own = geometry_.parameters(in.entry(), brep_loop, "loop");
            brep::Loop loop;
            for (std::size_t left = own.count(); left > 0; --left) {
                const bool is_edge = own.whole() == 0;
                const Entry& list = own.entry();
                const std::array fields{own.whole(), own.whole()};
                own.skip(2 * own.count());
                if (is_edge) {
                    loop.push_back(coedge_of(list, fields[0], placement));
                    loop.back().is_backward ^= fields[1] == 0;
                }
            }
            if (use.is_reversed) {
                reverse(loop);
            }
            face.loops.insert(face.loops.end(), loop.empty() ? 0 : 1, loop);
        }
        return face;
    }

    TwoWays boundary_of(const Entry& entry, const SurfaceUse& use, const glm::dmat4& outer) {
        const glm::dmat4 placement = geometry_.matrix(entry, outer);
        TwoWays ways;
        const auto append = [&](std::vector<TrimmedCurve>& curves, const Entry* more,
                                const glm::dmat4& matrix) {
            if (more != nullptr) {
                std::ranges::move(geometry_.curves(*more, matrix), std::back_inserter(curves));
            }
        };
        if (entry.type == curve_on_surface) {
            Parameters in = geometry_.parameters(entry);
            append(ways.in_uv, in.skip(2).optional_entry(), use.to_uv);
            append(ways.in_space, in.optional_entry(), placement);
            ways.prefers_uv = !in.is_at_end() && in.whole() == 1;
        } else if (entry.type == boundary) {
            Parameters in = geometry_.parameters(entry);
            ways.prefers_uv = in.skip().whole() == 2;
            for (std::size_t left = in.skip().count(); left > 0; --left) {
                const std::ptrdiff_t first = std::ssize(ways.in_space);
                append(ways.in_space, &in.entry(), placement);
                if (in.whole() == 2) {
                    std::reverse(ways.in_space.begin() + first, ways.in_space.end());
                    std::for_each(ways.in_space.begin() + first, ways.in_space.end(),
                                  [](TrimmedCurve& c) { c = c.reversed(); });
                }
                for (std::size_t pieces = in.count(); pieces > 0; --pieces) {
                    append(ways.in_uv, &in.entry(), use.to_uv);
                }
            }
        } else {
            append(ways.in_space, &entry, outer);
        }
        if (ways.in_space.empty() && ways.in_uv.empty()) {
            entry.refuse("has no curve");
        }
        return ways;
    }

    brep::Face loose_face(const Entry& entry, const glm::dmat4& outer) {
        const glm::dmat4 placement = geometry_.matrix(entry, outer);
        Parameters in = geometry_.parameters(entry);
        const Entry* surface = &entry;
        std::vector<const Entry*> boundaries;
        std::size_t more = 0;

        if (entry.type == trimmed_surface) {
            surface = &in.entry();
            more = in.skip().count();
            boundaries = {in.optional_entry()};
        } else if (entry.type == bounded_surface) {
            surface = &in.skip().entry();
            more = in.count();
        } else if (entry.type == associativity) {
            // A plane, and the planes that are its holes.
            more = in.skip().count();
            surface = &in.entry();
            boundaries = {surface};
        } else {
            boundaries = {entry.type == bounded_plane ? &entry : nullptr};
        }
        std::generate_n(std::back_inserter(boundaries), more, [&] { return &in.entry(); });
        const bool has_outer = std::erase(boundaries, nullptr) == 0;
        const glm::dmat4& space = surface == &entry ? outer : placement;
        const SurfaceUse use = geometry_.surface(*surface, space);
        const brep::SurfaceMap map(*use.surface);
        brep::Face face{use.surface, {}, use.is_reversed, !has_outer && !use.window, false};
        if (!has_outer && use.window) {
            face.loops.push_back(window_loop(map, *use.window, body_));
        }
        for (const Entry* own : boundaries) {
            const bool is_plane = own->type == bounded_plane;
            const TwoWays ways = is_plane ? boundary_of(geometry_.parameters(*own).skip(4).entry(),
                                                        use, geometry_.matrix(*own, space))
                                          : boundary_of(*own, use, space);
            face.loops.push_back(loop_of(ways, map, body_));
        }
        return face;
    }

    const File& file_;
    Geometry geometry_;
    Shape shape_;
    brep::Brep& body_;
    std::map<const Entry*, std::vector<EdgeRow>> edge_lists_;
    std::map<const Entry*, std::vector<std::uint32_t>> vertex_lists_;
};

}  // namespace

Colour colour_of(const File& file, const Entry& entry) {
    // Black, red, green, blue, yellow, magenta, cyan and white, as bits of red, green and blue.
    constexpr std::array numbered{0, 1, 2, 4, 3, 5, 6, 7};
    if (entry.colour > 0 && entry.colour <= std::ssize(numbered)) {
        const int bits = numbered[static_cast<std::size_t>(entry.colour - 1)];
        return glm::vec4(bits & 1, bits >> 1 & 1, bits >> 2, 1);
    }
    if (entry.colour >= 0) {
        return std::nullopt;
    }
    const Result<Colour> colour = guarded<Colour>([&] {
        const Entry& own = file.at(-entry.colour, entry);
        return own.type == colour_definition
                   ? Colour(
                         glm::vec4(glm::clamp(file.parameters(own).point() / 100.0, 0.0, 1.0), 1))
                   : std::nullopt;
    });
    return colour ? *colour : std::nullopt;
}

Shape read_shape(const File& file, std::span<const Entry* const> entries) {
    FaceReader reader(file);
    for (const Entry* entry : entries) {
        reader.add(*entry);
    }
    return std::move(reader).finish();
}

}  // namespace patchloom::cad::iges
