#include "gpu/live/live_pipelines.hpp"

#include <algorithm>

#include "core/failure.hpp"
#include "gpu/descriptors.hpp"
#include "gpu/live/displaced_shaders.hpp"
#include "gpu/tasks.hpp"

namespace patchloom::gpu {
namespace {

Job live_job(const Capabilities& capabilities, const LiveStyle& style, const PatchKinds& kinds,
             std::uint64_t items) {
    static_assert(static_cast<std::uint32_t>(Pipeline::tessellation) ==
                      glsl::tessellation_pipeline &&
                  static_cast<std::uint32_t>(Pipeline::mesh) == glsl::mesh_pipeline);
    Job job{.pipeline = static_cast<std::uint32_t>(style.pipeline),
            .fractional = style.pipeline == Pipeline::tessellation && style.fractional ? 1U : 0U,
            .amplitude = style.displacement ? style.displacement->amplitude : 0,
            .wavelength = style.displacement ? style.displacement->wavelength : 0,
            .compact_normals = style.layout.compact ? 1U : 0U};
    const bool one_column_each =
        style.displacement || kinds.has(glsl::cell_bin) ||
        (style.layout.tangents && kinds.vertex_variant().exact_degree == 0);
    TaskShape(capabilities, one_column_each,
              static_cast<std::uint32_t>(std::min<std::uint64_t>(16 * items, 1U << 30)))
        .describe(job);
    return job;
}

}  // namespace

void check_style(const Capabilities& capabilities, const LiveStyle& style) {
    if (style.pipeline == Pipeline::tessellation && !capabilities.tessellation_shader) {
        fail(
            ErrorCode::no_device,
            "the device lacks tessellation shaders (tessellationShader), or they were not enabled; "
            "the compute pipeline needs none");
    }
    if (style.pipeline == Pipeline::mesh && !capabilities.mesh_shader) {
        fail(ErrorCode::no_device,
             "the device lacks task and mesh shaders (VK_EXT_mesh_shader), or they were not "
             "enabled; the compute pipeline needs none");
    }
}

LivePipelines::LivePipelines(Engine& engine, const LiveStyle& style, const PatchKinds& kinds,
                             std::uint64_t items, bool for_scene)
    : job_(live_job(engine.capabilities(), style, kinds, items)) {
    Variant common = kinds.vertex_variant();
    common.live = true;
    common.compact = style.layout.compact;
    if (style.as_tiles()) {
        load_stages(engine, style, common);
    } else {
        compile_emitters(engine, style, kinds, common);
    }
    if (style.edges) {
        planning_[static_cast<std::size_t>(Kernel::edge_lines)] =
            engine.pipeline(Kernel::edge_lines, {.live = true});
    }
    const Kernel last = for_scene ? Kernel::recull : Kernel::write_tasks;
    for (auto i = static_cast<std::size_t>(Kernel::patch_bounds);
         i <= static_cast<std::size_t>(last); ++i) {
        const auto kernel = static_cast<Kernel>(i);
        planning_[i] =
            engine.pipeline(kernel, {.rational = reads_weights(kernel) && common.rational,
                                     .live = true,
                                     .cells = reads_cells(kernel) && common.cells});
    }
}

void LivePipelines::load_stages(const Engine& engine, const LiveStyle& style, Variant variant) {
    const auto load = [&](Spirv code) { stages_.emplace_back(engine.vk(), code, variant, false); };
    const bool is_mesh = style.pipeline == Pipeline::mesh;
    if (is_mesh) {
        load(spirv_of(Kernel::tile_task));
    } else {
        load(spirv_of(Kernel::tile_vertex));
        load(spirv_of(Kernel::tile_control));
    }
    const VertexLayout& layout = style.layout;
    const std::uint32_t outputs = layout.tangents ? 3 : layout.ids ? 2 : layout.uvs ? 1 : 0;
    const VkShaderStageFlagBits last =
        is_mesh ? VK_SHADER_STAGE_MESH_BIT_EXT : VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT;
    if (style.displacement) {
        load(displaced_spirv(*style.displacement, last, outputs));
    } else {
        load(last_stage_spirv(last, outputs));
    }
    tile_layout_ = storage_layout(
        engine.vk(), 2,
        last | (is_mesh ? VK_SHADER_STAGE_TASK_BIT_EXT : VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT));
}

void LivePipelines::compile_emitters(Engine& engine, const LiveStyle& style,
                                     const PatchKinds& kinds, Variant variant) {
    if (const std::optional<Displacement>& displacement = style.displacement) {
        const bool has_set = displacement->set_layout != VK_NULL_HANDLE;
        if (has_set) {
            displaced_layout_ = engine.make_layout(engine.set_layout(), displacement->set_layout);
        }
        displaced_ =
            engine.compile(displaced_spirv(*displacement, VK_SHADER_STAGE_COMPUTE_BIT, 0), variant,
                           has_set ? displaced_layout() : engine.pipeline_layout());
    }
    schedule_ = make_schedule(engine, job_, {kinds, style.layout, true, displaced_.get()});
}

std::optional<TessellationStages> LivePipelines::tessellation_stages() const {
    if (job_.pipeline != glsl::tessellation_pipeline) {
        return std::nullopt;
    }
    return TessellationStages{{stages_[0].stage(VK_SHADER_STAGE_VERTEX_BIT),
                               stages_[1].stage(VK_SHADER_STAGE_TESSELLATION_CONTROL_BIT),
                               stages_[2].stage(VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT)},
                              tile_layout()};
}

std::optional<MeshStages> LivePipelines::mesh_stages() const {
    if (job_.pipeline != glsl::mesh_pipeline) {
        return std::nullopt;
    }
    return MeshStages{{stages_[0].stage(VK_SHADER_STAGE_TASK_BIT_EXT),
                       stages_[1].stage(VK_SHADER_STAGE_MESH_BIT_EXT)},
                      tile_layout()};
}

}  // namespace patchloom::gpu
