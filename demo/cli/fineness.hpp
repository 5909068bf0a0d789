// How fine a mesh is, as the commands choose it and report it.
#pragma once

#include "cli/console.hpp"
#include "cli/request.hpp"

namespace patchloom::demo {

/// "level 8", or "tolerance 0.01 and angle 12".
std::string text_of(const Fineness& fineness);

/// The keys level, tolerance and angle, null where they do not apply.
Json json_of(const Fineness& fineness);

const char* name_of(gpu::Pipeline pipeline);

/// The one asked for; or with a warning compute, if the device has no tessellation shaders.
gpu::Pipeline choose_pipeline(const Request& request, const Gpu& gpu, Console& console);

}  // namespace patchloom::demo
