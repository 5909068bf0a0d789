#pragma once

#include <cstdint>
#include <vector>

#include "patchloom/patch/patch_set.hpp"
#include "spline/bezier.hpp"

namespace patchloom {

/// A copy of a patch, as PatchSet::create takes them.
BezierPatch bezier_patch(const PatchSet& set, const Patch& patch);

/// Reverses u, and so the normal. Each point keeps its (u,v) on the face.
void turn_over(BezierPatch& patch);

/// Measured from `anchor`, which keeps the detail of a far-off model.
BezierCurve curve_of(const PatchSet& set, const Edge& edge, const glm::dvec3& anchor);

/// A patch's control points in homogeneous form, measured from the first of them.
struct RationalNet {
    explicit RationalNet(const BezierPatch& patch);
    RationalNet(const PatchSet& set, const Patch& patch);

    [[nodiscard]] const Homogeneous& at(std::size_t i, std::size_t j) const {
        return points[j * (degree_u + 1) + i];
    }

    /// change(curve) may move the points of each line along u.
    template <class Change>
    void change_rows(const Change& change) {
        change_lines(degree_u + 1, 1, degree_v + 1, degree_u + 1, change);
    }
    template <class Change>
    void change_columns(const Change& change) {
        change_lines(degree_v + 1, degree_u + 1, degree_u + 1, 1, change);
    }

    /// The part between two corners in the patch's own (u,v).
    [[nodiscard]] RationalNet part(glm::dvec2 from, glm::dvec2 to) const;

    [[nodiscard]] BezierPatch to_patch(const Domain& domain) const;

    std::uint32_t degree_u;
    std::uint32_t degree_v;
    bool rational;
    glm::dvec3 anchor;
    std::vector<Homogeneous> points;

private:
    template <class Change>
    void change_lines(std::size_t length, std::size_t step, std::size_t count, std::size_t between,
                      const Change& change) {
        BezierCurve line(length);
        for (std::size_t first = 0; first < count * between; first += between) {
            for (std::size_t i = 0; i < length; ++i) {
                line[i] = points[first + i * step];
            }
            change(line);
            for (std::size_t i = 0; i < length; ++i) {
                points[first + i * step] = line[i];
            }
        }
    }
};

/// The part of a domain between two corners in the patch's own (u,v).
Domain part_of(const Domain& domain, glm::dvec2 from, glm::dvec2 to);

}  // namespace patchloom
