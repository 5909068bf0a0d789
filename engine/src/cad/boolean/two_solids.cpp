#include "cad/boolean/two_solids.hpp"

#include <algorithm>

#include "brep/projection.hpp"
#include "cad/boolean/face_split.hpp"
#include "cad/boolean/imprint.hpp"
#include "cad/boolean/tidy.hpp"
#include "cad/boolean/trouble.hpp"

namespace patchloom::cad::boolean {
namespace {

/// Of a region, to the other solid.
enum class Position { outside, inside, on_facing_alike, on_facing_against };

/// By a point that is off the other's faces, from the widest part that has one. If there is none,
/// the two coincide there.
Position position_of(const Region& region, std::uint32_t face, const Operands& operands) {
    const FaceShape& shape = operands.face(face);
    const int other = 1 - operands.side_of_face(face);
    std::vector<std::pair<double, Foot>> samples;
    for (const auto& [inside, vector] : TrimRegion(region).chords()) {
        const FirstOrder at = shape.map.at(inside);
        samples.emplace_back(-glm::length(vector.x * at.su + vector.y * at.sv), shape.at(inside));
    }
    std::ranges::sort(samples, {}, [](const auto& sample) { return sample.first; });
    double agreement = 0;
    for (const auto& [rank, sample] : samples) {
        const std::optional<Foot> foot = operands.foot_on(other, sample.point);
        if (!foot) {
            return operands.encloses(other, sample.point) ? Position::inside : Position::outside;
        }
        agreement += glm::dot(foot->bearing, sample.bearing);
    }
    return agreement > 0 ? Position::on_facing_alike : Position::on_facing_against;
}

/// Of two regions that coincide, the first operand's serves.
bool is_kept(Operation operation, int side, Position position) {
    const bool subtracts = operation == Operation::subtract;
    switch (position) {
        case Position::outside:
            return operation == Operation::unite || (subtracts && side == 0);
        case Position::inside:
            return operation == Operation::intersect || (subtracts && side == 1);
        case Position::on_facing_alike:
            return side == 0 && !subtracts;
        case Position::on_facing_against:
            break;
    }
    return side == 0 && subtracts;
}

class Combiner {
public:
    Combiner(Operation operation, const Operands& operands)
        : operation_(operation), operands_(operands), cut_(imprint(operands)) {}

    brep::Brep combine() && {
        for (std::uint32_t face = 0; face < cut_.coedges.size(); ++face) {
            select(face);
        }
        check_closed();
        merge_planes();
        brep::Brep& body = cut_.body;
        const std::uint32_t shell = body.add_shell(brep::Brep::ShellRole::outer);
        for (std::uint32_t face = 0; face < cut_.coedges.size(); ++face) {
            const FaceShape& shape = operands_.face(face);
            dissolve_inner_edges(cut_.coedges[face], shape);
            for (Region& region : split(face)) {
                for (brep::Loop& loop : region) {
                    close_at_poles(loop, shape, body);
                }
                body.faces.push_back({.surface = shape.face.surface,
                                      .loops = std::move(region),
                                      .is_reversed = is_reversed(face),
                                      .shell = shell,
                                      .entity = shape.face.entity});
            }
        }
        join_straight_edges(body, operands_.tolerance);
        drop_unused(body);
        return std::move(body);
    }

private:
    /// In the result.
    [[nodiscard]] bool is_reversed(std::uint32_t face) const {
        return operands_.body.faces[face].is_reversed !=
               (operation_ == Operation::subtract && operands_.side_of_face(face) == 1);
    }

    std::vector<Region> split(std::uint32_t face) {
        return regions_of(std::exchange(cut_.coedges[face], {}), operands_.face(face), cut_.body,
                          operands_.tolerance);
    }

    /// Leaves a face the coedges of the regions that are kept.
    void select(std::uint32_t face) {
        for (Region& region : split(face)) {
            if (is_kept(operation_, operands_.side_of_face(face),
                        position_of(region, face, operands_))) {
                for (brep::Loop& loop : region) {
                    std::ranges::move(loop, std::back_inserter(cut_.coedges[face]));
                }
            }
        }
    }

    void check_closed() const {
        std::vector<int> senses(cut_.body.edges.size());
        for (std::uint32_t face = 0; face < cut_.coedges.size(); ++face) {
            for (const brep::Coedge& coedge : cut_.coedges[face]) {
                senses[coedge.edge] += coedge.is_backward != is_reversed(face) ? -1 : 1;
            }
        }
        for (std::size_t edge = 0; edge < senses.size(); ++edge) {
            if (senses[edge] != 0) {
                throw Trouble(cut_.body.edges[edge].curve.along(0.5), "its faces do not close");
            }
        }
    }

    /// Whether the second is a plane of the same colour, and lies in the first.
    [[nodiscard]] bool runs_on(std::uint32_t face, std::uint32_t other) const {
        const FaceShape& own = operands_.face(face);
        const FaceShape& next = operands_.face(other);
        const auto outward = [&](std::uint32_t i) {
            const FirstOrder at = operands_.face(i).map.at({0, 0});
            return (is_reversed(i) ? -1.0 : 1.0) * glm::cross(at.su, at.sv);
        };
        return own.is_plane() && next.is_plane() &&
               own.face.entity.number == next.face.entity.number &&
               glm::distance(outward(face), outward(other)) <
                   operands_.tolerance / std::max(own.box().diagonal(), next.box().diagonal());
    }

    /// Gives the coedges of neighbours in one plane to the first of them.
    void merge_planes() {
        DisjointSets same(cut_.coedges.size());
        std::vector<std::vector<std::uint32_t>> faces_on(cut_.body.edges.size());
        for (std::uint32_t face = 0; face < cut_.coedges.size(); ++face) {
            for (const brep::Coedge& coedge : cut_.coedges[face]) {
                faces_on[coedge.edge].push_back(face);
            }
        }
        for (const std::vector<std::uint32_t>& faces : faces_on) {
            if (faces.size() == 2 && runs_on(faces[0], faces[1])) {
                same.join(faces[0], faces[1]);
            }
        }
        for (std::uint32_t face = 0; face < cut_.coedges.size(); ++face) {
            const std::uint32_t first = same.find(face);
            if (first == face) {
                continue;
            }
            for (const brep::Coedge& coedge : std::exchange(cut_.coedges[face], {})) {
                cut_.coedges[first].push_back(
                    {coedge.edge, coedge.is_backward != (is_reversed(face) != is_reversed(first)),
                     project(cut_.body.edges[coedge.edge].curve, operands_.face(first).map,
                             brep::Precision(0, 0, 0))
                         .pcurve});
            }
        }
    }

    Operation operation_;
    const Operands& operands_;
    Imprint cut_;
};

}  // namespace

brep::Brep combine_two(Operation operation, const brep::Brep& first, const brep::Brep& second,
                       double tolerance) {
    const Operands operands(first, second, tolerance);
    return Combiner(operation, operands).combine();
}

}  // namespace patchloom::cad::boolean
