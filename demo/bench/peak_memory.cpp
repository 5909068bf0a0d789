#include "bench/peak_memory.hpp"

#include <fstream>
#include <string>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace patchloom::demo {
namespace {

/// 0 if the system does not say.
std::size_t high_water_mark() {
    std::ifstream status("/proc/self/status");
    for (std::string word; status >> word;) {
        if (std::size_t kibibytes = 0; word == "VmHWM:" && status >> kibibytes) {
            return kibibytes * 1024;
        }
    }
    return 0;
}

bool reset_high_water_mark() {
#ifdef __GLIBC__
    malloc_trim(0);  // Or freed memory would be used again, and not be counted.
#endif
    return static_cast<bool>(std::ofstream("/proc/self/clear_refs") << "5" << std::flush);
}

}  // namespace

std::optional<std::size_t> peak_bytes_during(const Work& work) {
    const std::size_t before = reset_high_water_mark() ? high_water_mark() : 0;
    work();
    const std::size_t after = high_water_mark();
    return before > 0 && after >= before ? std::optional(after - before) : std::nullopt;
}

}  // namespace patchloom::demo
