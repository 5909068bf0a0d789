#include <algorithm>

#include "brep/loops.hpp"
#include "brep/steps.hpp"
#include "patch/box_tree.hpp"

namespace patchloom::brep {
namespace {

/// Three times the volume of the cone from a point to a face. Green's theorem turns the integral
/// over the face into one round its loops, and each step of both takes two Gauss points.
double cone_volume(const Face& face, const SurfaceMap& map, const glm::dvec3& apex, int fineness) {
    const auto gauss = [](int steps, const auto& at) {
        double sum = 0;
        for (int i = 0; i < steps; ++i) {
            sum += at((i + 0.2113248654) / steps) + at((i + 0.7886751346) / steps);
        }
        return sum / (2 * steps);
    };
    const auto density = [&](const glm::dvec2& uv) {
        const FirstOrder point = map.at(uv);
        return glm::dot(point.position - apex, glm::cross(point.su, point.sv));
    };
    const double base = face.loops[0][0].start().x;
    const std::optional flat =
        map.surface().as<Plane>() != nullptr ? std::optional(density({0, 0})) : std::nullopt;
    double sum = 0;
    for_each_coedge(face, [&](const Coedge& coedge) {
        const TrimmedCurve& pcurve = coedge.trim();
        const int steps =
            fineness * static_cast<int>(std::min<std::size_t>(pcurve.span_count(), 8));
        sum += (coedge.is_backward ? -1 : 1) * (pcurve.end() - pcurve.start()) *
               gauss(steps, [&](double share) {
                   const CurvePoint rim = pcurve.evaluate(pcurve.parameter(share));
                   const double strip = (rim.position.x - base) * rim.derivative.y;
                   const auto inside = [&](double way) {
                       return density({std::lerp(base, rim.position.x, way), rim.position.y});
                   };
                   return strip == 0 ? 0 : strip * (flat ? *flat : gauss(2 * fineness, inside));
               });
    });
    return face.is_reversed ? -sum : sum;
}

/// Turns faces to agree with their neighbours, as most of each group did. Gives which it turned.
std::vector<bool> unify(Brep& body, const EdgeUses& uses) {
    std::vector<bool> turns(body.faces.size());
    std::vector<bool> seen(turns.size());
    std::vector<std::uint32_t> group;
    for (std::uint32_t first = 0; first < turns.size(); ++first) {
        group.assign(seen[first] ? 0 : 1, first);
        seen[first] = true;
        std::size_t turned = 0;
        for (std::size_t next = 0; next < group.size(); ++next) {
            const std::uint32_t face = group[next];
            turned += turns[face] ? 1 : 0;
            for_each_coedge(body.faces[face], [&](const Coedge& coedge) {
                const std::span<const EdgeUse> pair = uses[coedge.edge];
                const EdgeUse& other = pair[0].coedge == &coedge ? pair.back() : pair[0];
                if (pair.size() == 2 && !seen[other.face] && !body.edges[coedge.edge].is_point) {
                    seen[other.face] = true;
                    turns[other.face] =
                        turns[face] !=
                        ((coedge.is_backward != body.faces[face].is_reversed) ==
                         (other.coedge->is_backward != body.faces[other.face].is_reversed));
                    group.push_back(other.face);
                }
            });
        }
        for (const std::uint32_t face : group) {
            turns[face] = turns[face] != (2 * turned > group.size());
        }
    }
    for (std::size_t face = 0; face < turns.size(); ++face) {
        body.faces[face].is_reversed ^= turns[face];
    }
    return turns;
}

/// Faces that share edges.
struct Piece {
    std::vector<std::uint32_t> faces{};
    Extent extent{};
    double volume = 0;  ///< Roughly, and without its sign.
    bool is_closed = true;
    bool is_void = false;    ///< Its file says so.
    bool is_inward = false;  ///< As its faces now stand.
    bool is_in_doubt = false;
    bool was_turned = false;  ///< Its faces did not agree.
    std::optional<std::size_t> around{};
};

std::vector<Piece> pieces_of(const Brep& body, const EdgeUses& uses) {
    DisjointSets linked(body.faces.size());
    for (std::size_t edge = 0; edge < body.edges.size(); ++edge) {
        for (const EdgeUse& use : uses[edge]) {
            linked.join(use.face, uses[edge][0].face);
        }
    }
    std::vector<Piece> pieces;
    std::vector<std::size_t> numbers(body.faces.size());
    for (std::uint32_t face = 0; face < body.faces.size(); ++face) {
        if (body.faces[face].loops.empty()) {
            continue;
        }
        numbers[face] = linked.find(face) == face ? pieces.size() : numbers[linked.find(face)];
        pieces.resize(std::max(pieces.size(), numbers[face] + 1));
        Piece& piece = pieces[numbers[face]];
        piece.faces.push_back(face);
        piece.is_void = body.is_void(body.faces[face].shell);
        for_each_coedge(body.faces[face], [&](const Coedge& coedge) {
            const Edge& edge = body.edges[coedge.edge];
            piece.is_closed &= edge.is_point || uses[coedge.edge].size() % 2 == 0;
            for (const double share : {0.0, 0.25, 0.5, 0.75}) {
                piece.extent.add(edge.curve.along(share));
            }
        });
    }
    return pieces;
}

/// A rough sum is enough for the many solids that are as their files say.
void find_inward(Draft& draft, std::span<Piece> pieces) {
    std::vector<const Piece*> owners(draft.body.faces.size());
    std::vector<double> volumes(owners.size());
    for (const int fineness : {1, 6}) {
        std::ranges::fill(owners, nullptr);
        for (const Piece& piece : pieces) {
            const bool is_wanted = fineness == 1 || piece.is_in_doubt || piece.was_turned;
            for (const std::uint32_t face : piece.faces) {
                owners[face] = piece.is_closed && is_wanted ? &piece : nullptr;
            }
        }
        if (std::ranges::count(owners, nullptr) == std::ssize(owners)) {
            return;
        }
        draft.for_each_face([&](std::uint32_t face) {
            if (owners[face] != nullptr) {
                volumes[face] = cone_volume(draft.body.faces[face], draft.map(face),
                                            owners[face]->extent.centre(), fineness);
            }
        });
        for (Piece& piece : pieces) {
            double sum = 0;
            double sizes = 0;
            for (const std::uint32_t face : piece.faces) {
                sum += volumes[face];
                sizes += std::abs(volumes[face]);
            }
            piece.volume = std::abs(sum) / 3;
            piece.is_inward = sum < 0;
            piece.is_in_doubt = sum < 0.2 * sizes;  // A rough sum may be out by a tenth of those.
        }
    }
}

/// A closed piece that faces inward within another, or is said to, is its void.
void find_voids(const Draft& draft, std::span<Piece> pieces) {
    const auto may_be_void = [](const Piece& piece) {
        return piece.is_closed && (piece.is_void || (piece.is_inward && !piece.was_turned));
    };
    const auto solid_of = [&](const Piece& piece) {
        return draft.body.shells[draft.body.faces[piece.faces[0]].shell].solid;
    };
    if (std::ranges::none_of(pieces, may_be_void)) {
        return;
    }
    std::vector<Box> boxes;
    for (Piece& piece : pieces) {
        // The seam of a ball is no guide to where the ball is.
        for (const std::uint32_t face : piece.faces) {
            const Extent uv = extent_of(draft.body.faces[face].loops[0]);
            for (int k = 0; k < 25 && draft.map(face).is_closed(); ++k) {
                const glm::dvec3 share = glm::dvec3(glm::ivec3(k % 5, k / 5, 0)) / 4.0;
                piece.extent.add(draft.map(face).at(glm::mix(uv.min, uv.max, share)).position);
            }
        }
        boxes.push_back({piece.extent.min, piece.extent.max});
    }
    const BoxTree tree(boxes);
    for (Piece& piece : pieces) {
        const glm::dvec3 centre = piece.extent.centre();
        tree.for_each_meeting({centre, centre}, [&](std::uint32_t i) {
            const double size = pieces[i].extent.size();
            // A void that touches the wall all round has the same extent.
            const bool is_larger = size > piece.extent.size() || pieces[i].volume > piece.volume;
            if (may_be_void(piece) && pieces[i].is_closed && !may_be_void(pieces[i]) && is_larger &&
                solid_of(piece) == solid_of(pieces[i]) &&
                (!piece.around || size < pieces[*piece.around].extent.size())) {
                piece.around = i;
            }
        });
    }
}

}  // namespace

void find_shells(Draft& draft, bool may_turn) {
    Brep& body = draft.body;
    const EdgeUses uses(body);
    const std::vector<bool> turns =
        may_turn ? unify(body, uses) : std::vector<bool>(body.faces.size());
    std::vector<Piece> pieces = pieces_of(body, uses);
    for (Piece& piece : pieces) {
        piece.was_turned = std::ranges::any_of(piece.faces, [&](auto face) { return turns[face]; });
    }
    find_inward(draft, pieces);
    find_voids(draft, pieces);
    body.shells.assign(pieces.size(), {});
    body.solids.clear();
    for (std::uint32_t i = 0; i < pieces.size(); ++i) {
        if (pieces[i].is_closed && !pieces[i].around) {
            body.shells[i].solid = static_cast<std::uint32_t>(body.solids.size());
            body.solids.push_back({i});
        }
    }
    for (std::uint32_t i = 0; i < pieces.size(); ++i) {
        const Piece& piece = pieces[i];
        body.shells[i] = body.shells[piece.around.value_or(i)];
        const bool is_hollow = piece.is_void || piece.around;
        for (const std::uint32_t face : piece.faces) {
            body.faces[face].shell = i;
            body.faces[face].is_reversed ^=
                may_turn && piece.is_closed && piece.is_inward != is_hollow;
        }
    }
}

}  // namespace patchloom::brep
