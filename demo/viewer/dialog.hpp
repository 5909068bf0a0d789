#pragma once

#include "viewer/workspace.hpp"

namespace patchloom::demo {

/// Asks the workspace's question, if it has one.
void show_dialog(Workspace& work);

[[nodiscard]] bool is_dialog_open();

}  // namespace patchloom::demo
