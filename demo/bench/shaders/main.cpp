// Prints, as Markdown, what a hardware compiler makes of every pipeline. It fails if one is past
// the budget that docs/performance.md gives.
#include <iostream>
#include <set>

#include <fmt/format.h>

#include "bench/shaders/compiler.hpp"
#include "gpu/live/displaced_shaders.hpp"
#include "gpu/live/live_pipelines.hpp"
#include "patchloom_shaders_spirv.hpp"
#include "support/must.hpp"

namespace patchloom::demo {
namespace {

using gpu::Kernel, gpu::PatchKinds, gpu::Variant;

constexpr std::uint64_t least_waves = 8;
constexpr std::uint64_t most_evaluation_instructions = 3000;

std::string patches_of(const Variant& variant) {
    const std::string degree =
        variant.exact_degree > 0     ? fmt::format("degree {}", variant.exact_degree)
        : variant.highest_degree > 1 ? fmt::format("up to degree {}", variant.highest_degree)
                                     : "any degree";
    return degree + (variant.rational ? ", rational" : "") + (variant.cells ? ", cells" : "");
}

class CostTable {
public:
    explicit CostTable(const gpu::Device& device) : compiler_(device) {
        fmt::print(
            "Compiled by {}, {}.\n\n| Shader | For | Registers | Scratch, bytes a wave | Waves | "
            "Instructions |\n|---|---|--:|--:|--:|--:|\n",
            device.info().name, device.info().driver);
    }

    /// With the worst figures of its forms: fixed and live, with plain and compact normals.
    void add_kernel(Kernel kernel, Variant variant, const std::string& patches) {
        ShaderCost worst{.waves = ~std::uint64_t{0}};
        for (int form = kernel >= Kernel::patch_bounds ? 3 : 0; form < 4; ++form) {
            variant.live = form / 2 == 1;
            variant.compact = form % 2 == 1;
            const bool scalar_layout = compiler_.engine().capabilities().scalar_layout;
            const ShaderCost cost =
                compiler_.cost_of(spirv_of(kernel, variant, scalar_layout), variant);
            worst = {cost.stages, std::max(worst.registers, cost.registers),
                     std::max(worst.scratch_bytes, cost.scratch_bytes),
                     std::min(worst.waves, cost.waves),
                     std::max(worst.instructions, cost.instructions)};
        }
        print(name_of(kernel), patches, worst,
              variant.highest_degree > gpu::highest_unrolled_degree);
    }

    void add_stages(gpu::Pipeline pipeline, const PatchKinds& kinds, bool tangents) {
        using Stage = vk::ShaderStageFlagBits;
        const gpu::LivePipelines live(compiler_.engine(), {pipeline, false, {true, true, tangents}},
                                      kinds, 1, false);
        const DrawingStages stages = drawing_stages(live).value_or(DrawingStages{});
        const std::string patches =
            patches_of(kinds.vertex_variant()) + (tangents ? ", with tangents" : "");
        for (const ShaderCost& cost :
             compiler_.cost_of(stages, spirv::every_input_frag[tangents ? 1 : 0])) {
            if (cost.stages & Stage::eTessellationEvaluation) {
                print("tile.tese", patches, cost);
                faults_ += cost.instructions >= most_evaluation_instructions ? 1 : 0;
            } else if (cost.stages & Stage::eMeshEXT) {
                print("tile.mesh", patches, cost);
            } else if (!(cost.stages & Stage::eFragment) && !tangents &&
                       kinds == PatchKinds::any()) {
                print(pipeline == gpu::Pipeline::mesh ? "tile.task" : "tile.vert, tile.tesc", "",
                      cost);
            }
        }
    }

    /// With the least function that a host could give. Its own will add to these.
    void add_displaced() {
        const gpu::Displacement displacement{"float height(Site site) { return site.uv.x; }", 1, 1};
        const Variant variant{.rational = true, .live = true};
        print("displaced_vertices", patches_of(variant),
              compiler_.cost_of(displaced_spirv(displacement, VK_SHADER_STAGE_COMPUTE_BIT, 0),
                                variant));
    }

    [[nodiscard]] int faults() const { return faults_; }

private:
    void print(std::string_view name, std::string_view patches, const ShaderCost& cost,
               bool may_spill = false) {
        fmt::print("| `{}` | {} | {} | {} | {} | {} |\n", name, patches, cost.registers,
                   cost.scratch_bytes, cost.waves, cost.instructions);
        faults_ += cost.waves < least_waves || (cost.scratch_bytes > 0 && !may_spill) ? 1 : 0;
    }

    ShaderCompiler compiler_;
    int faults_ = 0;
};

void add_kernels(CostTable& table, Kernel kernel) {
    const PatchKinds all = PatchKinds::any();
    std::set<Variant> variants;
    for (std::uint32_t bin = 0; bin < gpu::glsl::bin_count; ++bin) {
        switch (kernel) {
            case Kernel::side_vertices:
            case Kernel::inner_vertices:
                variants.insert(all.column_variant(std::min(bin, gpu::glsl::cell_bin - 1), false));
                break;
            case Kernel::cell_vertices:
                variants.insert(all.vertex_variant(gpu::glsl::cell_bin));
                break;
            case Kernel::tangents:
            case Kernel::tile_borders:
                variants.insert(all.vertex_variant(bin));
                break;
            case Kernel::small_patches:  // Only software drivers run it.
            case Kernel::tile_vertex:
            case Kernel::tile_control:
            case Kernel::tile_task:
                break;
            default:
                variants.insert({.rational = reads_weights(kernel) && bin % 2 == 1,
                                 .cells = reads_cells(kernel)});
        }
    }
    for (const Variant& variant : variants) {
        table.add_kernel(kernel, variant, variants.size() > 1 ? patches_of(variant) : "");
    }
}

int print_costs() {
    const gpu::Device device = must(gpu::Device::create());
    CostTable table(device);
    for (std::size_t i = 0; i < gpu::kernel_count; ++i) {
        add_kernels(table, static_cast<Kernel>(i));
    }
#ifdef PATCHLOOM_HAS_SHADERC
    table.add_displaced();
#endif
    for (const gpu::Pipeline pipeline : {gpu::Pipeline::tessellation, gpu::Pipeline::mesh}) {
        for (const std::uint32_t bin : {0, 1, 2, 3, 4}) {
            table.add_stages(pipeline, PatchKinds::of_bin(bin), false);
        }
        table.add_stages(pipeline, PatchKinds::any(), false);
        table.add_stages(pipeline, PatchKinds::of_bin(3), true);
        table.add_stages(pipeline, PatchKinds::any(), true);
    }
    if (table.faults() > 0) {
        std::cerr << "patchloom-shaders: " << table.faults() << " figures are past their budget\n";
    }
    return table.faults() > 0 ? 1 : 0;
}

}  // namespace
}  // namespace patchloom::demo

int main() {
    try {
        return patchloom::demo::print_costs();
    } catch (const std::exception& error) {
        std::cerr << "patchloom-shaders: error: " << error.what() << '\n';
        return 1;
    }
}
