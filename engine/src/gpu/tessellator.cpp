#include "patchloom/gpu/tessellator.hpp"

#include "core/failure.hpp"
#include "gpu/surface_state.hpp"

namespace patchloom::gpu {

Tessellator::Tessellator(std::shared_ptr<Engine> engine) : engine_(std::move(engine)) {}

Result<Tessellator> Tessellator::create(const Context& context, const TessellatorOptions& options) {
    return guarded<Tessellator>(
        [&] { return Tessellator(std::make_shared<Engine>(context, options)); });
}

Result<Surface> Tessellator::create_surface(const PatchSet& set,
                                            const TessellationOptions& options) const {
    return guarded<Surface>([&] {
        auto state = std::make_unique<detail::SurfaceState>();
        state->engine = engine_;
        const Planned planned = make_plan(set, options);
        state->plan = planned.plan;
        state->origin = set.origin();
        BatchMaker maker(*engine_, planned);
        for (const auto parts : maker.divide(engine_->capabilities().max_binding_bytes)) {
            state->batches.push_back(maker.make(parts));
            state->outputs.push_back(state->batches.back().output());
        }
        return detail::Access::wrap(std::move(state));
    });
}

void Tessellator::record(VkCommandBuffer commands, const Surface& surface) const {
    record_passes(engine_->vk(), commands, detail::Access::state(surface).batches, Passes::all);
}

void Tessellator::record_vertices(VkCommandBuffer commands, const Surface& surface) const {
    record_passes(engine_->vk(), commands, detail::Access::state(surface).batches,
                  Passes::vertices);
}

}  // namespace patchloom::gpu
