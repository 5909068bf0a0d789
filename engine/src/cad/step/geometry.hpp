#pragma once

#include <unordered_map>

#include "brep/surface_map.hpp"
#include "cad/step/units.hpp"

namespace patchloom::cad::step {

struct SurfaceUse {
    std::shared_ptr<const brep::Surface> surface{};
    bool is_reversed = false;  ///< The file's normal is against ours.
    glm::dvec2 uv_scale{1};    ///< From the file's (u,v) to ours.
    std::optional<brep::Window> window{};
};

/// The two points that an edge ends at. A curve with no ends is made long enough for them.
using Ends = std::optional<std::array<glm::dvec3, 2>>;

/// Reads the points, curves and surfaces of ISO 10303-42, in millimetres and radians.
class Geometry {
public:
    Geometry(const File& file, const Units& units);

    /// Entities can share others so deeply that a small file asks for endless work. This counts the
    /// text that is read, and fails when that is many times the file's.
    Entity operator[](Id id);

    glm::dvec3 point(Id id);
    glm::dvec3 direction(Id id);
    brep::Frame frame(Id id);

    /// Of a placement or a transformation operator.
    glm::dmat4 matrix(Id id);

    TrimmedCurve curve(Id id, const Ends& ends = {});
    SurfaceUse surface(Id id);

    [[nodiscard]] const Units& units() const { return units_; }

    /// Fails if entities are nested so deeply that one must contain itself.
    class Depth {
    public:
        Depth(Geometry& geometry, const Entity& entity);
        Depth(const Depth&) = delete;
        Depth& operator=(const Depth&) = delete;
        ~Depth() { --depth_; }

    private:
        int& depth_;
    };

private:
    glm::dvec3 vector(Id id);
    TrimmedCurve conic(const Entity& entity, const Ends& ends);
    TrimmedCurve b_spline_curve(const Entity& entity);
    TrimmedCurve trimmed_curve(const Entity& entity);
    TrimmedCurve composite_curve(const Entity& entity);
    TrimmedCurve curve_of_pcurve(const Entity& entity);
    TrimmedCurve offset_curve(const Entity& entity);

    /// From the file's parameter to ours.
    double parameter_scale(Id curve);

    SurfaceUse read_surface(const Entity& entity);
    SurfaceUse elementary_surface(const Entity& entity);
    SurfaceUse swept_surface(const Entity& entity);
    SurfaceUse b_spline_surface(const Entity& entity);

    const File& file_;
    Units units_;
    std::size_t budget_;
    int depth_ = 0;

    // Faces that share a large B-spline share its points too.
    std::unordered_map<Id, SurfaceUse> surfaces_;
    std::unordered_map<Id, TrimmedCurve> curves_;
};

/// The knots that a B-spline's subtype implies, or that `repeats` and `values` spell out.
enum class KnotForm { listed, bezier, uniform, quasi_uniform };
NurbsAxis knot_axis(const Entity& entity, KnotForm form, std::size_t degree,
                    std::size_t point_count, std::span<const double> repeats,
                    std::span<const double> values);

}  // namespace patchloom::cad::step
