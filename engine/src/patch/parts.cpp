#include "patchloom/patch/parts.hpp"

#include <algorithm>

#include <glm/matrix.hpp>

#include "core/failure.hpp"
#include "core/size_checks.hpp"
#include "patch/assembly.hpp"
#include "patch/brep.hpp"
#include "patch/placing.hpp"
#include "patch/rational_net.hpp"
#include "patch/texture.hpp"
#include "patchloom/core/limits.hpp"
#include "spline/extent.hpp"

namespace patchloom {
namespace {

void turn_over(detail::PatchSetData& data, Patch& patch) {
    const std::ptrdiff_t row = patch.degree_u + 1;
    for (std::ptrdiff_t j = 0, first = patch.first_index; j <= patch.degree_v; ++j, first += row) {
        std::reverse(data.indices.begin() + first, data.indices.begin() + first + row);
        if (!data.weights.empty()) {
            std::reverse(data.weights.begin() + first, data.weights.begin() + first + row);
        }
    }
    std::swap(patch.sides[1], patch.sides[3]);
    std::ranges::for_each(patch.sides, [](Side& side) { side.reversed = !side.reversed; });
    std::swap(patch.domain.min.x, patch.domain.max.x);
}

/// A part that has none keeps its (u,v).
void append_texture(const Part& part, detail::PatchSetData& data) {
    const bool mirrors = glm::determinant(glm::dmat3(part.placement)) < 0;
    for (std::size_t i = 0; i < part.patches->patches().size(); ++i) {
        const Domain& domain = part.patches->patches()[i].domain;
        const TextureCorners c =
            part.patches->texture().empty()
                ? texture_between({{{0, 0}, {1, 0}, {1, 1}, {0, 1}}}, domain.min, domain.max)
                : part.patches->texture()[i];
        data.texture.push_back(mirrors ? TextureCorners{c[1], c[0], c[3], c[2]} : c);
    }
}

void append_part(const Part& part, std::uint32_t first_face, bool rational,
                 detail::PatchSetData& data) {
    const detail::PatchSetData& own = detail::PatchSetAccess::data(*part.patches);
    const auto first_point = static_cast<std::uint32_t>(data.points.size());
    const auto first_index = static_cast<std::uint32_t>(data.indices.size());
    const auto first_edge = static_cast<std::uint32_t>(data.edges.size());
    for (const glm::dvec3& point : own.points) {
        data.points.emplace_back(part.placement * glm::dvec4(point, 1));
    }
    for (const std::uint32_t index : own.indices) {
        data.indices.push_back(first_point + index);
    }
    data.weights.insert(data.weights.end(), own.weights.begin(), own.weights.end());
    data.weights.resize(rational ? data.indices.size() : 0, 1);
    for (const Edge& edge : own.edges) {
        data.edges.emplace_back(edge).first_index += first_index;
    }
    data.has_own_topology |= own.has_own_topology;
    // The root of the squares of the columns is at least the most that it stretches.
    const glm::dmat4& m = part.placement;
    data.approximation =
        std::max(data.approximation,
                 own.approximation * even_scale(m).value_or(std::hypot(
                                         glm::length(m[0]), glm::length(m[1]), glm::length(m[2]))));
    const bool mirrors = glm::determinant(glm::dmat3(part.placement)) < 0;
    for (Patch patch : own.patches) {
        patch.first_index += first_index;
        patch.domain.face += first_face;
        std::ranges::for_each(patch.sides, [&](Side& side) { side.edge += first_edge; });
        if (mirrors) {
            turn_over(data, patch);
        }
        data.patches.push_back(patch);
    }
}

}  // namespace

Label Part::label_of(std::uint32_t face) const {
    const auto after = std::ranges::upper_bound(labels, face, {}, &Label::first_face);
    return after == labels.begin() ? Label() : after[-1];
}

void check_parts(const Assembly& assembly) {
    if (assembly.parts.empty()) {
        fail(ErrorCode::invalid_input, "the model has no parts");
    }
    for (const Part& part : assembly.parts) {
        if (!part.patches || !std::isnormal(glm::determinant(glm::dmat3(part.placement))) ||
            !(glm::length(part.placement[3]) <= limits::max_coordinate) ||
            glm::transpose(part.placement)[3] != glm::dvec4(0, 0, 0, 1)) {
            fail(ErrorCode::invalid_input,
                 "a part needs patches, and an affine placement that does not flatten it");
        }
    }
}

Box bounds_of(const Assembly& assembly) {
    Extent extent;
    for (const Part& part : assembly.parts) {
        const Box& box = part.patches->bounds();
        for (int corner = 0; corner < 8; ++corner) {
            const glm::bvec3 is_far(corner & 1, corner & 2, corner & 4);
            extent.add(
                glm::dvec3(part.placement * glm::dvec4(glm::mix(box.min, box.max, is_far), 1)));
        }
    }
    return {extent.min, extent.max};
}

std::optional<double> even_scale(const glm::dmat4& placement) {
    const glm::dmat3 products = glm::transpose(glm::dmat3(placement)) * glm::dmat3(placement);
    const glm::dmat3 skew = products / products[0].x - glm::dmat3(1);
    return glm::length(skew[0]) + glm::length(skew[1]) + glm::length(skew[2]) < 1e-7
               ? std::optional(std::sqrt(products[0].x))
               : std::nullopt;
}

Part evenly_placed(const Part& part) {
    if (even_scale(part.placement)) {
        return part;
    }
    Part stretched = value_or_fail(flattened({{part}}));
    stretched.parent = part.parent;
    return stretched;
}

std::string path_of(const Subassembly* parent, std::string name) {
    for (; parent != nullptr; parent = parent->parent.get()) {
        name.insert(0, parent->name.empty() || name.empty() ? parent->name : parent->name + '/');
    }
    return name;
}

std::string own_name(const std::string& path, const Subassembly* parent) {
    const std::string above = path_of(parent, "");
    return path == above                                     ? ""
           : path.starts_with(above + '/') && !above.empty() ? path.substr(above.size() + 1)
                                                             : path;
}

std::string text_of_place(const glm::dvec3& place) {
    // Rounding's leftovers would read as digits that matter.
    const glm::dvec3 plain = place * glm::dvec3(glm::greaterThan(
                                         glm::abs(place), glm::dvec3(1e-9 * glm::length(place)))) +
                             0.0;
    return fmt::format("({:.7g}, {:.7g}, {:.7g})", plain.x, plain.y, plain.z);
}

std::uint32_t face_count(const PatchSet& set) {
    return std::ranges::max(set.patches(), {}, [](const Patch& patch) { return patch.domain.face; })
               .domain.face +
           1;
}

PatchSet concatenated(const Assembly& assembly) {
    std::uint64_t patches = 0;
    std::uint64_t points = 0;
    std::uint64_t indices = 0;
    std::uint64_t edges = 0;
    bool rational = false;
    bool has_texture = false;
    for (const Part& part : assembly.parts) {
        patches += part.patches->patches().size();
        points += part.patches->points().size();
        indices += detail::PatchSetAccess::data(*part.patches).indices.size();
        edges += part.patches->edges().size();
        rational |= part.patches->is_rational();
        has_texture |= !part.patches->texture().empty();
    }
    check_model_size(patches, indices / 2);
    detail::PatchSetData data;
    data.patches.reserve(patches);
    data.points.reserve(points);
    data.indices.reserve(indices);
    data.weights.reserve(rational ? indices : 0);
    data.edges.reserve(edges);
    std::uint32_t face = 0;
    for (const Part& part : assembly.parts) {
        append_part(part, face, rational, data);
        if (has_texture) {
            append_texture(part, data);
        }
        face += face_count(*part.patches);
    }
    check_points(data.points, "a part");
    Extent extent;
    std::ranges::for_each(data.points, [&](const glm::dvec3& point) { extent.add(point); });
    if (extent.size() < limits::min_model_size) {
        fail(ErrorCode::limit_exceeded, "the model is {} across; the least is {}", extent.size(),
             limits::min_model_size);
    }
    data.bounds = {extent.min, extent.max};
    data.is_solid = std::ranges::all_of(assembly.parts, [](const Part& part) {
        return detail::PatchSetAccess::data(*part.patches).is_solid;
    });
    return detail::PatchSetAccess::wrap(std::move(data));
}

Result<Part> flattened(const Assembly& assembly) {
    return guarded<Part>([&] {
        check_parts(assembly);
        if (assembly.parts.size() == 1 && assembly.parts[0].placement == glm::dmat4(1)) {
            return assembly.parts[0];
        }
        PatchSet set = concatenated(assembly);
        Part whole;
        brep::Brep body;
        std::uint32_t face = 0;
        std::uint32_t patch = 0;
        for (const Part& part : assembly.parts) {
            if (const brep::Brep* own = brep::brep_of(*part.patches)) {
                append_placed(*own, part.placement, patch, body);
            }
            if (part.labels.empty() || part.labels[0].first_face > 0) {
                whole.labels.push_back({face});
            }
            for (const Label& label : part.labels) {
                whole.labels.emplace_back(label).first_face += face;
            }
            face += face_count(*part.patches);
            patch += static_cast<std::uint32_t>(part.patches->patches().size());
        }
        if (!body.faces.empty()) {
            detail::PatchSetAccess::data(set).brep = std::make_shared<brep::Brep>(std::move(body));
        }
        whole.patches = std::make_shared<PatchSet>(std::move(set));
        return whole;
    });
}

Result<Part> joined_parts(const Assembly& assembly) {
    Part whole = value_or_fail(flattened(assembly));
    std::vector<BezierPatch> patches;
    for (const Patch& patch : whole.patches->patches()) {
        patches.push_back(bezier_patch(*whole.patches, patch));
    }
    Result<PatchSet> set = PatchSet::create(patches, {.unify_orientation = true});
    std::vector<std::string> warnings = set.warnings();
    whole.patches = std::make_shared<PatchSet>(value_or_fail(std::move(set)));
    return {std::move(whole), std::move(warnings)};
}

}  // namespace patchloom
