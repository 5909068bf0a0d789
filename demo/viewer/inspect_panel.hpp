#pragma once

#include "viewer/workspace.hpp"

namespace patchloom::demo {

/// The page of the panel with the assembly's tree, and the tools for looking into it.
class InspectPage {
public:
    void show(Workspace& work);

private:
    void show_tree(Workspace& work);

    std::string search_;
    std::optional<std::uint32_t> scrolled_to_;
};

}  // namespace patchloom::demo
