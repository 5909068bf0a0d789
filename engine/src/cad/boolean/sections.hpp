// The curves in which a face of one operand crosses a face of the other, from vertex to vertex.
//
// Where faces only touch, nothing passes from inside to outside, so no curve is needed. Where they
// coincide, or cross along an edge, the edges themselves serve.
#pragma once

#include "cad/boolean/vertices.hpp"

namespace patchloom::cad::boolean {

struct Section {
    TrimmedCurve curve;
    std::array<std::uint32_t, 2> vertices;
    std::array<std::uint32_t, 2> faces;
};

/// It adds vertices where the surfaces are tangent, and one on each section that is a ring.
std::vector<Section> find_sections(const Operands& operands, Vertices& vertices);

}  // namespace patchloom::cad::boolean
