// How far meshes are from a file's surfaces as Open CASCADE reads them, so that our reader is
// checked along with our mesher.
#pragma once

#include <filesystem>
#include <map>

#include <TopoDS_Compound.hxx>
#include <TopoDS_Face.hxx>

#include "patchloom/mesh/mesh.hpp"
#include "patchloom/patch/patch_set.hpp"

namespace patchloom::demo {

struct OcctFile {
    explicit OcctFile(const std::filesystem::path& path);

    TopoDS_Compound shape;
    std::map<std::uint64_t, TopoDS_Face> faces;  ///< By their entities, each where its part has it.
};

/// At the middles of triangles and of their sides.
struct TrueError {
    double whole = 0;
    double less_gaps =
        0;  ///< Once each face's own gap between its edges and its surface is taken off.
    std::size_t unmatched_faces = 0;  ///< Ours, that Open CASCADE did not read.

    void add(const TrueError& other);
};

TrueError error_of(const PatchSet& set, const Mesh& mesh, const OcctFile& file);

/// Of the triangles that BRepMesh has left on its faces.
TrueError error_of(const OcctFile& file, double tolerance);

}  // namespace patchloom::demo
