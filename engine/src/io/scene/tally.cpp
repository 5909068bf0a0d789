#include "io/scene/tally.hpp"

#include "core/failure.hpp"
#include "core/size_checks.hpp"
#include "patchloom/core/limits.hpp"

namespace patchloom::scenes {
namespace {

// A part is copied into each group on its way to the output, and its name grows at each.
constexpr std::uint64_t copies_of_a_part = 4;
constexpr std::uint64_t label_bytes_of_a_part = 256;

}  // namespace

void Tally::check_room_for_spans(std::uint64_t spans) const {
    if (const std::uint64_t most = limits::current(limits::Kind::curve_spans);
        spans_ + spans > most) {
        fail(ErrorCode::limit_exceeded,
             "the scene's curves need {} spans together; the limit is {}", spans_ + spans, most);
    }
}

void Tally::add(const Curve& curve) {
    check_room_for_spans(curve.spans().size());
    spans_ += curve.spans().size();
}

void Tally::borrow(const Curve& curve) {
    check_room_for_spans(borrowed_spans_ += curve.spans().size());
}

void Tally::add(const PatchSet& set) {
    check_model_size(patches_ += set.patches().size(), points_ += set.points().size());
}

void Tally::add_copies(std::span<const Part> parts, std::uint64_t copies) {
    parts_ += parts.size() * copies;
    if (const std::uint64_t most = limits::current(limits::Kind::parts);
        parts_ > copies_of_a_part * most) {
        fail(ErrorCode::limit_exceeded,
             "the scene's groups hold {} parts together; the limit is {} times {}", parts_,
             copies_of_a_part, most);
    }
    for (const Part& part : parts) {
        const std::size_t each = part.labels.size() > 1 ? sizeof(Label) : 0;
        for (const Label& label : part.labels) {
            add_label_bytes((each + label.name.size()) * copies);
        }
    }
}

void Tally::add_label_bytes(std::uint64_t bytes) {
    label_bytes_ += bytes;
    if (const std::uint64_t most = limits::current(limits::Kind::parts);
        label_bytes_ > label_bytes_of_a_part * most) {
        fail(ErrorCode::limit_exceeded,
             "the names of the scene's parts need {} bytes; the limit is {} for each of {} parts",
             label_bytes_, label_bytes_of_a_part, most);
    }
}

}  // namespace patchloom::scenes
