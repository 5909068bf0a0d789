#pragma once

#include <string>
#include <vector>

#include "patchloom/model/subdivision.hpp"

namespace patchloom::subdivision {

inline constexpr std::uint32_t none = ~0U;

/// Of a point, and the most sides of a face. A point of 360 already takes 39,000 patches.
inline constexpr std::uint32_t most_valence = 1000;

/// A side of a face, which runs anticlockwise round it.
struct HalfEdge {
    std::uint32_t face = 0;
    std::uint32_t twin = none;  ///< None on a boundary, and where the cage is split.
    float sharpness = 0;
};

/// The faces round a point that are joined edge to edge. A point of a manifold has one.
struct Fan {
    std::uint32_t first =
        0;  ///< The half-edge that leaves it; on a boundary, the one with no twin.
    float sharpness = 0;
};

/// A cage that has been checked, as a manifold with boundaries. The cage must outlive it.
class Topology {
public:
    Topology(const Cage& given, std::vector<std::string>& warnings);

    [[nodiscard]] std::uint32_t face_size(std::uint32_t face) const {
        return face_starts[face + 1] - face_starts[face];
    }
    [[nodiscard]] std::uint32_t next(std::uint32_t half) const {
        return half + 1 == face_starts[halves[half].face + 1] ? face_starts[halves[half].face]
                                                              : half + 1;
    }
    [[nodiscard]] std::uint32_t previous(std::uint32_t half) const {
        return half == face_starts[halves[half].face] ? face_starts[halves[half].face + 1] - 1
                                                      : half - 1;
    }

    /// The next half-edge anticlockwise that leaves the same point, if there is one.
    [[nodiscard]] std::uint32_t turned(std::uint32_t half) const {
        return halves[previous(half)].twin;
    }
    [[nodiscard]] std::uint32_t start_of(std::uint32_t half) const {
        return cage.face_points[half];
    }

    const Cage& cage;
    std::vector<std::uint32_t>
        face_starts;  ///< In halves, which are numbered as Cage::face_points is.
    std::vector<HalfEdge> halves;
    std::vector<Fan> fans;
    std::vector<bool> is_hole;

private:
    /// What meets at a point.
    struct PointTally {
        std::uint32_t fans = 0;
        std::uint32_t split_edges = 0;  ///< That are not manifold.
        bool has_loose_edge = false;    ///< A boundary, or one from the point to itself.
        bool hides_faces = false;       ///< By BoundaryRule::none.
    };

    void list_halves();
    void pair_halves(std::vector<PointTally>& tallies);
    void find_fans(std::vector<PointTally>& tallies);
    void sharpen_points(std::span<const PointTally> tallies, std::vector<std::string>& warnings);
};

}  // namespace patchloom::subdivision
