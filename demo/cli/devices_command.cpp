#include <array>

#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "patchloom/cpu/tessellate.hpp"

namespace patchloom::demo {

void devices_command(const Request& /*request*/, Console& console) {
    constexpr std::array kinds{"discrete", "integrated", "other", "software"};
    Json devices = Json::array();
    std::string text;
    for (const gpu::DeviceInfo& info : must(gpu::list_devices())) {
        const char* const kind = kinds.at(static_cast<std::size_t>(info.kind));
        const std::string vulkan = fmt::format("{}.{}", VK_API_VERSION_MAJOR(info.api_version),
                                               VK_API_VERSION_MINOR(info.api_version));
        text += fmt::format("{:<4}{}: {}, Vulkan {}, {}\n", devices.size(), info.name, kind, vulkan,
                            info.usable ? info.driver : "not usable without 1.2 and compute");
        devices.push_back({{"index", devices.size()},
                           {"name", info.name},
                           {"kind", kind},
                           {"vulkan", vulkan},
                           {"driver", info.driver},
                           {"usable", info.usable}});
    }
    console.finish({{"devices", devices}, {"cpu", cpu::instruction_set()}},
                   fmt::format("{}cpu {}\n", text, cpu::instruction_set()));
}

}  // namespace patchloom::demo
