// Each throws Stopped or UsageError if it fails.
#pragma once

#include "cli/request.hpp"

namespace patchloom::demo {

/// Both `tessellate` and `loft`.
void mesh_command(const Request& request, Console& console);
void render_command(const Request& request, Console& console);

/// The tool hands over to the viewer's own program, which defines this anew.
void view_command(const Request& request, Console& console);

void bench_command(const Request& request, Console& console);

/// `bench`, with a moving camera.
void flight_command(const Request& request, Console& console);
void scenes_command(const Request& request, Console& console);

void check_command(const Request& request, Console& console);
void info_command(const Request& request, Console& console);
void devices_command(const Request& request, Console& console);

}  // namespace patchloom::demo
