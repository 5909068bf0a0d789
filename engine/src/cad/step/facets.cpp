#include "cad/step/facets.hpp"

#include "spline/vectors.hpp"

namespace patchloom::cad::step {

brep::Loop Facets::loop_through(std::span<const glm::dvec3> points) {
    const auto vertex_at = [&](const glm::dvec3& point) {
        const auto [known, is_new] = vertices_.try_emplace({point.x, point.y, point.z});
        return is_new ? known->second = body_.add_vertex(point) : known->second;
    };
    brep::Loop loop;
    for (std::size_t i = 0; i < points.size(); ++i) {
        const std::uint32_t from = vertex_at(points[i]);
        const std::uint32_t to = vertex_at(points[(i + 1) % points.size()]);
        if (from != to) {
            const auto [known, is_new] = edges_.try_emplace(std::minmax(from, to));
            if (is_new) {
                known->second = body_.add_edge(
                    TrimmedCurve::segment(body_.vertices[from], body_.vertices[to]), {from, to});
            }
            loop.push_back({known->second, body_.edges[known->second].vertices[0] != from});
        }
    }
    return loop;
}

std::shared_ptr<const brep::Surface> Facets::plane_of(const brep::Loop& loop) const {
    if (loop.empty()) {
        return nullptr;
    }
    const glm::dvec3& origin = body_.vertices[body_.tail(loop[0])];
    glm::dvec3 area(0);
    for (const brep::Coedge& coedge : loop) {
        area += glm::cross(body_.vertices[body_.tail(coedge)] - origin,
                           body_.vertices[body_.head(coedge)] - origin);
    }
    const glm::dvec3 side = body_.vertices[body_.head(loop[0])] - origin;
    return glm::length(area) > 1e-12 * squared_length(side)
               ? make_surface(brep::Plane{brep::Frame::about(origin, area, side)})
               : nullptr;
}

void Facets::for_each_triangle(Geometry& geometry, const Entity& face,
                               const std::function<void(const std::array<glm::dvec3, 3>&)>& visit) {
    const bool is_set = face.is(Type::tessellated_surface_set);
    const Id list =
        face.as(is_set ? Type::tessellated_surface_set : Type::tessellated_face).reference();
    std::vector<glm::dvec3>& points = coordinates_[list];
    if (points.empty()) {
        Cursor in = geometry[list].as(Type::coordinates_list).skip();
        in.list([&] { points.push_back(geometry.units().length * in.triple()); });
    }
    const bool has_strips =
        face.is(Type::complex_triangulated_face) || face.is(Type::complex_triangulated_surface_set);
    Cursor in =
        face.as(has_strips ? (is_set ? Type::complex_triangulated_surface_set
                                     : Type::complex_triangulated_face)
                           : (is_set ? Type::triangulated_surface_set : Type::triangulated_face));
    std::vector<std::size_t> numbers;
    in.list([&] { numbers.push_back(in.whole()); });
    const auto next_point = [&] {
        const std::size_t given = in.whole();
        const std::size_t number = numbers.empty()              ? given
                                   : given - 1 < numbers.size() ? numbers[given - 1]
                                                                : 0;
        if (number - 1 >= points.size()) {
            face.refuse(fmt::format("uses point {}, which its list lacks", given));
        }
        return points[number - 1];
    };
    // A lone triangle is the shortest strip.
    for (int are_fans = 0; are_fans < (has_strips ? 2 : 1); ++are_fans) {
        in.list([&] {
            std::vector<glm::dvec3> run;
            in.list([&] { run.push_back(next_point()); });
            for (std::size_t i = 2; i < run.size(); ++i) {
                visit(are_fans == 1 ? std::array{run[0], run[i - 1], run[i]}
                                    : std::array{run[i - 2 + i % 2], run[i - 1 - i % 2], run[i]});
            }
        });
    }
}

}  // namespace patchloom::cad::step
