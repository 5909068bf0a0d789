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

struct MeshSize {
    std::size_t vertices = 0;
    std::size_t triangles = 0;

    [[nodiscard]] std::size_t bytes() const {
        return vertices * 2 * sizeof(glm::vec3) + triangles * sizeof(glm::uvec3);
    }
};

/// One of our own, which makes triangles too. It has nothing to evaluate until mesh() has run.
class BackEnd : public Contestant {
public:
    /// From the PatchSet to finished vertices and indices, in memory that it allocates.
    virtual void mesh() = 0;

    virtual void release() = 0;

    /// Of the mesh that it holds.
    [[nodiscard]] virtual MeshSize size() const = 0;

    /// How long the last deviation() spent fetching the mesh from a device.
    [[nodiscard]] virtual double read_back_seconds() const { return 0; }
};

std::unique_ptr<BackEnd> gpu_back_end(const Workload& work, Gpu& gpu);
std::unique_ptr<BackEnd> cpu_back_end(const Workload& work);
std::unique_ptr<BackEnd> reference_back_end(const Workload& work);

/// Within 1e-6 of the model's diagonal, and 0.05°.
bool is_accurate(const reference::Deviation& deviation, const PatchSet& set);

}  // namespace patchloom::demo
