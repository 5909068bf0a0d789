"""The fenced blocks of the README and the docs."""

import re
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
PAGES = [SOURCE / "README.md", *sorted((SOURCE / "docs").glob("*.md"))]


def blocks(language):
    """Gives each block's page, line and text."""
    for page in PAGES:
        text = page.read_text()
        for found in re.finditer(rf"^```{language}\n(.*?)^```", text, re.M | re.S):
            yield page, text.count("\n", 0, found.start(1)) + 1, found[1]


# What the C++ blocks take for granted.
GIVEN = """
#include <iostream>
#include <patchloom/gpu/tessellate.hpp>
#include <patchloom/patchloom.hpp>
namespace gpu = patchloom::gpu;
extern VkInstance instance;
extern VkPhysicalDevice physical_device;
extern VkDevice device;
extern VkCommandBuffer commands;
extern patchloom::PatchSet patches;
extern patchloom::Assembly model;
extern std::vector<glm::dvec3> points;
extern patchloom::Result<gpu::Tessellator> tessellator;
extern patchloom::Result<gpu::LiveSurface> surface;
extern patchloom::Result<gpu::LiveScene> scene;
extern std::uint32_t frame;
extern VkImageView depth_view;
extern VkViewport viewport;
extern patchloom::Status status;
extern gpu::LiveOptions options;
extern glm::mat4 camera;
extern glm::vec2 size;
extern bool first;
"""


C_GIVEN = """
#include <stdio.h>
#include <patchloom/c/live.h>
static VkInstance instance;
static VkPhysicalDevice physical_device;
static VkDevice device;
static VkCommandBuffer commands;
static PFN_vkGetInstanceProcAddr get_instance_proc_addr;
static patchloom_model* model;
static patchloom_view view;
"""


def c_blocks():
    return C_GIVEN + "".join(f'void block_{line}(void) {{\n#line {line} "{page.name}"\n{text}}}\n' for page, line, text in blocks("c"))


STAGES = {"tile_evaluation": "tese", "tile_mesh": "mesh", "scene_hit": "frag"}


def write_project(folder):
    """A CMake project that builds every block of CMake, C++ and GLSL."""
    folder.mkdir()
    code = GIVEN
    for number, (page, line, text) in enumerate(blocks("cpp")):
        code += f'void block_{number}() {{\n#line {line} "{page.name}"\n{text}}}\n'
    (folder / "blocks.cpp").write_text(code)
    (folder / "app.cpp").write_text("#include <patchloom/patchloom.hpp>\nint main() {}\n")
    lists = "cmake_minimum_required(VERSION 3.22)\nproject(docs CXX)\nadd_executable(app app.cpp)\n"
    lists += "".join(text for _, _, text in blocks("cmake"))
    lists += "add_library(blocks OBJECT blocks.cpp)\ntarget_link_libraries(blocks patchloom::gpu)\n"
    for number, (_, _, text) in enumerate(blocks("glsl")):
        stage = next((stage for include, stage in STAGES.items() if include in text), "vert")
        name = f"block_{number}.{stage}"
        (folder / name).write_text(text)
        lists += f'add_custom_target({name} ALL glslc --target-env=vulkan1.2 -I "${{PATCHLOOM_GLSL_INCLUDE_DIR}}" -c "{folder / name}" VERBATIM)\n'
    (folder / "CMakeLists.txt").write_text(lists)
