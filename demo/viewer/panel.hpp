#pragma once

#include "viewer/inspect_panel.hpp"
#include "viewer/statistics.hpp"
#include "viewer/workspace.hpp"

namespace patchloom::demo {

/// The tools, the settings and the figures, down the left of the window.
void show_panel(Workspace& work, InspectPage& inspect, const Statistics& statistics,
                const std::string& device);

}  // namespace patchloom::demo
