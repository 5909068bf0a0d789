// The one call whose form differs between releases of Dear ImGui. The build tries this file first,
// and leaves the viewer out if it does not compile and link.
#pragma once

#include <imgui.h>
#include <imgui_impl_glfw.h>
#include <imgui_impl_vulkan.h>

namespace patchloom::demo {

inline void start_imgui(GLFWwindow* window, ImGui_ImplVulkan_InitInfo info,
                        VkRenderPass render_pass) {
    ImGui_ImplGlfw_InitForVulkan(window, true);
#if IMGUI_VERSION_NUM >= 19240
    info.PipelineInfoMain.RenderPass = render_pass;
    info.PipelineInfoMain.MSAASamples = VK_SAMPLE_COUNT_1_BIT;
    ImGui_ImplVulkan_Init(&info);
#elif IMGUI_VERSION_NUM >= 19030
    info.RenderPass = render_pass;
    info.MSAASamples = VK_SAMPLE_COUNT_1_BIT;
    ImGui_ImplVulkan_Init(&info);
#else
    info.MSAASamples = VK_SAMPLE_COUNT_1_BIT;
    ImGui_ImplVulkan_Init(&info, render_pass);
#endif
}

}  // namespace patchloom::demo
