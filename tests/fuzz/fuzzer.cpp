#include <cstdint>
#include <cstdlib>

#include "fuzz/targets.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const patchloom::fuzz::Target target = [] {
        patchloom::fuzz::lower_limits();
        const char* const name = std::getenv("PATCHLOOM_FUZZ_TARGET");
        return patchloom::fuzz::targets().at(name != nullptr ? name : "");
    }();
    target({reinterpret_cast<const char*>(data), size});
    return 0;
}
