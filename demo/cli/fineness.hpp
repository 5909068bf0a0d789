// How fine a mesh is, as the commands choose it and report it.
#pragma once

#include "cli/console.hpp"
#include "cli/request.hpp"
#include "render/drawing_stages.hpp"

namespace patchloom::demo {

/// "level 8", or "tolerance 0.01 and angle 12".
std::string text_of(const Fineness& fineness);

/// The keys level, tolerance and angle, null where they do not apply.
Json json_of(const Fineness& fineness);

/// The one asked for; or with a warning compute, if the device cannot run that.
gpu::Pipeline choose_pipeline(const Request& request, const Gpu& gpu, Console& console);

}  // namespace patchloom::demo
