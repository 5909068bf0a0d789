#include "cad/thicken/tips.hpp"

#include <algorithm>
#include <map>
#include <numbers>

#include <Eigen/Cholesky>

#include "cad/boolean/root.hpp"
#include "spline/fitter.hpp"
#include "spline/vectors.hpp"

namespace patchloom::cad::thickening {
namespace {

/// Where a loop passes a vertex.
struct FaceCorner {
    const brep::Coedge* in = nullptr;
    std::vector<const brep::Coedge*> along_pole{};
    const brep::Coedge* out = nullptr;
};

std::vector<FaceCorner> corners_in(const brep::Loop& loop, const brep::Brep& body) {
    std::vector<FaceCorner> corners;
    for (std::size_t i = 0; i < loop.size(); ++i) {
        if (body.edges[loop[i].edge].is_point) {
            continue;
        }
        FaceCorner& corner = corners.emplace_back(FaceCorner{&loop[i]});
        for (std::size_t k = i + 1; corner.out == nullptr; ++k) {
            const brep::Coedge& next = loop[k % loop.size()];
            if (body.edges[next.edge].is_point) {
                corner.along_pole.push_back(&next);
            } else {
                corner.out = &next;
            }
        }
    }
    return corners;
}

/// The shortest step that rises by 1 above planes with these normals, as nearly as one can, and
/// stays in those that are `held`.
glm::dvec3 mitre_of(std::span<const glm::dvec3> normals, std::span<const glm::dvec3> held = {}) {
    constexpr double damping = 1e-8;
    constexpr double firmness = 1e4;
    Eigen::Matrix3d squares = damping * Eigen::Matrix3d::Identity();
    Eigen::Vector3d sum = Eigen::Vector3d::Zero();
    for (const glm::dvec3& normal : normals) {
        const Eigen::Vector3d row(normal.x, normal.y, normal.z);
        squares += row * row.transpose();
        sum += row;
    }
    for (const glm::dvec3& normal : held) {
        const Eigen::Vector3d row(normal.x, normal.y, normal.z);
        squares += firmness * row * row.transpose();
    }
    const Eigen::Vector3d step = squares.llt().solve(sum);
    return {step.x(), step.y(), step.z()};
}

class CollarCutter {
public:
    CollarCutter(const Base& base, std::span<const std::uint32_t> tips, double radius)
        : base_(base), body_(base.body), roles_(base.roles) {
        for (const std::uint32_t vertex : tips) {
            tips_[vertex] = {vertex, radius};
        }
        for (const brep::Edge& edge : base.body.edges) {
            for (const int end : {0, 1}) {
                if (const auto tip = tips_.find(edge.vertices[end]);
                    tip != tips_.end() && !edge.is_point) {
                    tip->second.radius = std::min(
                        tip->second.radius,
                        glm::distance(edge.curve.along(end), edge.curve.at(limit(edge, end))));
                }
            }
        }
    }

    Base cut() && {
        for (std::uint32_t edge = 0; edge < base_.body.edges.size(); ++edge) {
            for (int end = 0; end < 2 && !base_.body.edges[edge].is_point; ++end) {
                cut_spoke(edge, end);
            }
        }
        for (std::uint32_t face = 0; face < base_.body.faces.size(); ++face) {
            for (std::size_t i = 0; i < base_.body.faces[face].loops.size(); ++i) {
                brep::Loop loop = cut_loop(face, base_.body.faces[face].loops[i]);
                body_.faces[face].loops[i] = std::move(loop);
            }
        }
        std::vector<Tip> tips;
        for (auto& entry : tips_) {
            tips.push_back(std::move(entry.second));
        }
        return Base(std::move(body_), std::move(roles_), std::move(tips));
    }

private:
    /// The farthest from one end that an edge may be cut. Some of it is left between two collars.
    [[nodiscard]] double limit(const brep::Edge& edge, int end) const {
        const double share = tips_.contains(edge.vertices[1 - end]) ? 0.45 : 0.9;
        return edge.curve.parameter(end == 0 ? share : 1 - share);
    }

    /// A spoke is the piece of an edge between a tip and its collar.
    void cut_spoke(std::uint32_t number, int end) {
        const brep::Edge& given = base_.body.edges[number];
        const auto tip = tips_.find(given.vertices[end]);
        if (tip == tips_.end()) {
            return;
        }
        const auto beyond = [&](double t) {
            return glm::distance(given.curve.at(t), given.curve.along(end)) - tip->second.radius;
        };
        const double at_tip = given.curve.parameter(end);
        const double far = limit(given, end);
        const double t = boolean::root_between(beyond, at_tip, beyond(at_tip), far, beyond(far));
        const std::uint32_t vertex = body_.add_vertex(given.curve.at(t));
        std::array ends{vertex, vertex};
        ends[end] = tip->first;
        spokes_[number][end] =
            body_.add_edge(given.curve.part(std::min(t, at_tip), std::max(t, at_tip)), ends);
        brep::Edge& rest = body_.edges[number];
        rest.curve =
            given.curve.part(end == 0 ? t : rest.curve.start(), end == 0 ? rest.curve.end() : t);
        rest.vertices[end] = vertex;
    }

