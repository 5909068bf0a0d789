#include <mutex>

#include "cad/inspect/queries.hpp"
#include "core/failure.hpp"
#include "patch/placing.hpp"
#include "spline/vectors.hpp"

namespace patchloom::cad {

struct Inspector::State {
    struct Prepared {
        std::shared_ptr<const PatchSet> set;
        std::mutex mutex;
        std::optional<ExactShape> shape;
    };

    /// `earlier` may be null.
    State(const Assembly& assembly, const State* earlier) : tree(boxes_of(assembly)) {
        for (const Part& part : assembly.parts) {
            std::shared_ptr<Prepared>& own = sets[part.patches.get()];
            if (!own && earlier != nullptr && earlier->sets.contains(part.patches.get())) {
                own = earlier->sets.at(part.patches.get());
            } else if (!own) {
                own = std::make_shared<Prepared>();
                own->set = part.patches;
            }
            parts.emplace_back(own.get(), part.placement);
        }
    }

    static std::vector<Box> boxes_of(const Assembly& assembly) {
        check_parts(assembly);
        std::vector<Box> boxes;
        for (const Part& part : assembly.parts) {
            const Box box = placed_box(part.patches->bounds(), part.placement);
            boxes.push_back({box.min - 1e-6 * box.diagonal(), box.max + 1e-6 * box.diagonal()});
        }
        return boxes;
    }

    [[nodiscard]] PlacedShape part(std::uint32_t number) const {
        if (number >= parts.size()) {
            fail(ErrorCode::invalid_argument, "there are {} parts, so none is number {}",
                 parts.size(), number);
        }
        Prepared& own = *parts[number].first;
        const std::scoped_lock lock(own.mutex);
        return {own.shape ? *own.shape : own.shape.emplace(*own.set), parts[number].second};
    }

    [[nodiscard]] TrimmedCurve curve(EdgeId edge) const {
        const PlacedShape placed = part(edge.part);
        return placed.shape.edge(edge.edge).transformed(placed.placement);
    }

    [[nodiscard]] std::vector<Element> elements(const Feature& feature) const {
        if (const auto* const face = std::get_if<FaceId>(&feature)) {
            return elements_of(part(face->part), face->face);
        }
        if (const auto* const edge = std::get_if<EdgeId>(&feature)) {
            return elements_of(curve(*edge));
        }
        if (!std::isfinite(squared_length(std::get<glm::dvec3>(feature)))) {
            fail(ErrorCode::invalid_argument, "a point must be finite");
        }
        return elements_of(std::get<glm::dvec3>(feature));
    }

    BoxTree tree;
    std::map<const PatchSet*, std::shared_ptr<Prepared>> sets;
    std::vector<std::pair<Prepared*, glm::dmat4>> parts;
};

Result<Inspector> Inspector::create(const Assembly& assembly) {
    return guarded<Inspector>(
        [&] { return Inspector(std::make_shared<State>(assembly, nullptr)); });
}

Result<Inspector> Inspector::with(const Assembly& assembly) const {
    return guarded<Inspector>(
        [&] { return Inspector(std::make_shared<State>(assembly, state_.get())); });
}

Result<std::optional<Hit>> Inspector::pick(
    const Ray& ray, const std::function<bool(std::uint32_t)>& is_wanted) const {
    return guarded<std::optional<Hit>>([&] {
        if (!std::isnormal(squared_length(ray.direction)) ||
            !std::isfinite(squared_length(ray.origin)) || std::isnan(ray.nearest) ||
            std::isnan(ray.farthest)) {
            fail(ErrorCode::invalid_argument, "a ray needs a finite origin, and a direction");
        }
        Ray left = ray;
        std::optional<Hit> best;
        state_->tree.for_each_where([&](const Box& box) { return ray_meets(left, box); },
                                    [&](std::uint32_t part) {
                                        const std::optional<Hit> hit =
                                            !is_wanted || is_wanted(part)
                                                ? first_hit(state_->part(part), left)
                                                : std::nullopt;
                                        if (hit) {
                                            best = hit;
                                            best->face.part = part;
                                            left.farthest = hit->t;
                                        }
                                    });
        return best;
    });
}

Result<std::vector<EdgeId>> Inspector::edges_of(FaceId face) const {
    return guarded<std::vector<EdgeId>>([&] {
        std::vector<EdgeId> edges;
        for (const std::uint32_t edge : state_->part(face.part).shape.edges_of(face.face)) {
            edges.push_back({face.part, edge});
        }
        return edges;
    });
}

Result<PartFacts> Inspector::describe_part(std::uint32_t part) const {
    return guarded<PartFacts>([&] { return facts_of_part(state_->part(part)); });
}

Result<FaceFacts> Inspector::describe(FaceId face) const {
    return guarded<FaceFacts>([&] { return facts_of_face(state_->part(face.part), face.face); });
}

Result<EdgeFacts> Inspector::describe(EdgeId edge) const {
    return guarded<EdgeFacts>([&] { return facts_of_edge(state_->curve(edge)); });
}

Result<Gap> Inspector::gap_between(const Feature& first, const Feature& second) const {
    return guarded<Gap>(
        [&] { return least_gap(state_->elements(first), state_->elements(second)); });
}

}  // namespace patchloom::cad
