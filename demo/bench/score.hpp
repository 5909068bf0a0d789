#pragma once

#include <optional>

#include "bench/contestant.hpp"

namespace patchloom::demo {

struct Score {
    double vertices_per_second = 0;
    double mesh_seconds = 0;
    double first_mesh_seconds = 0;  ///< On a GPU this includes compiling the shaders.
    double read_back_seconds = 0;
    reference::Deviation deviation;
    MeshSize size;
    std::optional<std::size_t> peak_bytes;  ///< While meshing, above what was in use before.
};

/// Times and checks one back end, and leaves it holding no mesh.
Score score(BackEnd& back_end);

}  // namespace patchloom::demo
