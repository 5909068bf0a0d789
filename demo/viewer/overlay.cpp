#include "viewer/overlay.hpp"

#include <cmath>

#include "viewer/imgui_start.hpp"
#include "viewer/presenter.hpp"
#include "viewer/theme.hpp"

namespace patchloom::demo {
namespace {

/// The window's images take linear colours, and ImGui's are sRGB.
void make_linear(ImDrawData& data) {
    static const auto table = [] {
        std::array<ImU32, 256> values{};
        for (std::size_t i = 0; i < values.size(); ++i) {
            values[i] =
                static_cast<ImU32>(std::lround(255 * std::pow(static_cast<double>(i) / 255, 2.2)));
        }
        return values;
    }();
    for (int list = 0; list < data.CmdListsCount; ++list) {
        for (ImDrawVert& vertex : data.CmdLists[list]->VtxBuffer) {
            const ImU32 was = vertex.col;
            vertex.col = (was & 0xFF000000) | table[was >> 16 & 255] << 16 |
                         table[was >> 8 & 255] << 8 | table[was & 255];
        }
    }
}

}  // namespace

Overlay::Overlay(const Window& window, const Graphics& graphics, vk::RenderPass render_pass)
    : content_scale_(window.content_scale()) {
    // Older releases bind an image and its sampler together, and newer ones apart.
    constexpr std::uint32_t textures = 8;
    const std::array<vk::DescriptorPoolSize, 3> fonts{
        {{vk::DescriptorType::eCombinedImageSampler, textures},
         {vk::DescriptorType::eSampledImage, textures},
         {vk::DescriptorType::eSampler, textures}}};
    pool_ = graphics.device->createDescriptorPoolUnique(
        {.flags = vk::DescriptorPoolCreateFlagBits::eFreeDescriptorSet,
         .maxSets = 2 * textures,
         .poolSizeCount = fonts.size(),
         .pPoolSizes = fonts.data()});
    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
    apply_theme(content_scale_, static_cast<float>(std::max(
                                    window.pixels().x / std::max(window.size().x, 1.0), 1.0)));

    ImGui_ImplVulkan_InitInfo info{};
    info.Instance = graphics.context.instance;
    info.PhysicalDevice = graphics.context.physical_device;
    info.Device = graphics.context.device;
    info.PipelineCache = graphics.context.pipeline_cache;
    info.QueueFamily = graphics.queue_family;
    info.Queue = graphics.queue;
    info.DescriptorPool = *pool_;
    info.MinImageCount = info.ImageCount = Presenter::frames_in_flight;
    start_imgui(window.handle(), info, render_pass);
#if IMGUI_VERSION_NUM < 19000
    graphics.run([](vk::CommandBuffer commands) { ImGui_ImplVulkan_CreateFontsTexture(commands); });
    ImGui_ImplVulkan_DestroyFontUploadObjects();
#endif
}

Overlay::~Overlay() {
    ImGui_ImplVulkan_Shutdown();
    ImGui_ImplGlfw_Shutdown();
    ImGui::DestroyContext();
}

void Overlay::begin() {
    ImGui_ImplVulkan_NewFrame();
    ImGui_ImplGlfw_NewFrame();
    ImGui::NewFrame();
}

void Overlay::draw(vk::CommandBuffer commands) {
    ImGui::Render();
    make_linear(*ImGui::GetDrawData());
    ImGui_ImplVulkan_RenderDrawData(ImGui::GetDrawData(), commands);
}

}  // namespace patchloom::demo
