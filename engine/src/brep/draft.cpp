#include "brep/draft.hpp"

#include <algorithm>

#include "core/parallel.hpp"
#include "patchloom/core/limits.hpp"

namespace patchloom::brep {

Draft::Draft(Brep given, const Work& given_work)
    : body(std::move(given)),
      work(given_work),
      face_sizes(body.faces.size()),
      faults(body.faces.size()),
      maps_(body.faces.size()) {
    std::vector<Extent> extents(body.faces.size());
    for_each_face([&](std::uint32_t i) {
        const Face& face = body.faces[i];
        maps_[i].emplace(*face.surface);
        Extent extent;
        for_each_coedge(face, [&](const Coedge& coedge) {
            const Extent own = body.edges[coedge.edge].curve.extent();
            extent.add(own.min);
            extent.add(own.max);
        });
        if (face.keeps_boundary || !(extent.max.x >= extent.min.x)) {
            add_samples(map(i), extent);
        }
        if (!(extent.size() <= limits::max_coordinate &&
              glm::length(extent.centre()) <= limits::max_coordinate)) {
            fail(ErrorCode::invalid_input, "it has no boundary, or one that is endless");
        }
        extents[i] = extent;
        face_sizes[i] = extent.size();
    });
    Extent all;
    for (std::size_t i = 0; i < extents.size(); ++i) {
        if (!faults[i]) {
            all.add(extents[i].min);
            all.add(extents[i].max);
            size = all.size();
        }
    }
}

void Draft::attempt(std::uint32_t face, const std::function<void(std::uint32_t)>& step) {
    work.stop_if_cancelled();
    try {
        if (!faults[face]) {
            step(face);
        }
    } catch (const Failure& failure) {
        faults[face] = failure.error;
        body.faces[face].loops.clear();
    }
}

void Draft::for_each_face(const std::function<void(std::uint32_t)>& step) {
    // A thread takes as long to start as a few dozen flat faces do to convert.
    const std::size_t count = body.faces.size();
    parallel_for(count, 1 + count / 256, count < 24 ? 1 : work.threads,
                 [&](std::size_t first, std::size_t last) {
                     for (std::size_t face = first; face < last; ++face) {
                         attempt(static_cast<std::uint32_t>(face), step);
                     }
                 });
}

void Draft::for_each_face_in_turn(const std::function<void(std::uint32_t)>& step) {
    for (std::uint32_t face = 0; face < body.faces.size(); ++face) {
        attempt(face, step);
    }
}

void Draft::set_surface(std::uint32_t face, std::shared_ptr<const Surface> surface) {
    maps_[face].emplace(*surface);
    body.faces[face].surface = std::move(surface);
}

double Draft::resolution() const {
    return limits::min_tolerance * size;
}

std::uint32_t Draft::split_edge(std::uint32_t edge, double t, std::optional<std::uint32_t> vertex) {
    const Edge whole = body.edges[edge];
    TrimmedCurve first = whole.curve.part(whole.curve.start(), t);
    TrimmedCurve second = whole.curve.part(t, whole.curve.end());
    const std::uint32_t middle = vertex           ? *vertex
                                 : whole.is_point ? whole.vertices[0]
                                                  : body.add_vertex(whole.curve.at(t));
    const std::uint32_t rest = body.add_edge(std::move(second), {middle, whole.vertices[1]});
    body.edges[rest].is_point = whole.is_point;
    body.edges[edge].curve = std::move(first);
    body.edges[edge].vertices[1] = middle;
    next_pieces_.resize(body.edges.size());
    next_pieces_[rest] = std::exchange(next_pieces_[edge], rest);
    return middle;
}

void Draft::update(Face& face) const {
    const auto has_more = [&](const Coedge& coedge, std::uint32_t piece) {
        if (piece >= next_pieces_.size() || next_pieces_[piece] == 0) {
            return false;
        }
        // One that was updated before has a pcurve that ends where its own last piece does.
        return !coedge.pcurve ||
               body.edges[next_pieces_[piece]].curve.parameter(0.5) < coedge.pcurve->end();
    };
    for (Loop& loop : face.loops) {
        if (std::ranges::none_of(loop, [&](const Coedge& c) { return has_more(c, c.edge); })) {
            continue;
        }
        Loop pieces;
        for (const Coedge& coedge : loop) {
            const std::ptrdiff_t first = std::ssize(pieces);
            for (std::uint32_t piece = coedge.edge;; piece = next_pieces_[piece]) {
                const TrimmedCurve& curve = body.edges[piece].curve;
                pieces.push_back({piece, coedge.is_backward});
                if (coedge.pcurve) {
                    pieces.back().pcurve = coedge.pcurve->part(curve.start(), curve.end());
                }
                if (!has_more(coedge, piece)) {
                    break;
                }
            }
            if (coedge.is_backward) {
                std::reverse(pieces.begin() + first, pieces.end());
            }
        }
        loop = std::move(pieces);
    }
}

void Draft::update_all() {
    if (!next_pieces_.empty()) {
        for_each_face_in_turn([&](std::uint32_t face) { update(body.faces[face]); });
        next_pieces_.clear();
    }
}

}  // namespace patchloom::brep
