#pragma once

#include "viewer/workspace.hpp"

namespace patchloom::demo {

/// Over the picture: the axes, what is selected or measured, and how far a file has been opened.
void show_markers(Workspace& work, bool is_making_scene);

}  // namespace patchloom::demo
