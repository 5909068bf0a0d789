#include "patchloom/cad/cad.hpp"

#include "cad/boolean/check.hpp"
#include "cad/boolean/combined.hpp"
#include "cad/step/write.hpp"
#include "core/failure.hpp"
#include "core/paths.hpp"
#include "core/strings.hpp"
#include "patch/placing.hpp"
#include "patchloom/mesh/inspect.hpp"

namespace patchloom::cad {

std::optional<Format> format_of(const std::filesystem::path& path) {
    const std::string extension = lower_case(text_of_path(path.extension()));
    if (extension == ".step" || extension == ".stp" || extension == ".stpz" ||
        extension == ".p21") {
        return Format::step;
    }
    return extension == ".iges" || extension == ".igs" ? std::optional(Format::iges) : std::nullopt;
}

Result<Part> combine(Operation operation, std::span<const Assembly> operands) {
    return guarded<Part>([&] {
        if (operands.empty() || (operands.size() < 2 && operation != Operation::unite)) {
            fail(ErrorCode::invalid_input,
                 "an intersection or a difference needs two operands, and a union one");
        }
        for (std::size_t i = 0; i < operands.size(); ++i) {
            check_parts(operands[i]);
            for (const Part& part : operands[i].parts) {
                if (const std::size_t open = value_or_fail(count_edges(*part.patches)).open;
                    open > 0) {
                    fail(ErrorCode::invalid_input, "{} is not a closed solid: it has {} open edges",
                         operand_name(i, part), open);
                }
            }
        }
        Result<Part> result = boolean::combined(operation, operands);
        if (result && !result->patches) {
            fail(ErrorCode::invalid_input, "the result is empty: {}",
                 operation == Operation::subtract ? "nothing of the first operand is left"
                                                  : "the operands share no volume");
        }
        return result;
    });
}

Result<std::string> step_text(const Assembly& assembly) {
    return guarded<std::string>([&] {
        check_parts(assembly);
        return step::text_of(assembly);
    });
}

}  // namespace patchloom::cad
