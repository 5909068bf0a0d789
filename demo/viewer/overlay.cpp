#include "viewer/overlay.hpp"

#include <cmath>

#include <imgui.h>
#include <imgui_impl_glfw.h>
#include <imgui_impl_vulkan.h>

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
    const vk::DescriptorPoolSize fonts{vk::DescriptorType::eCombinedImageSampler, 8};
    pool_ = graphics.device->createDescriptorPoolUnique(
        {.flags = vk::DescriptorPoolCreateFlagBits::eFreeDescriptorSet,
         .maxSets = 8,
         .poolSizeCount = 1,
         .pPoolSizes = &fonts});
    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
    apply_theme(content_scale_, static_cast<float>(std::max(
                                    window.pixels().x / std::max(window.size().x, 1.0), 1.0)));
    ImGui_ImplGlfw_InitForVulkan(window.handle(), true);

    ImGui_ImplVulkan_InitInfo info{};
    info.Instance = graphics.context.instance;
    info.PhysicalDevice = graphics.context.physical_device;
    info.Device = graphics.context.device;
    info.PipelineCache = graphics.context.pipeline_cache;
    info.QueueFamily = graphics.queue_family;
    info.Queue = graphics.queue;
    info.DescriptorPool = *pool_;
    info.MinImageCount = info.ImageCount = Presenter::frames_in_flight;
    info.MSAASamples = VK_SAMPLE_COUNT_1_BIT;
    // The back end's calls differ between the versions that distributions ship.
#if IMGUI_VERSION_NUM >= 19030
    info.RenderPass = render_pass;
    ImGui_ImplVulkan_Init(&info);
#else
    ImGui_ImplVulkan_Init(&info, render_pass);
#endif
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
