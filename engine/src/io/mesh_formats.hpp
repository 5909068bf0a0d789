#pragma once

#include <filesystem>

#include "io/mesh_feed.hpp"

namespace patchloom {

void write_ply(const std::filesystem::path& path, MeshFeed& feed);
void write_stl(const std::filesystem::path& path, MeshFeed& feed);

/// Colours go to a file of materials beside it.
void write_obj(const std::filesystem::path& path, MeshFeed& feed);

/// The one format that keeps instances.
void write_glb(const std::filesystem::path& path, MeshFeed& feed);

}  // namespace patchloom
