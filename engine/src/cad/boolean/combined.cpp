#include "cad/boolean/combined.hpp"

#include <glm/ext/matrix_transform.hpp>

#include "cad/boolean/check.hpp"
#include "cad/boolean/many_solids.hpp"
#include "cad/boolean/trouble.hpp"
#include "patch/assembly.hpp"
#include "patch/placing.hpp"

namespace patchloom::cad::boolean {
namespace {

/// Of the first operand's size. It is 40 times the distance within which faces touch, and a tenth
/// of the default tolerance of a mesh.
constexpr double nudge_share = 2e-5;

/// Grows a part and shifts it by less, so that nothing is flush or tangent by design any more, and
/// what was flush overlaps. No point moves by more than `distance`, and no two parts alike.
glm::dmat4 nudge(const Part& part, double distance, std::size_t number) {
    const Box box = bounds_of({{part}});
    const double own = distance * (0.6 + 0.4 * std::fmod(0.618 * static_cast<double>(number), 1));
    const glm::dmat4 shift =
        glm::translate(glm::dmat4(1), box.centre() + own * glm::dvec3(0.11, 0.07, 0.13));
    return glm::translate(glm::scale(shift, glm::dvec3(1 + 1.6 * own / box.diagonal())),
                          -box.centre());
}

Part evaluated(Operation operation, std::span<const Assembly> operands, double nudge_distance) {
    Palette palette;
    std::vector<std::vector<Solid>> solids(operands.size());
    std::size_t number = 0;
    for (std::size_t i = 0; i < operands.size(); ++i) {
        for (Part part : operands[i].parts) {
            if (number++ > 0 && nudge_distance > 0) {
                part.placement = nudge(part, nudge_distance, number) * part.placement;
            }
            try {
                solids[i].push_back(solid_of(part, palette));
            } catch (const Failure& failure) {
                fail(failure.error.code, "{} cannot be made a solid: {}", operand_name(i, part),
                     failure.error.message);
            }
        }
    }
    try {
        brep::Brep body = combine_many(operation, std::move(solids));
        Part result =
            body.faces.empty() ? Part() : part_of(std::move(body), palette, nudge_distance);
        check_boolean(operation, operands, result);
        return result;
    } catch (const Trouble& trouble) {
        refuse_at(trouble.place, operands, trouble.cause);
    }
}

}  // namespace

Result<Part> combined(Operation operation, std::span<const Assembly> operands) {
    Result<Part> exact = guarded<Part>([&] { return evaluated(operation, operands, 0); });
    if (exact || exact.error().code != ErrorCode::invalid_input) {
        return exact;
    }
    const double distance = nudge_share * bounds_of(operands[0]).diagonal();
    const Result<Part> near =
        guarded<Part>([&] { return evaluated(operation, operands, distance); });
    if (!near) {
        return exact;
    }
    return {*near,
            {fmt::format("the operands touch in a way that could not be resolved, so all but the "
                         "first were moved by up to {:.2g}",
                         distance)}};
}

}  // namespace patchloom::cad::boolean
