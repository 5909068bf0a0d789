#include "support/pipeline_cache.hpp"

#include <fstream>
#include <sstream>

#include <fmt/format.h>

#include "patchloom/io/write.hpp"
#include "support/system.hpp"
#include "support/vulkan.hpp"

namespace patchloom::demo {
namespace {

namespace fs = std::filesystem;

/// The file's first line. Drivers check whose data it is, but not that it is whole.
std::string checksum_line(std::string_view data) {
    return fmt::format("{:016x}\n", std::hash<std::string_view>()(data));
}

std::string read_checked(const fs::path& file) {
    std::ostringstream whole;
    whole << std::ifstream(file, std::ios::binary).rdbuf();
    const std::string text = whole.str();
    const std::string data = text.substr(text.find('\n') + 1);
    return text.starts_with(checksum_line(data)) ? data : "";
}

}  // namespace

PipelineCache::PipelineCache(const gpu::Context& context) : context_(context) {
    const Vulkan vulkan(context);
    if (const fs::path folder = user_cache_folder(); !folder.empty()) {
        const vk::PhysicalDeviceProperties device = vulkan.physical.getProperties();
        file_ = folder / "patchloom" /
                fmt::format("pipelines-{:04x}-{:04x}", device.vendorID, device.deviceID);
        loaded_ = read_checked(file_);
    }
    context_.pipeline_cache = vulkan.device.createPipelineCache(
        {.initialDataSize = loaded_.size(), .pInitialData = loaded_.data()});
}

PipelineCache::~PipelineCache() {
    try {
        save();
    } catch (const std::exception&) {
        // The next run compiles them again.
    }
    vk::Device(context_.device).destroyPipelineCache(context_.pipeline_cache);
}

void PipelineCache::save() const {
    const std::vector<std::uint8_t> bytes =
        vk::Device(context_.device).getPipelineCacheData(context_.pipeline_cache);
    const std::string data(bytes.begin(), bytes.end());
    if (!file_.empty() && data != loaded_) {
        fs::create_directories(file_.parent_path());
        const std::string text = checksum_line(data) + data;
        static_cast<void>(write_file(file_, std::as_bytes(std::span(text))));
    }
}

}  // namespace patchloom::demo
