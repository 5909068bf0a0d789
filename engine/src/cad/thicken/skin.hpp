// The offset of a Brep, with the same faces, edges and vertices. Each surface moves along its
// normal; each edge and vertex goes to where its faces' offsets meet, so a crease stays sharp.
#pragma once

#include "cad/thicken/base.hpp"

namespace patchloom::cad::thickening {

class Skin {
public:
    /// Outward if the distance is positive. It throws a Misfit where the offset would fold
    /// or a face would vanish.
    Skin(const Base& base, double distance);

    [[nodiscard]] bool is_base() const { return distance_ == 0; }

    /// But for a face at a tip.
    [[nodiscard]] const std::shared_ptr<const brep::Surface>& surface(std::uint32_t face) const {
        return surfaces_[face];
    }
    [[nodiscard]] const glm::dvec3& vertex(std::uint32_t i) const { return vertices_[i]; }

    /// Over the range of the base's edge, from vertex to vertex.
    [[nodiscard]] glm::dvec3 on_edge(std::uint32_t edge, double t) const;

    /// Between which that is smooth.
    [[nodiscard]] std::vector<double> joints_of(std::uint32_t edge) const;

    /// The farthest that a surface or a vertex is from where it should be.
    [[nodiscard]] double error() const { return error_; }

private:
    /// A face that a point must lie on, and roughly where.
    struct Seat {
        std::uint32_t face;
        glm::dvec2 uv;
    };

    /// How an edge is led to its vertices: how far its ends slide along it, and what is left over.
    struct Course {
        std::array<double, 2> range{};
        std::array<glm::dvec3, 2> misses{};
        double reach = 0;  ///< The share of it over which those fade.
    };

    [[nodiscard]] bool is_spoke(std::uint32_t edge) const;
    [[nodiscard]] glm::dvec3 middle_of_collar(const Tip& tip) const;
    void offset_face(std::uint32_t face);
    void place_vertices();
    void plot_course(std::uint32_t edge);
    [[nodiscard]] std::vector<Seat> seats_on(std::uint32_t edge, double t) const;

    /// Moves a point by as little as it can onto the seats' offsets. Gives how far off it stays.
    double settle(glm::dvec3& point, std::vector<Seat> seats) const;

    /// Abreast of the base's edge, which runs straight on past its ends.
    [[nodiscard]] glm::dvec3 abreast(std::uint32_t edge, double t) const;

    const Base& base_;
    double distance_;
    double error_ = 0;
    std::vector<std::shared_ptr<const brep::Surface>> surfaces_;
    std::deque<brep::SurfaceMap> maps_;
    std::vector<glm::dvec3> vertices_;
    std::vector<Course> courses_;
};

}  // namespace patchloom::cad::thickening