    /// The part of a given coedge that lies on a piece of its edge.
    [[nodiscard]] brep::Coedge on_piece(const brep::Coedge& given, std::uint32_t piece) const {
        const TrimmedCurve& curve = body_.edges[piece].curve;
        return {piece, given.is_backward,
                spokes_.contains(given.edge) ? given.trim().part(curve.start(), curve.end())
                                             : given.trim()};
    }

    brep::Loop cut_loop(std::uint32_t face, const brep::Loop& given) {
        brep::Loop made;
        for (const FaceCorner& corner : corners_in(given, base_.body)) {
            made.push_back(on_piece(*corner.in, corner.in->edge));
            const auto tip = tips_.find(base_.body.head(*corner.in));
            brep::Loop inner;
            if (tip != tips_.end()) {
                const brep::Coedge in =
                    on_piece(*corner.in, spokes_[corner.in->edge][corner.in->is_backward ? 0 : 1]);
                const brep::Coedge out = on_piece(
                    *corner.out, spokes_[corner.out->edge][corner.out->is_backward ? 1 : 0]);
                const brep::Coedge collar = collar_between(face, in, out, tip->second);
                made.push_back({collar.edge, true, collar.pcurve});
                inner = {collar, in, out};
            }
            for (const brep::Coedge* point : corner.along_pole) {
                inner.empty() ? made.push_back(*point)
                              : void(inner.insert(inner.end() - 1, *point));
            }
            if (!inner.empty()) {
                tip->second.faces.push_back(static_cast<std::uint32_t>(body_.faces.size()));
                body_.faces.push_back(base_.body.faces[face]);
                body_.faces.back().loops = {std::move(inner)};
                roles_.push_back({base_.roles[face].is_open, true});
            }
        }
        return made;
    }

    /// In (u,v): where a collar must pass between two spokes that are too far apart for a chord.
    [[nodiscard]] static std::optional<glm::dvec2> waypoint(const boolean::FaceShape& shape,
                                                            const brep::Coedge& in,
                                                            const brep::Coedge& out,
                                                            double radius) {
        const glm::dvec2 unit = shape.region.extent().max - shape.region.extent().min;
        const glm::dvec2 centre = out.start();
        const auto bearing = [&](const glm::dvec2& uv) {
            return std::atan2((uv.y - centre.y) / unit.y, (uv.x - centre.x) / unit.x);
        };
        const double first = bearing(out.finish());
        const double angle =
            std::numbers::pi +
            std::remainder(bearing(in.start()) - first - std::numbers::pi, 2 * std::numbers::pi);
        if (glm::length((in.finish() - centre) / unit) > 1e-6 || angle < 0.8 * std::numbers::pi) {
            return std::nullopt;
        }
        const glm::dvec2 way =
            unit * glm::dvec2(std::cos(first + angle / 2), std::sin(first + angle / 2));
        const auto beyond = [&](double step) {
            return glm::distance(shape.at(centre + step * way).point, shape.at(centre).point) -
                   radius;
        };
        constexpr double far = 0.5;
        return centre + way * (beyond(far) > 0
                                   ? boolean::root_between(beyond, 0, -radius, far, beyond(far))
                                   : far);
    }

    /// From the end of `out` to the start of `in`.
    brep::Coedge collar_between(std::uint32_t face, const brep::Coedge& in, const brep::Coedge& out,
                                const Tip& tip) {
        const boolean::FaceShape& shape = base_.shapes[face];
        const glm::dvec3 from(out.finish(), 0);
        const glm::dvec3 to(in.start(), 0);
        TrimmedCurve pcurve = TrimmedCurve::segment(from, to);
        std::vector<double> joints{0, 1};
        if (const std::optional<glm::dvec2> middle = waypoint(shape, in, out, tip.radius)) {
            const Bezier parabola{{from, 2.0 * glm::dvec3(*middle, 0) - (from + to) / 2.0, to}};
            pcurve = TrimmedCurve(value_or_fail(Curve::create({parabola})));
        } else {
            for (int axis = 0; axis < 2 && !shape.is_plane(); ++axis) {
                const auto [low, high] = std::minmax(from[axis], to[axis]);
                for (const double line :
                     low < high ? shape.map.breaks(axis, low, high) : std::vector<double>()) {
                    joints.push_back((line - from[axis]) / (to[axis] - from[axis]));
                }
            }
            std::ranges::sort(joints);
            joints.erase(std::unique(joints.begin(), joints.end(),
                                     [](double a, double b) { return b - a < 1e-6; }),
                         joints.end());
            joints.front() = 0;
            joints.back() = 1;
        }
        const auto at = [&](double t) { return shape.map.at(pcurve.at(t)).position; };
        const std::uint32_t edge =
            body_.add_edge(TrimmedCurve(fitted_curve(at, joints, Fitter(fit_share * base_.size))),
                           {body_.head(out), body_.tail(in)});
        return {edge, false, pcurve};
    }

