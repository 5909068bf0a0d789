// Models, meshes and curves as bytes, which give them back to the bit. A checksum finds damage.
// Bytes that were made to deceive are not caught, but no pickle from a stranger is safe in any
// case.
#pragma once

#include <string>
#include <string_view>

#include "patchloom/mesh/part_meshes.hpp"
#include "patchloom/spline/curve.hpp"

namespace patchloom::bindings {

std::string pickled(const Assembly& model);
std::string pickled(const PartMeshes& meshes);
std::string pickled(const Curve& curve);

Assembly unpickled_model(std::string_view bytes);
PartMeshes unpickled_meshes(std::string_view bytes);
Curve unpickled_curve(std::string_view bytes);

}  // namespace patchloom::bindings
