// The vertices of both operands, and those where an edge of one meets the other.
//
// A shallow contact is a stretch of its edge, and any point of that stretch is as good as another.
// So contacts are taken from the steepest down, and one makes no vertex if its stretch has one.
#pragma once

#include <map>
#include <set>

#include "cad/boolean/operands.hpp"

namespace patchloom::cad::boolean {

class Vertices {
public:
    explicit Vertices(const Operands& operands);

    /// The one that is there, or a new one, which is put on each edge and face that it touches.
    std::uint32_t at(const glm::dvec3& point);

    void put_on_face(std::uint32_t vertex, std::uint32_t face) { of_faces_[face].insert(vertex); }

    [[nodiscard]] const std::vector<glm::dvec3>& points() const { return points_; }

    /// By the edge's parameter, with both of its ends.
    [[nodiscard]] const std::map<double, std::uint32_t>& on_edge(std::uint32_t edge) const {
        return of_edges_[edge];
    }
    [[nodiscard]] std::vector<std::uint32_t> on_both(std::uint32_t face, std::uint32_t other) const;

    /// The other side's faces that an edge meets at a shallow angle, and so may lie on.
    [[nodiscard]] std::span<const std::uint32_t> faces_grazed(std::uint32_t edge) const {
        return grazed_[edge];
    }

private:
    struct Meeting {
        std::uint32_t edge;
        Contact contact;
        std::uint32_t other;  ///< A face or an edge.
        bool is_with_edge;
    };

    /// And whether it is new.
    std::pair<std::uint32_t, bool> find_or_add(const glm::dvec3& point);
    void put_on_edge(std::uint32_t vertex, std::uint32_t edge, double t);
    void put_on_side(std::uint32_t vertex, int side);
    void add_meetings(std::uint32_t edge, std::vector<Meeting>& meetings);
    [[nodiscard]] bool has_vertex(const Meeting& meeting) const;

    const Operands& operands_;
    std::vector<glm::dvec3> points_;
    std::multimap<double, std::uint32_t> sorted_;  // By their height along one skew direction.
    std::vector<std::map<double, std::uint32_t>> of_edges_;
    std::vector<std::set<std::uint32_t>> of_faces_;
    std::vector<std::vector<std::uint32_t>> grazed_;
};

}  // namespace patchloom::cad::boolean
