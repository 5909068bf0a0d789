// The members of geometry, for core/archive.hpp. Python's pickles hold these bytes, so a change
// here needs a new format in bindings/pickles.cpp, and a way to read the old one.
#pragma once

#include "core/archive.hpp"
#include "patch/brep.hpp"
#include "patchloom/patch/parts.hpp"

namespace patchloom {

/// Writes `curve`, or else reads one. A Curve cannot be empty, so there is none to read into.
std::optional<Curve> pass_curve(Archive& archive, const Curve* curve);

void pass(Archive& archive, brep::Brep& body);
void pass(Archive& archive, Subassembly& branch);
void pass(Archive& archive, Assembly& model);

}  // namespace patchloom
