// The offset of a Brep, with the same faces, edges and vertices. Each surface moves along its
// normal; each edge and vertex goes to where its faces' offsets meet, so a crease stays sharp.
#pragma once

#include <deque>

#include "cad/boolean/face_shape.hpp"

namespace patchloom::cad::thickening {

/// The surface that is thickened.
struct Base {
    /// It must be as a boolean needs it, but may be open. No face is left open yet.
    explicit Base(brep::Brep given);
    Base(const Base&) = delete;
    Base& operator=(const Base&) = delete;
    ~Base() = default;

    const brep::Brep body;
    const brep::EdgeUses uses;
    double size = 0;
    std::deque<boolean::FaceShape> shapes;
    std::vector<bool> is_open;  ///< For each face: whether it gets no wall.
};

class Skin {
public:
    /// Outward if the distance is positive. It fails, with the place, where the offset would fold
    /// or a face would vanish.
    Skin(const Base& base, double distance);

    [[nodiscard]] bool is_base() const { return distance_ == 0; }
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
