#pragma once

#include <functional>

#include "brep/projection.hpp"
#include "core/work.hpp"

namespace patchloom::brep {

/// A Brep on its way to patches. A face that fails loses its loops, and later steps pass it over.
class Draft {
public:
    Draft(Brep given, const Work& given_work);

    /// In parallel, so `step` may change only its own face.
    void for_each_face(const std::function<void(std::uint32_t)>& step);
    void for_each_face_in_turn(const std::function<void(std::uint32_t)>& step);

    [[nodiscard]] const SurfaceMap& map(std::uint32_t face) const { return maps_[face].value(); }
    void set_surface(std::uint32_t face, std::shared_ptr<const Surface> surface);
    [[nodiscard]] Precision precision(std::uint32_t face) const {
        return {face_sizes[face], size, body.uncertainty};
    }

    /// The shortest length that a mesh of floats can show.
    [[nodiscard]] double resolution() const;

    /// Gives the new vertex. Faces keep the whole edge's coedges until they are updated, so that a
    /// plate with thousands of holes is not searched once for each.
    std::uint32_t split_edge(std::uint32_t edge, double t,
                             std::optional<std::uint32_t> vertex = {});
    void update(Face& face) const;
    void update_all();

    Brep body;
    Work work;
    double size = 0;
    std::vector<double> face_sizes;
    std::vector<std::optional<Error>> faults;

private:
    void attempt(std::uint32_t face, const std::function<void(std::uint32_t)>& step);

    std::vector<std::optional<SurfaceMap>> maps_;
    std::vector<std::uint32_t> next_pieces_;  // Of each edge that was split; 0 for none.
};

}  // namespace patchloom::brep
