#include "patchloom/core/version.hpp"

namespace patchloom {

std::string_view version() {
    return PATCHLOOM_VERSION;
}

}  // namespace patchloom
