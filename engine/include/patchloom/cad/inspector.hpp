// Questions about a model's exact surfaces: what is under a pixel, what kind of face that is, and
// how far it is from another. docs/picking.md tells more. It needs no Vulkan and no Open CASCADE.
#pragma once

#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <variant>
#include <vector>

#include "patchloom/patch/parts.hpp"

namespace patchloom::cad {

/// The points origin + t × direction, for t between the two limits.
struct Ray {
    glm::dvec3 origin{0};
    glm::dvec3 direction{0, 0, 1};
    double nearest = 0;
    double farthest = std::numeric_limits<double>::infinity();
};

/// Through a place in a picture, in pixels from its upper left corner, from the near plane on. The
/// camera is as gpu::View gives it: its matrix, its origin, and whether its depth is reversed.
PATCHLOOM_API Ray ray_through(const glm::dvec2& pixel, const glm::dvec2& viewport,
                              const glm::dmat4& view_projection,
                              const glm::dvec3& origin = glm::dvec3(0),
                              bool reversed_depth = false);

struct FaceId {
    std::uint32_t part = 0;  ///< In Assembly::parts, and so the id of its instance in a live scene.
    std::uint32_t face = 0;  ///< As in Domain.

    bool operator==(const FaceId& other) const = default;
};

struct EdgeId {
    std::uint32_t part = 0;
    std::uint32_t edge = 0;  ///< As Inspector::edges_of numbers them.

    bool operator==(const EdgeId& other) const = default;
};

/// All of it is exact, and in the world.
struct Hit {
    FaceId face{};
    std::uint32_t patch = 0;  ///< In the part's PatchSet.
    glm::dvec2 uv{0};         ///< On the face, as a mesh has it.
    glm::dvec3 position{0};
    glm::dvec3 normal{0};  ///< Unit, and outward.
    double t = 0;          ///< Along the ray.
};

struct Axis {
    glm::dvec3 point{0};  ///< The centre, if there is one.
    glm::dvec3 direction{0, 0, 1};
};

/// A spline that has the shape of a plane, a cylinder, a cone or a sphere is called one.
enum class SurfaceKind { plane, cylinder, cone, sphere, torus, extrusion, revolution, free_form };

struct FaceFacts {
    SurfaceKind kind = SurfaceKind::free_form;
    double area = 0;
    std::optional<Axis> axis{};  ///< A plane's is its outward normal.
    double radius = 0;           ///< Of a cylinder, a sphere, or a torus's ring.
    double tube_radius = 0;
    double half_angle = 0;  ///< Of a cone, in degrees.
};

enum class CurveKind { line, circle, ellipse, free_form };

struct EdgeFacts {
    CurveKind kind = CurveKind::free_form;
    double length = 0;
    std::optional<Axis> axis{};        ///< A line's is itself.
    double radius = 0;                 ///< Of a circle.
    std::vector<glm::dvec3> points{};  ///< Along it from end to end, close enough to draw.
};

struct PartFacts {
    std::uint32_t faces = 0;
    double area = 0;
    std::optional<double> volume{};  ///< If it is closed.
};

using Feature = std::variant<glm::dvec3, EdgeId, FaceId>;

/// Where two features are nearest to each other.
struct Gap {
    glm::dvec3 from{0};
    glm::dvec3 to{0};
    double distance = 0;
};

/// Each set is prepared when it is first asked about. It is cheap to copy, and safe to use from
/// many threads.
class Inspector {
public:
    PATCHLOOM_API static Result<Inspector> create(const Assembly& assembly);

    /// For the same sets in other places, or some of them. What has been prepared is shared.
    [[nodiscard]] PATCHLOOM_API Result<Inspector> with(const Assembly& assembly) const;

    /// The first hit from either side, if there is one. Parts that `is_wanted` refuses are passed
    /// through.
    [[nodiscard]] PATCHLOOM_API Result<std::optional<Hit>> pick(
        const Ray& ray, const std::function<bool(std::uint32_t part)>& is_wanted = {}) const;

    /// Those that bound it, but for seams and poles.
    [[nodiscard]] PATCHLOOM_API Result<std::vector<EdgeId>> edges_of(FaceId face) const;

    [[nodiscard]] PATCHLOOM_API Result<PartFacts> describe_part(std::uint32_t part) const;
    [[nodiscard]] PATCHLOOM_API Result<FaceFacts> describe(FaceId face) const;
    [[nodiscard]] PATCHLOOM_API Result<EdgeFacts> describe(EdgeId edge) const;

    [[nodiscard]] PATCHLOOM_API Result<Gap> gap_between(const Feature& first,
                                                        const Feature& second) const;

private:
    struct State;
    explicit Inspector(std::shared_ptr<const State> state) : state_(std::move(state)) {}

    std::shared_ptr<const State> state_;
};

}  // namespace patchloom::cad