    const Base& base_;
    brep::Brep body_;
    std::vector<FaceRole> roles_;
    std::map<std::uint32_t, Tip> tips_;                             // By their vertices.
    std::map<std::uint32_t, std::array<std::uint32_t, 2>> spokes_;  // At each end of an edge.
};

}  // namespace

std::vector<std::uint32_t> find_tips(const Base& base, double thickness) {
    constexpr double aside = 1e-5;       // Of an edge: clear of a vertex that has no normal.
    constexpr double least_turn = 0.02;  // Radians. A rounded end turns by less so near its pole.
    std::vector<std::vector<glm::dvec3>> normals(base.body.vertices.size());
    std::vector<bool> is_pointed(normals.size());
    for (std::uint32_t face = 0; face < base.shapes.size(); ++face) {
        const boolean::FaceShape& shape = base.shapes[face];
        for (const brep::Loop& loop :
             base.roles[face].is_open ? std::span<const brep::Loop>() : shape.face.loops) {
            for (const FaceCorner& corner : corners_in(loop, base.body)) {
                const std::uint32_t vertex = base.body.head(*corner.in);
                const glm::dvec3 first = shape.at(corner.in->along(1 - aside)).bearing;
                double turn = angle_between(first, shape.at(corner.out->along(aside)).bearing);
                for (const brep::Coedge* pole : corner.along_pole) {
                    turn = std::max(turn, angle_between(first, shape.at(pole->along(0.5)).bearing));
                }
                // A circular cone's offset is another, with a tip of its own.
                if (turn > least_turn && shape.face.surface->as<brep::Cone>() == nullptr) {
                    is_pointed[vertex] = true;
                }
                normals[vertex].push_back(shape.at(corner.in->finish()).bearing);
            }
        }
    }
    std::vector<std::uint32_t> tips;
    for (std::uint32_t vertex = 0; vertex < normals.size(); ++vertex) {
        const glm::dvec3 mitre = mitre_of(normals[vertex]);
        if (is_pointed[vertex] || glm::length(mitre) > longest_mitre ||
            std::ranges::any_of(normals[vertex], [&](const glm::dvec3& normal) {
                return std::abs(glm::dot(normal, mitre) - 1) * thickness >
                       meeting_share * base.size;
            })) {
            tips.push_back(vertex);
        }
    }
    return tips;
}

Base with_collars(const Base& base, std::span<const std::uint32_t> tips, double radius) {
    return CollarCutter(base, tips, radius).cut();
}

glm::dvec3 apex_of(const Base& base, const Tip& tip, double distance, const glm::dvec3& middle) {
    constexpr int steps = 16;
    const glm::dvec3& point = base.body.vertices[tip.vertex];
    std::vector<glm::dvec3> places;
    std::vector<glm::dvec3> normals;
    std::vector<glm::dvec3> held;
    for (const std::uint32_t face : tip.faces) {
        const brep::Loop& loop = base.body.faces[face].loops[0];
        for (int k = 0; k < 3 * (steps + 1); ++k) {
            const double share = static_cast<double>(k % (steps + 1)) / steps;
            const int ring = k / (steps + 1);
            const glm::dvec2 at_tip = glm::mix(loop.back().start(), loop[1].finish(), share);
            const boolean::Foot foot =
                base.shapes[face].at(glm::mix(at_tip, loop[0].along(share), 0.2 + 0.3 * ring));
            if (base.roles[face].is_open) {
                held.push_back(foot.bearing);
            } else {
                normals.push_back(foot.bearing);
                places.push_back(foot.point);
            }
        }
    }
    const glm::dvec3 mitre = distance * mitre_of(normals, held);
    double least = 1;
    for (const glm::dvec3& normal : normals) {
        least = std::min(least, glm::dot(normal, mitre) / distance);
    }
    if (glm::dot(mitre, middle - point) < 0) {
        const double longest = longest_mitre * std::abs(distance) / glm::length(mitre);
        return point + mitre * (least * longest > 1 ? 1 / least : longest);
    }
    // Inside a tip, it goes from the collar toward the mitre for as long as the wall stays thick.
    double share = glm::length(mitre) < glm::distance(middle, point) ? 1 : 0;
    for (std::size_t i = 0; i < normals.size(); ++i) {
        const double spare = glm::dot(normals[i], middle - places[i]) / distance - 1;
        const double loss = glm::dot(normals[i], middle - point - mitre) / distance;
        share = loss > 0 ? std::clamp(spare / loss, 0.0, share) : share;
    }
    return glm::mix(middle, point + mitre, share);
}

}  // namespace patchloom::cad::thickening
