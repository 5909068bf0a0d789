#pragma once

#include "gpu/ladder/rung_maker.hpp"
#include "gpu/live/prototype_block.hpp"
#include "gpu/scene/rung_store.hpp"
#include "gpu/scene/slots.hpp"
#include "patchloom/gpu/live_scene.hpp"

namespace patchloom::gpu {

/// A set that is ready to become a prototype.
struct PrototypeInput {
    PrototypeInput(std::shared_ptr<const PatchSet> set, std::span<const std::uint32_t> materials,
                   const glm::dvec2& wave = glm::dvec2(0), unsigned threads = 0,
                   bool weights_may_change = false);
    PrototypeInput(const PrototypeInput&) = delete;
    PrototypeInput& operator=(const PrototypeInput&) = delete;
    ~PrototypeInput() = default;

    std::shared_ptr<LadderSource> source;
    LiveModel model;
    PrototypeBlock block;
};

/// A scene as the host holds it: prototypes, instances and ladders, and the mirrors of what the
/// device is to hold. It makes no Vulkan call. A change that the budget refuses fails, and changes
/// nothing.
class SceneTables {
public:
    SceneTables(const Budget& budget, const LiveStyle& style);

    PrototypeHandle add(const PrototypeInput& input);
    void replace(PrototypeHandle handle, const PrototypeInput& input);
    void move_points(PrototypeHandle handle, std::uint32_t first,
                     std::span<const glm::dvec3> moved);
    void remove(PrototypeHandle handle);

    /// The device is to move its points, so it needs new bounds and can have no rungs.
    void mark_deformed(PrototypeHandle handle);

    /// The first step of its block, and its first point.
    std::pair<std::uint32_t, std::uint32_t> place_of(PrototypeHandle handle);

    InstanceHandle add(const SceneInstance& instance);
    [[nodiscard]] SceneInstance get(InstanceHandle handle) { return instances_[handle]; }
    void set(InstanceHandle handle, const SceneInstance& to);
    void remove(InstanceHandle handle);

    /// Nothing, unless that level could be made and has not been ordered before.
    std::optional<RungMaker::Order> order_for(std::uint32_t slot, std::uint32_t level);

    /// If it was not made, or does not fit, the ladder ends before it.
    void deliver(const RungMaker::Order& order);

    [[nodiscard]] SceneRoom needs() const;

    /// Each with its number among all the ladders'.
    [[nodiscard]] std::vector<std::pair<std::uint32_t, RungStore::Place>> made_rungs();

    /// The most instanced draws that a pass can have.
    [[nodiscard]] std::uint32_t most_draws() const;

    [[nodiscard]] bool has_changes() const;
    [[nodiscard]] std::vector<glsl::StaleCluster> stale_clusters();
    void forget_changes();

    Mirror points;
    Mirror blocks;
    Mirror prototypes;
    Mirror ladders;
    Mirror instances;
    RungStore rungs;

private:
    struct Prototype {
        std::shared_ptr<const LadderSource> source;  ///< Null once its points have moved.
        glm::dvec3 origin{0};
        bool is_trimmed = false;
        bool is_deformed = false;
        std::uint32_t first_id = 0;
        glsl::Prototype stored{};
        Heap::Part points;
        Heap::Part steps;
        std::array<RungStore::Place, glsl::rungs_per_ladder> rungs{};
        std::uint32_t ordered_levels = 0;
        std::uint32_t finest_possible = 0;  ///< Finer levels failed, or did not fit.
        std::uint64_t instance_count = 0;

        [[nodiscard]] std::uint64_t placed_patches() const {
            return instance_count * stored.patch_count;
        }
    };

    /// `needs` has all but its own tables and rungs.
    Prototype pack(const PrototypeInput& input, SceneRoom needs);
    void release(Prototype& prototype) noexcept;
    [[nodiscard]] Box box_of_points(const Prototype& prototype) const;
    void start_ladder(std::uint32_t slot, Prototype& prototype, const Box& box);
    void set_rung(std::uint32_t slot, Prototype& prototype, std::uint32_t rung,
                  const RungMesh* mesh);
    void count(PrototypeHandle handle, int instance_change);
    void store(std::uint32_t slot, Prototype& prototype);
    void store(std::uint32_t slot, const SceneInstance& instance);

    const Budget& budget_;
    float amplitude_;
    Slots<Prototype, PrototypeHandle> prototypes_{"prototype"};
    Slots<SceneInstance, InstanceHandle> instances_{"instance"};
    Heap point_heap_;
    Heap step_heap_;
    std::uint64_t clusters_ = 0;
    std::uint64_t placed_patches_ = 0;
    std::uint64_t rung_count_ = 0;
    std::vector<std::uint32_t> stale_;
};

}  // namespace patchloom::gpu
