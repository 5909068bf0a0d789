#include "mesh/contract.hpp"
#include "support/validated_gpu.hpp"

namespace patchloom::test {
namespace {

Mesher mesher(const std::string& name, bool with_features, const gpu::TessellatorOptions& options) {
    gpu::Context context = shared_device().context();
    context.scalar_block_layout &= with_features;
    return {name, [tessellator = ok(gpu::Tessellator::create(context, options))](
                      const PatchSet& set, const TessellationOptions& asked) {
                return gpu::tessellate(shared_device(), tessellator, set, asked);
            }};
}

}  // namespace

std::vector<Mesher> meshers() {
    static std::vector<Mesher> all;
    if (all.empty()) {
        all = {mesher("gpu", true, {}), mesher("gpu as a small, bare, discrete one", false,
                                               {.max_batch_bytes = 20000,
                                                .max_dispatch_groups = 2,
                                                .force_staging = true,
                                                .force_hardware_shape = true})};
        clean_ups().insert(clean_ups().begin(), [] { all.clear(); });
    }
    return all;
}

}  // namespace patchloom::test
