#include "cad/boolean/face_split.hpp"

#include <algorithm>
#include <map>

#include "cad/boolean/trouble.hpp"
#include "spline/bisect.hpp"

namespace patchloom::cad::boolean {
namespace {

/// The largest share of the face's window that a step crosses in either coordinate.
double share_of_window(const glm::dvec2& step, const FaceShape& shape) {
    const Extent& window = shape.region.extent();
    const glm::dvec2 share = glm::abs(step) / glm::dvec2(window.max - window.min);
    return std::max(share.x, share.y);
}

class LoopTracer {
public:
    LoopTracer(std::vector<brep::Coedge> coedges, const FaceShape& shape, const brep::Brep& body,
               double tolerance)
        : coedges_(std::move(coedges)),
          shape_(shape),
          body_(body),
          tolerance_(tolerance),
          next_(coedges_.size()),
          linked_(coedges_.size()) {
        std::map<std::pair<std::uint32_t, const brep::Pole*>, std::vector<End>> nodes;
        for (std::uint32_t i = 0; i < coedges_.size(); ++i) {
            for (const End end : {End{i, false}, End{i, true}}) {
                nodes[{vertex_of(end), pole_at(end)}].push_back(end);
            }
        }
        for (auto& [node, ends] : nodes) {
            link(ends, node.second);
        }
    }

    struct Traced {
        brep::Loop loop;
        std::uint32_t component;  ///< Loops that share a vertex have the same.
    };

    std::vector<Traced> loops() && {
        std::vector<Traced> loops;
        std::vector<bool> is_taken(coedges_.size());
        for (std::uint32_t first = 0; first < coedges_.size(); ++first) {
            if (!is_taken[first]) {
                loops.push_back({{}, linked_.find(first)});
            }
            for (std::uint32_t i = first; !is_taken[i]; i = next_[i]) {
                is_taken[i] = true;
                loops.back().loop.push_back(std::move(coedges_[i]));
            }
        }
        return loops;
    }

private:
    struct End {
        std::uint32_t coedge;
        bool arrives;
        double angle = 0;
    };

    [[nodiscard]] std::uint32_t vertex_of(const End& end) const {
        return end.arrives ? body_.head(coedges_[end.coedge]) : body_.tail(coedges_[end.coedge]);
    }

    /// At a share of the way from this end to the other.
    [[nodiscard]] glm::dvec2 along(const End& end, double share) const {
        return coedges_[end.coedge].along(end.arrives ? 1 - share : share);
    }

    /// By (u,v) as well, since a horn torus has both of its poles at one point.
    [[nodiscard]] const brep::Pole* pole_at(const End& end) const {
        for (const brep::Pole& pole : shape_.map.poles()) {
            glm::dvec2 apart(0);
            apart[pole.axis] = along(end, 0)[pole.axis] - pole.value;
            if (glm::distance(body_.vertices[vertex_of(end)], pole.point) <= 10 * tolerance_ &&
                share_of_window(apart, shape_) < 0.25) {
                return &pole;
            }
        }
        return nullptr;
    }

    /// Edges may leave a vertex tangent to each other, so their order is that in which they cross
    /// a circle round it, as large as can be. At a pole that circle is a line of the surface.
    void find_angles(std::span<End> ends, const brep::Pole* pole) const {
        const FirstOrder at = shape_.map.at(along(ends[0], 0));
        glm::dvec2 scale(glm::length(at.su), glm::length(at.sv));
        if (pole != nullptr) {
            scale[1 - pole->axis] = 0;
        }
        const auto arm = [&](const End& end, double share) {
            return scale * (along(end, share) - along(end, 0));
        };
        double radius = std::numeric_limits<double>::infinity();
        for (const End& end : ends) {
            radius = std::min(radius, glm::length(arm(end, 0.5)) / 2);
        }
        for (End& end : ends) {
            const auto is_inside = [&](double s) { return glm::length(arm(end, s)) < radius; };
            const double step =
                0.25 / static_cast<double>(coedges_[end.coedge].trim().span_count());
            double last = 0;
            while (last + step < 0.5 && is_inside(last + step)) {
                last += step;
            }
            const bool is_line = coedges_[end.coedge].trim().kind() == TrimmedCurve::Kind::line;
            const double share =
                bisect(is_inside, is_line && pole == nullptr ? 0 : 36, {last, last + step}).high;
            if (pole == nullptr) {
                end.angle = std::atan2(arm(end, share).y, arm(end, share).x);
            } else {
                end.angle = along(end, share)[1 - pole->axis] *
                            (pole->is_at_max == (pole->axis == 0) ? -1 : 1);
            }
        }
    }

