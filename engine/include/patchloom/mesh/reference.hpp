#pragma once

#include "patchloom/mesh/mesh.hpp"
#include "patchloom/mesh/options.hpp"
#include "patchloom/mesh/stream.hpp"
#include "patchloom/patch/patch_set.hpp"

/// The slow, plain back end that the others are measured against.
namespace patchloom::reference {

/// As cpu::tessellate, evaluated in doubles.
PATCHLOOM_API Result<Mesh> tessellate(const PatchSet& set, const TessellationOptions& options = {});

/// As cpu::stream, evaluated in doubles.
PATCHLOOM_API Status stream(const PatchSet& set, const Mesh& planned, const BatchSink& sink,
                            unsigned threads = 0);

/// As cpu::update_vertices, evaluated in doubles.
PATCHLOOM_API Status update_vertices(const PatchSet& set, Mesh& mesh, unsigned threads = 0);

struct Deviation {
    double position = 0;        ///< In the model's units.
    double normal_degrees = 0;  ///< Both are infinite if a vertex is not finite.
};

/// The largest differences between the vertices of a mesh made from `set` and their values in
/// doubles. Needs no second mesh in memory.
PATCHLOOM_API Result<Deviation> measure_deviation(const PatchSet& set, const Mesh& mesh,
                                                  unsigned threads = 0);

}  // namespace patchloom::reference
