#include "cli/fineness.hpp"

#include <fmt/format.h>

namespace patchloom::demo {

std::string text_of(const Fineness& fineness) {
    if (fineness.level > 0) {
        return fmt::format("level {}", fineness.level);
    }
    const std::string tolerance = fmt::format("tolerance {:.3g}", fineness.tolerance);
    const std::string angle = fmt::format("angle {:.3g}", fineness.angle);
    if (fineness.tolerance > 0 && fineness.angle > 0) {
        return fmt::format("{} and {}", tolerance, angle);
    }
    return fineness.tolerance > 0 ? tolerance : angle;
}

Json json_of(const Fineness& fineness) {
    const auto if_given = [](auto value) { return value > 0 ? Json(value) : Json(); };
    return {{"level", if_given(fineness.level)},
            {"tolerance", if_given(fineness.tolerance)},
            {"angle", if_given(fineness.angle)}};
}

gpu::Pipeline choose_pipeline(const Request& request, const Gpu& gpu, Console& console) {
    const gpu::Pipeline wanted = request.pipeline.value_or(gpu::Pipeline::compute);
    if (const std::optional<std::string> lack = lack_of(wanted, gpu.device.context())) {
        console.warn(fmt::format("{} has no {}, so the compute pipeline is used",
                                 gpu.device.info().name, *lack));
        return gpu::Pipeline::compute;
    }
    return wanted;
}

}  // namespace patchloom::demo
