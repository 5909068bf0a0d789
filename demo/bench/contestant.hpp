#pragma once

#include <memory>

#include "bench/workload.hpp"
#include "patchloom/mesh/reference.hpp"
#include "support/gpu.hpp"

namespace patchloom::demo {

/// Something that computes every vertex of a workload.
class Contestant {
public:
    virtual ~Contestant() = default;

    /// Writes each position and unit normal to memory that it already holds.
    virtual void evaluate() = 0;

    /// Of the last vertices written, from the reference evaluator's.
    virtual reference::Deviation deviation() = 0;
};

/// One of our own, which makes triangles too. It has nothing to evaluate until mesh() has run.
class BackEnd : public Contestant {
public:
    /// From the PatchSet to finished vertices and indices, in memory that it allocates.
    virtual void mesh() = 0;

    virtual void release() = 0;

    /// Of the mesh that it holds.
    [[nodiscard]] virtual std::size_t triangle_count() const = 0;

    /// How long the last deviation() spent fetching the mesh from a device.
    [[nodiscard]] virtual double read_back_seconds() const { return 0; }
};

std::unique_ptr<BackEnd> gpu_back_end(const Workload& work, Gpu& gpu);
std::unique_ptr<BackEnd> cpu_back_end(const Workload& work);
std::unique_ptr<BackEnd> reference_back_end(const Workload& work);

/// Positions, normals and indices of the mesh that the back end holds.
std::size_t output_bytes(const Workload& work, const BackEnd& back_end);

/// Within 1e-6 of the model's diagonal, and 0.05°.
bool is_accurate(const reference::Deviation& deviation, const PatchSet& set);

}  // namespace patchloom::demo
