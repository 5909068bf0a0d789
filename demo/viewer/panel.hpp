#pragma once

#include "viewer/statistics.hpp"
#include "viewer/workspace.hpp"

namespace patchloom::demo {

/// In the cursor's units.
float panel_width();

/// The settings and the figures, down the left of the window.
void show_panel(Workspace& work, const Statistics& statistics, const std::string& device);

}  // namespace patchloom::demo
