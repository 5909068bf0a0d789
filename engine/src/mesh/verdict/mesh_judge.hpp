#pragma once

#include <functional>

#include "mesh/plan.hpp"
#include "mesh/verdict/edge_ledger.hpp"
#include "mesh/verdict/shells.hpp"
#include "patchloom/mesh/verdict.hpp"

namespace patchloom::judging {

/// What was found in one mesh, before it is placed.
struct Findings {
    struct Spot {
        glm::dvec3 place{0};
        std::size_t count = 0;  ///< Of such edges or shells; the place is of the first.

        void add(const glm::dvec3& where) { place = count++ == 0 ? where : place; }
    };

    Verdict totals;  ///< With no defects or orientation.
    std::size_t outward_shells = 0;

    /// In shells that should be closed.
    Spot open_edges;
    Spot misoriented_edges;
    Spot inside_out_shells;

    Stray stray;
    Stray edge_gap;
};

/// Looks at one mesh, a batch at a time.
class MeshJudge {
public:
    /// The mesh may be only planned. The arguments must outlive it.
    MeshJudge(const PatchSet& set, const Mesh& mesh);

    void take(const Mesh& batch);

    /// `replay` gives the batches again. It is called only if a shell may be a cavity.
    Findings finish(const std::function<void(const BatchSink&)>& replay);

private:
    struct ShellSums {
        double volume = 0;
        std::array<glm::dvec3, 3> largest{};  ///< Of its triangles.
        double largest_area = 0;              ///< Twice that one's.
        bool is_closed = true;
    };

    void measure_triangles(const Mesh& batch, const MeshPatch& piece);
    void note_outer_sides(const Mesh& batch, const MeshPatch& piece);
    void check_tolerance(const Mesh& batch, const MeshPatch& piece);
    void find_inside_out(const std::function<void(const BatchSink&)>& replay);

    const PatchSet& set_;
    const Mesh& mesh_;
    Shells shells_;
    std::vector<ShellSums> sums_;
    EdgeLedger ledger_;
    std::vector<std::uint8_t>
        is_outer_;  // For each vertex of the batch: another piece may share it.
    Findings found_;
};

}  // namespace patchloom::judging
