#pragma once

#include <unordered_map>

#include "brep/surface_map.hpp"
#include "cad/iges/file.hpp"

namespace patchloom::cad::iges {

struct SurfaceUse {
    std::shared_ptr<const brep::Surface> surface{};
    bool is_reversed = false;              ///< The file's normal is against ours.
    glm::dmat4 to_uv{1};                   ///< From the file's (u,v) to ours.
    std::optional<brep::Window> window{};  ///< Its own boundary, if it has one.
};

/// Reads curves and surfaces. Each is given the matrix from the space that it is used in to the
/// model's, and applies its own before that.
class Geometry {
public:
    explicit Geometry(const File& file) : file_(file), budget_(64 * file.size()) {}

    /// Fails once it has read the file many times over, as entities that share others can ask.
    Parameters parameters(const Entry& entry);
    Parameters parameters(const Entry& entry, Type type, std::string_view what);

    glm::dmat4 matrix(const Entry& entry, const glm::dmat4& outer);

    /// A composite curve's pieces, or else the one.
    std::vector<TrimmedCurve> curves(const Entry& entry, const glm::dmat4& outer, int depth = 0);
    TrimmedCurve curve(const Entry& entry, const glm::dmat4& outer, int depth = 0);

    SurfaceUse surface(const Entry& entry, const glm::dmat4& outer);

    /// Fails if entities are nested so deeply that one must contain itself.
    static int deeper(const Entry& entry, int depth);

private:
    TrimmedCurve plain_curve(const Entry& entry, int depth);
    SurfaceUse placed_surface(const Entry& entry, const glm::dmat4& outer, int depth);
    SurfaceUse plain_surface(const Entry& entry, int depth);
    SurfaceUse analytic_surface(const Entry& entry);

    const File& file_;
    std::size_t budget_;
    std::unordered_map<const Entry*, std::pair<glm::dmat4, SurfaceUse>> surfaces_;
};

bool is_surface(const Entry& entry);

/// A matrix whose axes are at right angles but for the few digits of a file, made exactly so.
glm::dmat4 squared_up(const glm::dmat4& matrix);

/// From the coefficients of a cubic in t, to its control points for t from 0 to `length`.
std::array<glm::dvec3, 4> cubic_points(const std::array<glm::dvec3, 4>& powers, double length);

}  // namespace patchloom::cad::iges
