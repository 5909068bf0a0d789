// A point that is farther from a closed mesh than the mesh is from its surface lies on the same
// side of both. So where the winding numbers disagree at such a point, the result is surely wrong.
// Any wrong region is bounded by faces of the operands or of the result, so the points that are
// tried lie just to either side of those.
#include "cad/boolean/check.hpp"

#include <algorithm>
#include <map>

#include <fmt/ranges.h>
#include <glm/matrix.hpp>

#include "cad/surface_samples.hpp"
#include "core/failure.hpp"
#include "mesh/winding.hpp"
#include "patch/placing.hpp"
#include "patchloom/cpu/tessellate.hpp"
#include "patchloom/mesh/verdict.hpp"
#include "spline/vectors.hpp"

namespace patchloom::cad {
namespace {

/// Of a solid's diagonal. The first sees a thread a hundredth as deep as its bolt is long.
/// The second is the finest that a thin solid, or a small tool on a large one, may ask for.
constexpr double usual_share = 3e-4;
constexpr double finest_share = 1e-5;

/// Places on the faces: for a whole check, and the fewest for one solid.
constexpr std::size_t wanted_places = 6000;
constexpr std::size_t least_places = 24;

/// A set's mesh, and how far that may be from it.
struct Meshed {
    Meshed(const PatchSet& set, double tolerance)
        : slack(std::max(tolerance, finest_share * set.bounds().diagonal())),
          solid(value_or_fail(cpu::tessellate(set, {.tolerance = slack}))) {}

    double slack;
    MeshSolid solid;
};

/// Fine enough for its size, and for its mean thickness.
double tolerance_for(const PatchSet& set) {
    const double usual = usual_share * set.bounds().diagonal();
    const Verdict rough = value_or_fail(
        judge(set, value_or_fail(cpu::tessellate(set, {.tolerance = 10 * usual, .angle = 40}))));
    return std::min(usual, 2 * std::abs(rough.volume) / rough.area / 32);
}

class Checker {
public:
    Checker(Operation operation, std::span<const Assembly> operands, const Part& result)
        : operation_(operation), operands_(operands) {
        double finest = std::numeric_limits<double>::infinity();
        for (std::size_t i = 0; i < operands.size(); ++i) {
            for (const Part& given : operands[i].parts) {
                const Part part = evenly_placed(given);
                if (!meshes_.contains(part.patches)) {
                    meshes_.try_emplace(part.patches, *part.patches, tolerance_for(*part.patches));
                }
                add(part, i);
                finest = std::min(finest, bodies_.back().slack());
            }
        }
        if (result.patches) {
            result_ = &meshes_.try_emplace(result.patches, *result.patches, finest).first->second;
            add(result, operands.size());
        }
        tree_.emplace(boxes_);
    }

    void check() const {
        if (result_ != nullptr) {
            const Verdict verdict =
                value_or_fail(judge(*bodies_.back().part.patches, result_->solid.mesh()));
            for (const Defect& defect : verdict.defects) {
                if (defect.kind != Defect::Kind::beyond_tolerance) {
                    refuse_at(defect.place, operands_,
                              "it is not a closed solid that faces outward");
                }
            }
        }
        for (const Body& body : bodies_) {
            const bool is_result = body.operand == operands_.size();
            const std::size_t count = wanted_places / 2 / (is_result ? 1 : bodies_.size());
            const auto places = samples_on(*body.part.patches, body.meshed->solid.mesh(),
                                           std::max(count, least_places));
            const double step =
                1.5 * std::max(body.slack(), result_ != nullptr ? result_->slack : 0);
            for (const auto& [own, normal, face] : places) {
                const glm::dvec3 place = body.part.placement * glm::dvec4(own, 1);
                const glm::dvec3 way = unit_or_zero(glm::dmat3(body.part.placement) * normal);
                check_at(place + step * way);
                check_at(place - step * way);
            }
        }
    }

private:
    /// A part of an operand, or the result, which is numbered after them.
    struct Body {
        Part part;
        std::size_t operand;
        const Meshed* meshed;
        glm::dmat4 to_own;

