#pragma once

#include <cstddef>

#include "io/output_file.hpp"
#include "mesh/joined_vertices.hpp"
#include "patchloom/core/progress.hpp"

namespace patchloom {

/// Turns a count of written items into calls to a Progress.
class Ticker {
public:
    Ticker(const Progress& progress, std::size_t total) : progress_(progress), total_(total) {}

    void tick() {
        if (++done_ % items_per_report == 0 && progress_) {
            progress_(static_cast<double>(done_) / static_cast<double>(total_));
        }
    }

private:
    static constexpr std::size_t items_per_report = 1 << 16;

    const Progress& progress_;
    std::size_t total_;
    std::size_t done_ = 0;
};

inline glm::dvec3 true_position(const Mesh& mesh, std::uint32_t vertex) {
    return mesh.origin + glm::dvec3(mesh.positions[vertex]);
}

void write_ply(OutputFile& file, const Mesh& mesh, bool in_doubles, const Progress& progress);
void write_stl(OutputFile& file, const Mesh& mesh, const Progress& progress);
void write_obj(OutputFile& file, const Mesh& mesh, const Progress& progress);
void write_glb(OutputFile& file, const Mesh& mesh, const Progress& progress);

}  // namespace patchloom
