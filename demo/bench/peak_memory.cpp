#include "bench/peak_memory.hpp"

#include <fstream>
#include <string>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace patchloom::demo {
namespace {

std::optional<std::size_t> high_water_mark() {
    std::ifstream status("/proc/self/status");
    for (std::string word; status >> word;) {
        if (std::size_t kibibytes = 0; word == "VmHWM:" && status >> kibibytes) {
            return kibibytes * 1024;
        }
    }
    return std::nullopt;
}

bool reset_high_water_mark() {
#ifdef __GLIBC__
    malloc_trim(0);  // Or freed memory would be used again, and not be counted.
#endif
    return static_cast<bool>(std::ofstream("/proc/self/clear_refs") << "5" << std::flush);
}

}  // namespace

std::optional<std::size_t> peak_bytes_during(const Work& work) {
    const std::optional<std::size_t> before =
        reset_high_water_mark() ? high_water_mark() : std::nullopt;
    work();
    const std::optional<std::size_t> after = high_water_mark();
    if (!before || !after || *after < *before) {
        return std::nullopt;
    }
    return *after - *before;
}

}  // namespace patchloom::demo