    void link(std::span<End> ends, const brep::Pole* pole) {
        if (ends.size() > 2) {
            find_angles(ends, pole);
        }
        std::vector<std::uint32_t> left;  // By which coedges.
        for (const End& in : ends) {
            linked_.join(in.coedge, ends[0].coedge);
            const auto rank = [&](const End& out) {
                const brep::Coedge& a = coedges_[in.coedge];
                const brep::Coedge& b = coedges_[out.coedge];
                return std::tuple(out.arrives, a.edge == b.edge && a.is_backward != b.is_backward,
                                  out.angle >= in.angle, -out.angle);
            };
            if (const End& out = *std::ranges::min_element(ends, {}, rank);
                in.arrives && !out.arrives && std::ranges::count(left, out.coedge) == 0) {
                next_[in.coedge] = left.emplace_back(out.coedge);
            }
        }
        if (2 * left.size() != ends.size() ||
            std::ranges::count(ends, true, &End::arrives) != std::ssize(left)) {
            throw Trouble(body_.vertices[vertex_of(ends[0])], "the edges of a face do not close");
        }
    }

    std::vector<brep::Coedge> coedges_;
    const FaceShape& shape_;
    const brep::Brep& body_;
    double tolerance_;
    std::vector<std::uint32_t> next_;
    DisjointSets linked_;
};

}  // namespace

void dissolve_inner_edges(std::vector<brep::Coedge>& coedges, const FaceShape& shape) {
    std::ranges::stable_sort(coedges, {}, &brep::Coedge::edge);
    std::vector<brep::Coedge> rest;
    for (brep::Coedge& coedge : coedges) {
        if (!rest.empty() && rest.back().edge == coedge.edge &&
            rest.back().is_backward != coedge.is_backward &&
            share_of_window(rest.back().along(0.5) - coedge.along(0.5), shape) < 1e-3) {
            rest.pop_back();
        } else {
            rest.push_back(std::move(coedge));
        }
    }
    coedges = std::move(rest);
}

std::vector<Region> regions_of(std::vector<brep::Coedge> coedges, const FaceShape& shape,
                               const brep::Brep& body, double tolerance) {
    std::vector<LoopTracer::Traced> loops =
        LoopTracer(std::move(coedges), shape, body, tolerance).loops();
    std::erase_if(loops, [&](LoopTracer::Traced traced) {
        dissolve_inner_edges(traced.loop, shape);
        return traced.loop.empty();
    });
    struct Outer {
        std::size_t loop;
        TrimRegion region;
        double area;
    };
    std::vector<Outer> outers;
    std::vector<Box> boxes;
    std::vector<std::size_t> holes;
    std::vector<Region> regions;
    for (std::size_t i = 0; i < loops.size(); ++i) {
        TrimRegion region({&loops[i].loop, 1});
        if (const double area = region.area(); area > 0) {
            boxes.push_back({region.extent().min, region.extent().max});
            outers.push_back({i, std::move(region), area});
            regions.emplace_back(1, loops[i].loop);
        } else {
            holes.push_back(i);
        }
    }
    const BoxTree tree(boxes);
    for (const std::size_t hole : holes) {
        const glm::dvec3 uv(loops[hole].loop[0].along(0.47), 0);
        std::optional<std::uint32_t> smallest;
        tree.for_each_meeting({uv, uv}, [&](std::uint32_t i) {
            if (loops[outers[i].loop].component != loops[hole].component &&
                (!smallest || outers[i].area < outers[*smallest].area) &&
                outers[i].region.holds(uv)) {
                smallest = i;
            }
        });
        if (!smallest) {
            throw Trouble(shape.at(uv).point, "a hole lies in no face");
        }
        regions[*smallest].push_back(std::move(loops[hole].loop));
    }
    return regions;
}

void close_at_poles(brep::Loop& loop, const FaceShape& shape, brep::Brep& body) {
    brep::Loop closed;
    for (std::size_t i = 0; i < loop.size(); ++i) {
        const glm::dvec2 from = closed.emplace_back(loop[i]).finish();
        const glm::dvec2 to = loop[(i + 1) % loop.size()].start();
        const std::uint32_t vertex = body.head(loop[i]);
        const bool is_pole = std::ranges::any_of(shape.map.poles(), [&](const brep::Pole& pole) {
            return glm::distance(pole.point, body.vertices[vertex]) < 1e-4 * shape.box().diagonal();
        });
        // The mesher closes narrower gaps by itself.
        if (share_of_window(to - from, shape) > (is_pole ? 1e-4 : 0.05)) {
            closed.push_back(body.add_point_coedge(vertex, from, to));
        }
    }
    loop = std::move(closed);
}

}  // namespace patchloom::cad::boolean
