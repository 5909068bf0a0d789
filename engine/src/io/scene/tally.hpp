// Each of a scene's curves and shapes is kept until all are built, and may copy others many times.
// So a few lines can ask for any amount of memory, unless the limits hold for the sum.
#pragma once

#include <cstdint>
#include <span>

#include "patchloom/patch/parts.hpp"
#include "patchloom/spline/curve.hpp"

namespace patchloom::scenes {

/// Each call fails if the sum would pass its limit.
class Tally {
public:
    void add(const Curve& curve);
    void add(const PatchSet& set);
    void check_room_for_spans(std::uint64_t spans) const;

    /// A shape's own copies of its curves last only while it is built.
    void borrow(const Curve& curve);
    void end_shape() { borrowed_spans_ = 0; }

    /// Call these before the parts are copied, or given the name.
    void add_copies(std::span<const Part> parts, std::uint64_t copies);
    void add_label_bytes(std::uint64_t bytes);

private:
    std::uint64_t spans_ = 0;
    std::uint64_t borrowed_spans_ = 0;
    std::uint64_t patches_ = 0;
    std::uint64_t points_ = 0;
    std::uint64_t parts_ = 0;
    std::uint64_t label_bytes_ = 0;
};

}  // namespace patchloom::scenes
