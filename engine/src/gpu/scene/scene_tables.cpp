#include "gpu/scene/scene_tables.hpp"

#include <bit>
#include <limits>

#include <glm/matrix.hpp>

#include "gpu/ladder/specks.hpp"
#include "gpu/tasks.hpp"
#include "spline/extent.hpp"

namespace patchloom::gpu {
namespace {

static_assert(material_of_patch == glsl::material_of_patch);

constexpr std::uint32_t tetrahedron_rung = glsl::speck_count - 1;

/// The work doubles with each level, and so must the instances that repay it. This way it stays
/// under about 10 ms of a core for each.
bool is_worth_thoroughness(std::uint32_t level, std::uint64_t instances) {
    return instances >= std::max(16U, 2U << level);
}

/// A rung of level k has a few times 2ᵏ triangles. It is worth its memory where that is no more
/// than the patches of all its instances, or while it is tiny.
std::uint32_t finest_worthwhile_level(std::uint64_t placed_patches) {
    return std::clamp(static_cast<std::uint32_t>(std::bit_width(placed_patches / 2)), 4U,
                      glsl::level_count);
}

const PatchSet& checked(const std::shared_ptr<const PatchSet>& set) {
    if (!set) {
        fail(ErrorCode::invalid_argument, "a prototype needs patches");
    }
    return *set;
}

bool is_in_range(const glm::dvec3& point) {
    return glm::length(point) <= 4 * limits::max_coordinate;  // And so not NaN.
}

void check_transform(const glm::dmat4& transform) {
    if (glm::transpose(transform)[3] != glm::dvec4(0, 0, 0, 1) ||
        !std::ranges::all_of(std::array{0, 1, 2, 3},
                             [&](int k) { return is_in_range(transform[k]); })) {
        fail(ErrorCode::invalid_argument, "an instance's transform must be affine and finite");
    }
}

}  // namespace

PrototypeInput::PrototypeInput(std::shared_ptr<const PatchSet> set,
                               std::span<const std::uint32_t> materials, const glm::dvec2& wave,
                               unsigned threads, bool weights_may_change)
    : source(std::make_shared<LadderSource>()),
      model(checked(set), materials, threads),
      block(model, PatchOrder::by_place, wave, weights_may_change) {
    const Box box = model.box();
    *source = {nullptr,
               live_ids(*set, materials),
               !materials.empty(),
               {box.min - set->origin(), box.max - set->origin()}};
    source->set = std::move(set);
}

SceneTables::SceneTables(const Budget& budget, const LiveStyle& style)
    : rungs(style.layout),
      budget_(budget),
      amplitude_(style.displacement ? style.displacement->amplitude : 0) {
    step_heap_.take(header_steps);
}

SceneRoom SceneTables::needs() const {
    SceneRoom room{point_heap_.end(), step_heap_.end(), clusters_,
                   prototypes_.end(), instances_.end(), placed_patches_};
    rungs.measure(room);
    return room;
}

SceneTables::Prototype SceneTables::pack(const PrototypeInput& input, SceneRoom needs) {
    const PatchSet& set = input.model.set();
    const PrototypeBlock& block = input.block;
    needs.points = point_heap_.end_after(set.points().size());
    needs.steps = step_heap_.end_after(block.steps());
    needs.clusters +=
        divide_up(static_cast<std::uint32_t>(set.patches().size()), glsl::cluster_size);
    if (budget_.shares()) {
        rungs.measure_with(crude_speck({}, 0), needs);
    }
    budget_.check(needs, fmt::format("a prototype of {} patches", set.patches().size()));

    Prototype made{.source = input.source,
                   .origin = set.origin(),
                   .is_trimmed = input.source->set->is_trimmed(),
                   .first_id = input.model.ids().front(),
                   .points = point_heap_.take(set.points().size()),
                   .steps = step_heap_.take(block.steps())};
    const auto first_step = static_cast<std::uint32_t>(made.steps.first);
    const auto packed = block.pack(first_step, static_cast<std::uint32_t>(made.points.first));
    points.write<ControlPoint>(made.points.first, packed.points);
    blocks.write<std::uint32_t>(first_step * (step_bytes / sizeof(std::uint32_t)), packed.words);
    made.stored = packed.prototype;
    clusters_ += made.stored.cluster_count;
    return made;
}

void SceneTables::release(Prototype& prototype) noexcept {
    point_heap_.give_back(prototype.points);
    step_heap_.give_back(prototype.steps);
    clusters_ -= prototype.stored.cluster_count;
    for (RungStore::Place& place : prototype.rungs) {
        rung_count_ -= place.vertices.count > 0 ? 1 : 0;
        rungs.remove(place);
    }
}

/// With only the crude speck, which is what keeps a frame whole until the rest are made.
void SceneTables::start_ladder(std::uint32_t slot, Prototype& prototype, const Box& box) {
    prototype.stored.radius = static_cast<float>(box.diagonal() / 2);
    prototype.finest_possible = prototype.source ? glsl::level_count : 0;
    prototype.stored.made_levels = prototype.ordered_levels = 0;
    store(slot, prototype);
    stale_.push_back(slot);
    RungMesh speck = crude_speck(box, prototype.first_id);
    // The host does not know where a deformed one is, so its speck is only a last resort.
    speck.error = prototype.is_deformed ? std::numeric_limits<float>::max() : speck.error;
    for (std::uint32_t rung = 0; budget_.shares() && rung < glsl::rungs_per_ladder; ++rung) {
        set_rung(slot, prototype, rung, rung == tetrahedron_rung ? &speck : nullptr);
    }
}

void SceneTables::set_rung(std::uint32_t slot, Prototype& prototype, std::uint32_t rung,
                           const RungMesh* mesh) {
    RungStore::Place& place = prototype.rungs[rung];
    rung_count_ -= place.vertices.count > 0 ? 1 : 0;
    rungs.remove(place);
    glsl::Rung stored{.error = std::numeric_limits<float>::max()};
    if (mesh != nullptr) {
        place = rungs.add(*mesh);
        ++rung_count_;
        // A displaced crease may stand out by twice the amplitude.
        stored = {mesh->facing, static_cast<float>(mesh->error) + 2 * amplitude_,
                  static_cast<std::uint32_t>(mesh->triangles.size()),
                  static_cast<std::uint32_t>(3 * place.triangles.first),
                  static_cast<std::uint32_t>(place.vertices.first)};
    }
    ladders.write<glsl::Rung>(glsl::rungs_per_ladder * slot + rung, {&stored, 1});
}

PrototypeHandle SceneTables::add(const PrototypeInput& input) {
    SceneRoom room = needs();
    room.prototypes = prototypes_.end_after_adding();
    const PrototypeHandle handle = prototypes_.add(pack(input, room));
    start_ladder(handle.slot, prototypes_[handle], input.source->box);
    return handle;
}

void SceneTables::replace(PrototypeHandle handle, const PrototypeInput& input) {
    Prototype& prototype = prototypes_[handle];
    SceneRoom room = needs();
    room.placed_patches += prototype.instance_count * input.model.set().patches().size();
    room.placed_patches -= prototype.placed_patches();
    Prototype old = std::exchange(prototype, pack(input, room));
    prototype.instance_count = old.instance_count;
    placed_patches_ = room.placed_patches;
    release(old);
    start_ladder(handle.slot, prototype, input.source->box);
    for (std::uint32_t slot = 0; prototype.origin != old.origin && slot < instances_.end();
         ++slot) {
        const SceneInstance* const instance = instances_.in_slot(slot);
        if (instance != nullptr && instance->prototype.slot == handle.slot) {
            store(slot, *instance);
        }
    }
}

void SceneTables::move_points(PrototypeHandle handle, std::uint32_t first,
                              std::span<const glm::dvec3> moved) {
    Prototype& prototype = prototypes_[handle];
    if (prototype.is_trimmed) {
        fail(ErrorCode::invalid_argument, "the points of a trimmed model cannot be moved");
    }
    if (first + moved.size() > prototype.points.count) {
        fail(ErrorCode::invalid_argument, "there are {}, so there is no room for {} from number {}",
             prototype.points.count, moved.size(), first);
    }
    if (!std::ranges::all_of(moved, is_in_range)) {
        fail(ErrorCode::invalid_argument, "a point must be finite");
    }
    std::vector<ControlPoint> split(moved.size());
    std::ranges::transform(moved, split.begin(), [&](const glm::dvec3& point) {
        return split_point(point - prototype.origin);
    });
    points.write<ControlPoint>(prototype.points.first + first, split);
    prototype.source = nullptr;
    start_ladder(handle.slot, prototype, box_of_points(prototype));
}

void SceneTables::mark_deformed(PrototypeHandle handle) {
    Prototype& prototype = prototypes_[handle];
    if (std::exchange(prototype.is_deformed, true)) {
        store(handle.slot, prototype);
        stale_.push_back(handle.slot);
        return;
    }
    prototype.source = nullptr;
    start_ladder(handle.slot, prototype, box_of_points(prototype));
}

Box SceneTables::box_of_points(const Prototype& prototype) const {
    Extent extent;
    for (std::uint64_t i = 0; i < prototype.points.count; ++i) {
        extent.add(glm::dvec3(points.read<ControlPoint>(prototype.points.first + i).high));
    }
    return {extent.min, extent.max};
}

std::pair<std::uint32_t, std::uint32_t> SceneTables::place_of(PrototypeHandle handle) {
    const Prototype& prototype = prototypes_[handle];
    return {static_cast<std::uint32_t>(prototype.steps.first),
            static_cast<std::uint32_t>(prototype.points.first)};
}

void SceneTables::remove(PrototypeHandle handle) {
    Prototype& prototype = prototypes_[handle];
    if (prototype.instance_count > 0) {
        fail(ErrorCode::invalid_argument, "that prototype still has {} instances",
             prototype.instance_count);
    }
    release(prototype);
    prototypes_.remove(handle);
}

void SceneTables::store(std::uint32_t slot, Prototype& prototype) {
    prototype.stored.finest_level =
        std::min(prototype.finest_possible, finest_worthwhile_level(prototype.placed_patches()));
    prototypes.write<glsl::Prototype>(slot, {&prototype.stored, 1});
}

void SceneTables::count(PrototypeHandle handle, int instance_change) {
    Prototype& prototype = prototypes_[handle];
    const std::uint32_t worthwhile = finest_worthwhile_level(prototype.placed_patches());
    prototype.instance_count += instance_change;
    placed_patches_ += std::int64_t{instance_change} * prototype.stored.patch_count;
    if (finest_worthwhile_level(prototype.placed_patches()) != worthwhile) {
        store(handle.slot, prototype);
    }
}

void SceneTables::store(std::uint32_t slot, const SceneInstance& instance) {
    const glm::dmat4& m = instance.transform;
    const ControlPoint translation =
        split_point(m * glm::dvec4(prototypes_[instance.prototype].origin, 1));
    const glsl::SceneInstance stored{{m[0], instance.prototype.slot, m[1], instance.id, m[2],
                                      instance.material, translation.high},
                                     translation.low,
                                     instance.is_shown ? 1U : 0U};
    instances.write<glsl::SceneInstance>(slot, {&stored, 1});
}

InstanceHandle SceneTables::add(const SceneInstance& instance) {
    const Prototype& prototype = prototypes_[instance.prototype];
    check_transform(instance.transform);
    SceneRoom room = needs();
    room.instances = instances_.end_after_adding();
    room.placed_patches += prototype.stored.patch_count;
    budget_.check(room, "one more instance");
    const InstanceHandle handle = instances_.add(instance);
    count(instance.prototype, 1);
    store(handle.slot, instance);
    return handle;
}

void SceneTables::set(InstanceHandle handle, const SceneInstance& to) {
    SceneInstance& instance = instances_[handle];
    const Prototype& before = prototypes_[instance.prototype];
    const Prototype& after = prototypes_[to.prototype];
    check_transform(to.transform);
    if (after.stored.patch_count > before.stored.patch_count) {
        SceneRoom room = needs();
        room.placed_patches += after.stored.patch_count - before.stored.patch_count;
        budget_.check(room, "an instance of that prototype");
    }
    if (&before != &after) {
        count(to.prototype, 1);
        count(instance.prototype, -1);
    }
    instance = to;
    store(handle.slot, to);
}

void SceneTables::remove(InstanceHandle handle) {
    count(instances_[handle].prototype, -1);
    const glsl::SceneInstance hidden{};
    instances.write<glsl::SceneInstance>(handle.slot, {&hidden, 1});
    instances_.remove(handle);
}

std::optional<RungMaker::Order> SceneTables::order_for(std::uint32_t slot, std::uint32_t level) {
    Prototype* const prototype = prototypes_.in_slot(slot);
    if (prototype == nullptr || level == 0 || level > prototype->stored.finest_level ||
        (prototype->ordered_levels >> level & 1) != 0) {
        return std::nullopt;
    }
    prototype->ordered_levels |= 1U << level;
    return RungMaker::Order{prototype->source, slot, level,
                            is_worth_thoroughness(level, prototype->instance_count)};
}

void SceneTables::deliver(const RungMaker::Order& order) {
    Prototype* const prototype = prototypes_.in_slot(order.prototype);
    if (prototype == nullptr || !prototype->source || prototype->source != order.source.lock()) {
        return;
    }
    std::uint32_t rung =
        order.level == 1 ? 0 : glsl::speck_count + glsl::rungs_per_level * (order.level - 1);
    bool fits = !order.made.empty();
    for (const RungMesh& mesh : order.made) {
        SceneRoom room = needs();
        rungs.measure_with(mesh, room);
        fits = fits && budget_.holds_rungs(room);
        if (fits) {
            set_rung(order.prototype, *prototype, rung++, &mesh);
        }
    }
    if (fits) {
        prototype->stored.made_levels |= 1U << order.level;
    } else {
        prototype->finest_possible = std::min(prototype->finest_possible, order.level - 1);
    }
    store(order.prototype, *prototype);
}

std::vector<std::pair<std::uint32_t, RungStore::Place>> SceneTables::made_rungs() {
    std::vector<std::pair<std::uint32_t, RungStore::Place>> made;
    for (std::uint32_t slot = 0; slot < prototypes_.end(); ++slot) {
        const Prototype* const prototype = prototypes_.in_slot(slot);
        for (std::uint32_t rung = 0; prototype != nullptr && rung < glsl::rungs_per_ladder;
             ++rung) {
            if (prototype->rungs[rung].vertices.count > 0) {
                made.emplace_back(glsl::rungs_per_ladder * slot + rung, prototype->rungs[rung]);
            }
        }
    }
    return made;
}

std::uint32_t SceneTables::most_draws() const {
    return static_cast<std::uint32_t>(std::min<std::uint64_t>(2 * rung_count_, instances_.count()));
}

bool SceneTables::has_changes() const {
    // Whatever else changes, one of these does.
    return prototypes.has_changes() || instances.has_changes();
}

std::vector<glsl::StaleCluster> SceneTables::stale_clusters() {
    std::ranges::sort(stale_);
    stale_.erase(std::unique(stale_.begin(), stale_.end()), stale_.end());
    std::vector<glsl::StaleCluster> list;
    for (const std::uint32_t slot : stale_) {
        if (const Prototype* const prototype = prototypes_.in_slot(slot)) {
            list_as_stale(prototype->stored, list);
        }
    }
    return list;
}

void SceneTables::forget_changes() {
    for (Mirror* const mirror : {&points, &blocks, &prototypes, &ladders, &instances}) {
        mirror->forget_changes();
    }
    std::ranges::for_each(rungs.arrays(), &Mirror::forget_changes);
    stale_.clear();
}

}  // namespace patchloom::gpu
