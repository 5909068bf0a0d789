#include "patchloom/core/result.hpp"

#include <fmt/format.h>

namespace patchloom {

std::string Error::describe() const {
    if (file.empty()) {
        return message;
    }
    return line > 0 ? fmt::format("{}:{}: {}", file, line, message)
                    : fmt::format("{}: {}", file, message);
}

}  // namespace patchloom
