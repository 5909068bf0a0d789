#include <fmt/core.h>

#include "cli/commands.hpp"
#include "cli/files.hpp"
#include "patchloom/io/write.hpp"

namespace patchloom::demo {

void render_command(const Request& request, Console& console) {
    if (extension_of(request.output) != ".png") {
        throw UsageError(
            fmt::format("the picture's name must end in .png, and '{}' does not", request.output));
    }
    must(check_writable(request.output));
    const PatchSet set = load_model(request, console);
    Gpu gpu(must(gpu::Device::create({.index = request.device})));
    const gpu::Surface surface = must(gpu.tessellator.create_surface(set, request.tessellation));
    const Picture picture = render(gpu, set, surface, request.picture);
    must(write_png(request.output, picture));

    say(fmt::format("wrote {}: {} at level {}, on gpu ({})", request.output, counted_patches(set),
                    surface.level(), gpu.device.info().name));
    console.finish({{"output", request.output},
                    {"patches", set.patches().size()},
                    {"level", surface.level()},
                    {"width", picture.size.x},
                    {"height", picture.size.y},
                    {"backend", "gpu"},
                    {"device", gpu.device.info().name}});
}

}  // namespace patchloom::demo
