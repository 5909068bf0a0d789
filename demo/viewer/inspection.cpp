#include "viewer/inspection.hpp"

#include <algorithm>
#include <numbers>

#include "support/must.hpp"

namespace patchloom::demo {
namespace {

/// How far a box reaches from its centre along a unit vector.
double half_depth(const Box& box, const glm::dvec3& way) {
    return glm::dot(box.max - box.min, glm::abs(way)) / 2;
}

double distance_on_screen(const Orbit& orbit, glm::dvec2 cursor, const glm::dvec3& from,
                          const glm::dvec3& to) {
    const glm::dvec2 start(orbit.on_screen(from));
    const glm::dvec2 step = glm::dvec2(orbit.on_screen(to)) - start;
    const double along = glm::dot(cursor - start, step);
    return glm::distance(
        cursor, start + (along > 0 ? std::min(along / glm::dot(step, step), 1.0) : 0) * step);
}

}  // namespace

void Inspection::follow(const Document& document) {
    if (std::exchange(document_version_, document.version()) == document.version()) {
        return;
    }
    model_ = document.parts();
    model_bounds_ = document.bounds();
    if (states_.size() != model_.parts.size()) {
        states_.assign(model_.parts.size(), {});
    }
    tree_.reset();
    inspector_.reset();
    place_parts();
}

// Versions of two documents' inspections must differ too.
void Inspection::touch() {
    static std::uint64_t last = 0;
    version_ = ++last;
}

bool Inspection::has(bool PartState::*state) const {
    return std::ranges::any_of(states_, state);
}

AssemblyTree& Inspection::tree() {
    return tree_ ? *tree_ : tree_.emplace(model_);
}

const cad::Inspector& Inspection::inspector() {
    return inspector_ ? *inspector_ : inspector_.emplace(must(cad::Inspector::create(placed_)));
}

Assembly Inspection::shown() const {
    Assembly some;
    for (std::size_t i = 0; i < states_.size(); ++i) {
        if (!states_[i].is_hidden) {
            some.parts.push_back(placed_.parts[i]);
        }
    }
    return some.parts.empty() ? placed_ : some;
}

void Inspection::place_parts() {
    placed_ = model_;
    for (Part& part : placed_.parts) {
        const glm::dvec3 centre = part.placement * glm::dvec4(part.patches->bounds().centre(), 1);
        part.placement[3] += glm::dvec4(double{explosion_} * (centre - model_bounds_.centre()), 0);
    }
    bounds_ = explosion_ > 0 && placed_.parts.size() > 1 ? bounds_of(placed_) : model_bounds_;
    if (inspector_) {
        inspector_ = must(inspector_->with(placed_));
    }
    clear_selection();
}

void Inspection::explode(float amount) {
    explosion_ = amount;
    place_parts();
}

void Inspection::clear_selection() {
    for (PartState& state : states_) {
        state.is_selected = false;
    }
    node_.reset();
    face_.reset();
    measured_.clear();
    readout_ = {};
    touch();
}

void Inspection::select(std::uint32_t node, std::optional<cad::FaceId> face) {
    clear_selection();
    const std::vector<std::uint32_t> parts = tree().parts_under(node);
    readout_ = readout_of_parts(inspector(), placed_, tree().nodes()[node].name, parts, face);
    for (const std::uint32_t part : parts) {
        states_[part].is_selected = !face;
    }
    node_ = node;
    face_ = face;
}

void Inspection::select_node(std::uint32_t node) {
    tool_ = Tool::select;
    select(node, std::nullopt);
}

void Inspection::toggle(std::uint32_t node, bool PartState::*state) {
    const std::vector<std::uint32_t> parts = tree().parts_under(node);
    const bool has_all =
        std::ranges::all_of(parts, [&](std::uint32_t part) { return states_[part].*state; });
    for (const std::uint32_t part : parts) {
        states_[part].*state = !has_all;
    }
    // What can no longer be seen as it was picked is let go.
    clear_selection();
}

void Inspection::isolate() {
    if (const std::optional<std::uint32_t> kept = node_) {
        for (PartState& state : states_) {
            state.is_hidden = true;
        }
        toggle(*kept, &PartState::is_hidden);
    }
}

void Inspection::show_all() {
    for (PartState& state : states_) {
        state.is_hidden = state.is_transparent = false;
    }
    touch();
}

void Inspection::use(Tool tool) {
    if ((std::exchange(tool_, tool) == Tool::select) != (tool == Tool::select)) {
        clear_selection();
    }
}

void Inspection::cut_across(int axis, const Orbit& orbit) {
    const double toward_eye = orbit.viewpoint.turn()[axis].z;
    section = {true, (toward_eye < 0 ? -1.0 : 1.0) * glm::dmat3(1)[axis]};
}

void Inspection::cut_at(const SectionPlane& plane) {
    const double half = half_depth(bounds_, plane.normal);
    const double off_middle = plane.offset - glm::dot(plane.normal, bounds_.centre());
    section = {true, plane.normal,
               static_cast<float>(half > 0 ? 0.5 + off_middle / (2 * half) : 0.5)};
}

std::optional<SectionPlane> Inspection::section_plane() const {
    if (!section.is_on) {
        return std::nullopt;
    }
    return SectionPlane{section.normal,
                        glm::dot(section.normal, bounds_.centre()) +
                            (2.0 * section.share - 1) * half_depth(bounds_, section.normal)};
}

// What is transparent is passed through, if there is anything else behind it.
std::optional<Inspection::Pick> Inspection::pick(const Orbit& orbit, glm::dvec2 cursor) {
    cad::Ray ray = cad::ray_through(
        cursor, orbit.size, orbit.camera(bounds_, orbit.target).view_projection, orbit.target);
    bool starts_in_section = false;
    if (const std::optional<SectionPlane> plane = section_plane()) {
        const double height = glm::dot(plane->normal, ray.origin) - plane->offset;
        const double climb = glm::dot(plane->normal, ray.direction);
        if (height > 0 && climb >= 0) {
            return std::nullopt;
        }
        starts_in_section = height > 0;
        ray.nearest = starts_in_section ? -height / climb : 0;
        ray.farthest = climb > 0 ? -height / climb : ray.farthest;
    }
    for (const bool takes_transparent : {false, true}) {
        const std::optional<cad::Hit> hit = must(inspector().pick(ray, [&](std::uint32_t part) {
            return !states_[part].is_hidden && states_[part].is_transparent == takes_transparent;
        }));
        if (hit) {
            return Pick{*hit, starts_in_section && glm::dot(hit->normal, ray.direction) > 0 &&
                                  open_sets({{placed_.parts[hit->face.part]}}).empty()};
        }
    }
    return std::nullopt;
}

// A vertex within reach comes before an edge, and that before a face. An edge on the outline may
// have nothing under the cursor, so rays round it are tried too.
std::optional<cad::Feature> Inspection::feature_at(const Orbit& orbit, glm::dvec2 cursor,
                                                   double reach) {
    constexpr int rays_round = 8;
    std::optional<Pick> found = pick(orbit, cursor);
    const bool is_direct = found.has_value();
    for (int k = 0; k < rays_round && !found; ++k) {
        const double angle = 2 * std::numbers::pi * k / rays_round;
        found = pick(orbit, cursor + reach * glm::dvec2(std::cos(angle), std::sin(angle)));
    }
    if (!found || found->is_cap) {
        return std::nullopt;
    }
    const cad::Hit& hit = found->hit;
    std::optional<cad::Feature> best;
    if (is_direct) {
        best = tool_ == Tool::measure_points ? cad::Feature(hit.position) : cad::Feature(hit.face);
    }
    double nearest = reach;
    const auto consider = [&](const cad::Feature& feature, double distance) {
        best = distance < nearest ? feature : best;
        nearest = std::min(nearest, distance);
    };
    // The far edges of a round face may lie behind the cursor too.
    const double within =
        8 * reach * glm::length(orbit.step_for({1, 0}, orbit.on_screen(hit.position).z));
    for (const cad::EdgeId& edge : must(inspector().edges_of(hit.face))) {
        const cad::Gap gap = must(inspector().gap_between(hit.position, edge));
        if (gap.distance > within) {
            continue;
        }
        const std::vector<glm::dvec3> points = must(inspector().describe(edge)).points;
        for (std::size_t i = 1; i < points.size(); ++i) {
            consider(tool_ == Tool::measure_points ? cad::Feature(gap.to) : cad::Feature(edge),
                     distance_on_screen(orbit, cursor, points[i - 1], points[i]));
        }
        const bool is_ring = glm::distance(points.front(), points.back()) < 1e-3 * within;
        for (const glm::dvec3& end : {points.front(), points.back()}) {
            if (const double apart = distance_on_screen(orbit, cursor, end, end);
                apart < reach && !is_ring) {
                consider(end, apart - reach);
            }
        }
    }
    return best;
}

void Inspection::click(const Orbit& orbit, glm::dvec2 cursor, double reach) {
    if (tool_ != Tool::select) {
        const std::optional<cad::Feature> feature = feature_at(orbit, cursor, reach);
        if (!feature || measured_.size() == 2) {
            measured_.clear();
        }
        if (feature) {
            measured_.push_back(*feature);
        }
        readout_ = readout_of_features(inspector(), placed_, measured_);
    } else if (const std::optional<Pick> found = pick(orbit, cursor)) {
        const cad::FaceId face = found->hit.face;
        select(tree().node_of(face.part),
               found->is_cap || face_ == face ? std::nullopt : std::optional(face));
        tree().reveal(tree().node_of(face.part));
    } else {
        clear_selection();
    }
}

}  // namespace patchloom::demo