        [[nodiscard]] double slack() const {
            return meshed->slack * glm::length(part.placement[0]);
        }
        [[nodiscard]] glm::dvec3 own(const glm::dvec3& point) const {
            return to_own * glm::dvec4(point, 1);
        }
    };

    void add(const Part& part, std::size_t operand) {
        bodies_.push_back({part, operand, &meshes_.at(part.patches), glm::inverse(part.placement)});
        boxes_.push_back(bounds_of({{part}}));
    }

    void check_at(const glm::dvec3& point) const {
        std::vector<std::size_t> holders;  // Operands.
        int in_result = 0;
        bool is_doubtful = false;
        tree_->for_each_meeting({point, point}, [&](std::uint32_t i) {
            const Body& body = bodies_[i];
            const int winding = body.meshed->solid.winding_at(body.own(point));
            if (body.operand == operands_.size()) {
                in_result = winding;
            } else if (winding != 0) {
                holders.push_back(body.operand);
                is_doubtful |= std::abs(winding) > 1;  // It passes through itself.
            }
        });
        std::ranges::sort(holders);
        holders.erase(std::unique(holders.begin(), holders.end()), holders.end());
        const bool belongs = operation_ == Operation::unite ? !holders.empty()
                             : operation_ == Operation::intersect
                                 ? holders.size() == operands_.size()
                                 : holders.size() == 1 && holders[0] == 0;
        if (is_doubtful || in_result == (belongs ? 1 : 0) || is_near_a_face(point)) {
            return;
        }
        refuse_at(point, operands_,
                  in_result < 0   ? "it is inside out"
                  : in_result > 1 ? "it overlaps itself"
                  : belongs       ? "material is missing"
                                  : "it has material that should not be there");
    }

    [[nodiscard]] bool is_near_a_face(const glm::dvec3& point) const {
        bool near = false;
        tree_->for_each_meeting({point, point}, [&](std::uint32_t i) {
            const Meshed& meshed = *bodies_[i].meshed;
            near = near || meshed.solid.is_near(bodies_[i].own(point), 1.2 * meshed.slack);
        });
        return near;
    }

    Operation operation_;
    std::span<const Assembly> operands_;
    std::map<std::shared_ptr<const PatchSet>, Meshed> meshes_;
    const Meshed* result_ = nullptr;
    std::vector<Body> bodies_;
    std::vector<Box> boxes_;
    std::optional<BoxTree> tree_;
};

}  // namespace

std::string operand_name(std::size_t index, const Part& part) {
    const std::string name = part.label_of(0).name;
    return fmt::format("operand {}{}", index + 1, name.empty() ? "" : fmt::format(", '{}',", name));
}

void refuse_at(const glm::dvec3& place, std::span<const Assembly> operands,
               std::string_view fault) {
    constexpr std::size_t most_names = 4;
    std::map<std::size_t, std::string> near;
    for (const bool needs_place : {true, false}) {
        for (std::size_t i = 0; i < operands.size(); ++i) {
            for (const Part& part : operands[i].parts) {
                const Box box = bounds_of({{part}});
                if (needs_place
                        ? near.size() < most_names && place == glm::clamp(place, box.min, box.max)
                        : near.size() < 2) {
                    near.try_emplace(i, operand_name(i, part));
                }
            }
        }
    }
    std::vector<std::string> names;
    std::ranges::transform(near, std::back_inserter(names),
                           [](const auto& one) { return one.second; });
    fail(ErrorCode::invalid_input,
         "the result for {} is wrong: {} at {}; moving or resizing an operand slightly, so that "
         "faces do not nearly touch, may help",
         fmt::join(names, " and "), fault, text_of_place(place));
}

void check_boolean(Operation operation, std::span<const Assembly> operands, const Part& result) {
    Checker(operation, operands, result).check();
}

}  // namespace patchloom::cad
