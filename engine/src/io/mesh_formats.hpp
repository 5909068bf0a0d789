#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>

#include <glm/mat4x4.hpp>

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

/// Consecutive triangles with one name and colour.
struct Run {
    std::uint32_t first = 0;
    std::uint32_t count = 0;
    std::string name{};
    std::optional<glm::vec4> colour{};
};

struct PlacedMesh {
    const Mesh* mesh;
    glm::dmat4 placement{1};
    std::vector<Run> runs{};
};

void write_ply(OutputFile& file, const Mesh& mesh, bool in_doubles, const Progress& progress);
void write_stl(OutputFile& file, const Mesh& mesh, const Progress& progress);

/// Colours go to a file of materials beside it, which is returned for the caller to commit.
std::unique_ptr<OutputFile> write_obj(OutputFile& file, const std::filesystem::path& path,
                                      const Mesh& mesh, std::span<const Run> runs,
                                      const Progress& progress);

/// `scale` is from the model's units to the file's.
void write_glb(OutputFile& file, std::span<const PlacedMesh> placed, double scale,
               const Progress& progress);

}  // namespace patchloom
