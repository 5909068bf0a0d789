#pragma once

#include <cstdint>
#include <vector>

#include "patchloom/patch/deformable.hpp"
#include "patchloom/spline/cubic_basis.hpp"

namespace patchloom {

struct ControlGrid {
    std::uint32_t columns = 0;         ///< Along u.
    std::uint32_t rows = 0;            ///< Along v.
    std::vector<glm::dvec3> points{};  ///< Row after row.
    bool closed_u = false;             ///< The first column follows the last; do not repeat it.
    bool closed_v = false;
};

/// One patch S M G Mᵀ Tᵀ for each 4×4 window G of the grid, with s along u. Windows lie
/// `basis.step` apart and must use the grid up. (u,v) runs from 0 to 1 over the whole surface.
///
/// A Hermite window, by rows, is:  P(0,0)  P(1,0)  Pu(0,0)  Pu(1,0)
///                                 P(0,1)  P(1,1)  Pu(0,1)  Pu(1,1)
///                                 Pv(0,0) Pv(1,0) Puv(0,0) Puv(1,0)
///                                 Pv(0,1) Pv(1,1) Puv(0,1) Puv(1,1)
PATCHLOOM_API Result<PatchSet> bicubic_patches(const ControlGrid& grid, const CubicBasis& basis);

/// The same, following the grid's points.
PATCHLOOM_API Result<Deformable> deformable_grid(const ControlGrid& grid, const CubicBasis& basis,
                                                 const DeformOptions& options = {});

}  // namespace patchloom
