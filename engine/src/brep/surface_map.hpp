#pragma once

#include <optional>
#include <vector>

#include "brep/nurbs_evaluator.hpp"
#include "brep/surface.hpp"

namespace patchloom::brep {

/// A side of the domain that is one point in space.
struct Pole {
    int axis = 1;  ///< The coordinate that is constant along it.
    double value = 0;
    bool is_at_max = false;
    glm::dvec3 point{0};
};

/// A rectangle of (u,v). Along an axis with a period it may lie in any lap, or in several.
struct Window {
    glm::dvec2 min{0};
    glm::dvec2 max{0};
};

/// A surface as Bézier patches, by rows.
struct Sheet {
    std::vector<BezierPatch> patches;
    std::array<ArcParameter, 2> arcs{};
};

/// Between a surface's (u,v) and space, both ways. The surface must outlive it. It keeps samples
/// for its searches, so it is for one thread at a time.
class SurfaceMap {
public:
    explicit SurfaceMap(const Surface& surface);

    [[nodiscard]] const Surface& surface() const { return *surface_; }

    /// Infinite where the surface has no end.
    [[nodiscard]] const Window& domain() const { return domain_; }

    /// 0 along an axis on which it does not close.
    [[nodiscard]] const glm::dvec2& period() const { return period_; }
    [[nodiscard]] std::span<const Pole> poles() const { return poles_; }

    /// Whether it has no boundary, so that a loop on it has a face on either side.
    [[nodiscard]] bool is_closed() const;

    [[nodiscard]] bool has_closed_form() const { return frame_ != nullptr; }

    [[nodiscard]] FirstOrder at(const glm::dvec2& uv) const;

    struct Foot {
        glm::dvec2 uv{0};
        double distance = 0;
        glm::dvec2 speeds{0};  ///< The lengths of Su and Sv there.
    };

    /// The nearest place that can be reached downhill from the guess, in the guess's lap.
    [[nodiscard]] Foot foot_near(const glm::dvec3& point, const glm::dvec2& guess) const;

    /// The nearest place of all, or the first that is found within `near_enough`.
    [[nodiscard]] Foot foot_of(const glm::dvec3& point, double near_enough) const;

    /// Where `axis` keeps this value. Its parameter is the other coordinate.
    [[nodiscard]] TrimmedCurve iso_curve(int axis, double value, double from, double to) const;

    /// The window must lie in the domain, but for whole periods.
    [[nodiscard]] Sheet sheet(const Window& window) const;

    /// The lines along `axis` between its polynomial pieces or quarter turns, with both ends.
    [[nodiscard]] std::vector<double> breaks(int axis, double from, double to) const;

private:
    struct Seed {
        glm::dvec2 uv;
        glm::dvec3 position;
    };

    void sweep(const Extrusion& form);
    void sweep(const Revolution& form);
    void find_seams_and_poles();
    [[nodiscard]] glm::dvec2 wrapped(glm::dvec2 uv) const;
    [[nodiscard]] glm::dvec2 clamped(glm::dvec2 uv) const;
    [[nodiscard]] Foot closed_form_foot(const glm::dvec3& point) const;
    [[nodiscard]] std::vector<double> stations(int axis) const;
    [[nodiscard]] std::vector<Seed> swept_seeds(const glm::dvec3& point) const;

    const Surface* surface_;
    const Frame* frame_;
    Window domain_;
    glm::dvec2 period_{0};
    std::vector<Pole> poles_;

    // Every surface but a NURBS is one of the first two.
    std::optional<Extrusion> extrusion_;
    std::optional<Revolution> revolution_;
    std::optional<NurbsEvaluator> nurbs_;
    mutable std::vector<Seed> seeds_;
};

/// Adds points from all over a surface, unless it is endless.
void add_samples(const SurfaceMap& map, Extent& extent);

}  // namespace patchloom::brep
