#pragma once

#include "viewer/workspace.hpp"

namespace patchloom::demo {

/// What is written over the picture: the notice, the legends, the help line and the handle in
/// reach.
void show_annotations(Workspace& work, const std::optional<Legend>& legend,
                      std::optional<std::size_t> handle);

}  // namespace patchloom::demo
