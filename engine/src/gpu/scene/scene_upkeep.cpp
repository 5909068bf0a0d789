// What a scene does between its frames: it compiles for new kinds of patch, hears what finished
// frames wanted, grows its buffers and uploads what has changed.
#include "gpu/scene/scene_state.hpp"

namespace patchloom::gpu {

void detail::SceneState::compile_for(const PatchKinds& kinds) {
    // A scene may come to any size, so its tasks are shaped as for a large one.
    auto made = std::make_unique<LivePipelines>(*engine, style, kinds, 1U << 16, true);
    (pipelines_ ? next_pipelines_ : pipelines_) = std::move(made);
    kinds_ = kinds;
}

void detail::SceneState::admit(const PatchKinds& kinds) {
    const PatchKinds all = kinds_.value_or(kinds).with(kinds);
    if (!pipelines_) {
        kinds_ = all;
    } else if (style.as_tiles()) {
        if (all.vertex_variant() != kinds_.value_or(all).vertex_variant()) {
            fail(ErrorCode::invalid_argument,
                 "this scene's stages are specialised for other degrees or weights");
        }
    } else if (all != kinds_) {
        compile_for(all);
    }
}

void detail::SceneState::compile() {
    if (style.as_tiles()) {
        compile_for(specialises_ ? kinds_.value_or(PatchKinds::any()) : PatchKinds::any());
    } else if (kinds_) {
        compile_for(*kinds_);
    } else {
        // An empty scene needs some kernels. These are the likeliest, and rule nothing in.
        compile_for(PatchKinds::of_bin(polynomial_bin(3)));
        kinds_.reset();
    }
}

std::uint64_t detail::SceneState::vertices_after(const glsl::Outcome& outcome,
                                                 std::uint64_t room) const {
    // While rungs are on their way, many more instances want to be cut than will then.
    const std::uint64_t for_items = budget.shares() && outcome.request_count == 0
                                        ? std::uint64_t{vertices_per_item} * outcome.wanted_items
                                        : 0;
    const std::uint64_t wanted = std::max<std::uint64_t>(outcome.wanted_vertices, for_items);
    return may_grow_ && wanted > room ? wanted + wanted / 2 : room;
}

void detail::SceneState::take_feedback(std::uint32_t frame) {
    for (std::uint32_t number = 0; buffers_ && number < views_.size(); ++number) {
        SceneView& view = views_[number];
        const glsl::Outcome outcome = view.log.outcome(frame);
        view.wanted_vertices = vertices_after(outcome, view.wanted_vertices);
        for (std::uint32_t i = 0; i < std::min(outcome.request_count, glsl::request_capacity);
             ++i) {
            const std::uint32_t request = view.log.request(frame, i);
            if (auto order = tables.order_for(request / 16, request % 16)) {
                maker.place(*std::move(order));
            }
        }
    }
}

/// Null if those that it has will do.
std::unique_ptr<SceneBuffers> detail::SceneState::larger_buffers() const {
    const SceneRoom room = budget.grown(buffers_ ? buffers_->room() : SceneRoom{}, tables.needs());
    const auto layout_of = [&](std::uint32_t number) {
        return budget.view_layout(room, views_[number].wanted_vertices);
    };
    bool will_do = buffers_ && buffers_->room() == room;
    for (std::uint32_t number = 0; will_do && number < views_.size(); ++number) {
        will_do = buffers_->view(number).layout.room == layout_of(number).room;
    }
    if (will_do) {
        return nullptr;
    }
    std::vector<ViewLayout> layouts;
    while (layouts.size() < views_.size()) {
        layouts.push_back(layout_of(static_cast<std::uint32_t>(layouts.size())));
    }
    return std::make_unique<SceneBuffers>(*engine, *pipelines_, style.layout, room, layouts,
                                          buffers_.get());
}

/// Takes in what has been made since the last frame. Returns larger buffers, if it needs them.
std::unique_ptr<SceneBuffers> detail::SceneState::catch_up() {
    for (const RungMaker::Order& order : maker.collect()) {
        tables.deliver(order);
    }
    if (next_pipelines_) {
        engine->graveyard().bury(std::exchange(pipelines_, std::move(next_pipelines_)));
    }
    for (SceneView& view : views_) {
        // Enough for most first frames: 16 vertices a patch, within 24 to 96 MiB.
        const std::uint64_t usual =
            std::clamp<std::uint64_t>(16 * tables.needs().placed_patches, 1U << 18, 1U << 20);
        view.wanted_vertices = view.wanted_vertices > 0 ? view.wanted_vertices
                               : first_vertices_ > 0    ? first_vertices_
                                                        : usual;
        view.step = SceneView::Step::none;
    }
    try {
        return larger_buffers();
    } catch (const Failure& failure) {
        if (failure.error.code != ErrorCode::out_of_memory || !buffers_ || !may_grow_) {
            throw;
        }
        // The device has less than the budget, so the meshes stay as they are, and frames coarser.
        may_grow_ = false;
        for (std::uint32_t number = 0; number < views_.size(); ++number) {
            views_[number].wanted_vertices = buffers_->view(number).layout.room.vertices;
        }
        return larger_buffers();
    }
}

void detail::SceneState::upload(VkCommandBuffer commands) {
    std::unique_ptr<SceneBuffers> larger = catch_up();
    if (!larger && !tables.has_changes()) {
        return;
    }
    const std::vector<glsl::StaleCluster> stale = tables.stale_clusters();
    Mirror stale_list;
    stale_list.write<glsl::StaleCluster>(0, stale);
    Upload changes;
    (larger ? larger : buffers_)->gather_changes(tables, stale_list, changes);
    changes.stage(*engine);

    // Nothing can fail from here on.
    const DeviceApi& vk = engine->vk();
    vk.barrier(commands, readers_ | use::compute | use::transfer, use::transfer);
    if (larger) {
        larger->record_carry_over(vk, commands, buffers_.get());
        vk.barrier(commands, use::transfer, use::transfer);
        for (std::uint32_t number = 0; buffers_ && number < views_.size(); ++number) {
            if (&larger->view(number) != &buffers_->view(number)) {
                views_[number].history.reset();
            }
        }
        buffers_.swap(larger);
        if (larger) {
            engine->graveyard().bury(std::move(larger));
        }
    }
    changes.record(vk, commands);
    tables.forget_changes();
    deformers.record(vk, commands, *buffers_, static_cast<std::uint32_t>(views_.size()));
    for (std::uint32_t number = 0; !stale.empty() && number < views_.size(); ++number) {
        const ViewPasses passes = passes_of(commands, number);
        passes.describe({});
        vk.barrier(commands, use::transfer, use::compute);
        passes.bound({buffers_->stale_at(), stale.front().patch_count}, true);
    }
}

}  // namespace patchloom::gpu
