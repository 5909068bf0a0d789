// contract.cpp holds what every back end promises. Each one's test program links it, and defines
// meshers().
#pragma once

#include "support/shapes.hpp"

namespace patchloom::test {

struct Mesher {
    std::string name;
    std::function<Result<Mesh>(const PatchSet&, const TessellationOptions&)> run;
};

/// Every way in which the back end can run.
std::vector<Mesher> meshers();

}  // namespace patchloom::test
