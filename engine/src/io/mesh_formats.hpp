#pragma once

#include <filesystem>

#include "io/mesh_feed.hpp"
#include "patchloom/io/write.hpp"

namespace patchloom {

void write_ply(const std::filesystem::path& path, MeshFeed& feed);
void write_stl(const std::filesystem::path& path, MeshFeed& feed);

/// Colours go to a file of materials beside it.
void write_obj(const std::filesystem::path& path, MeshFeed& feed);

// These two keep instances.
void write_glb(const std::filesystem::path& path, MeshFeed& feed, const GltfOptions& options);
void write_3mf(const std::filesystem::path& path, MeshFeed& feed);

}  // namespace patchloom
