#include "cad/boolean/combined.hpp"

#include "cad/boolean/check.hpp"
#include "cad/boolean/many_solids.hpp"
#include "cad/boolean/trouble.hpp"
#include "patch/placing.hpp"

namespace patchloom::cad::boolean {

Part combined(Operation operation, std::span<const Assembly> operands) {
    Palette palette;
    std::vector<std::vector<Solid>> solids(operands.size());
    for (std::size_t i = 0; i < operands.size(); ++i) {
        for (const Part& part : operands[i].parts) {
            solids[i].push_back(solid_of(part, palette));
        }
    }
    try {
        brep::Brep body = combine_many(operation, std::move(solids));
        Part result = body.faces.empty() ? Part() : part_of(std::move(body), palette, false);
        check_boolean(operation, operands, result);
        return result;
    } catch (const Trouble& trouble) {
        fail(ErrorCode::invalid_input, "{} at {}", trouble.cause, text_of_place(trouble.place));
    }
}

}  // namespace patchloom::cad::boolean
