#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdlib>

#include <unistd.h>
#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

#include "support/system.hpp"

namespace patchloom::demo {

std::filesystem::path program_folder() {
    std::error_code unknown;
#ifdef __APPLE__
    std::array<char, 4096> name{};
    std::uint32_t size = name.size();
    _NSGetExecutablePath(name.data(), &size);
    return std::filesystem::canonical(name.data(), unknown).parent_path();
#else
    return std::filesystem::read_symlink("/proc/self/exe", unknown).parent_path();
#endif
}

std::filesystem::path user_cache_folder() {
    const char* const chosen = std::getenv("XDG_CACHE_HOME");
    if (chosen != nullptr && std::filesystem::path(chosen).is_absolute()) {
        return chosen;
    }
#ifdef __APPLE__
    const char* const in_home = "Library/Caches";
#else
    const char* const in_home = ".cache";
#endif
    const char* const home = std::getenv("HOME");
    return home != nullptr ? std::filesystem::path(home) / in_home : std::filesystem::path();
}

bool is_standard_error_a_terminal() {
    return isatty(STDERR_FILENO) != 0;
}

void use_utf8_console() {}

std::error_code become_program(const std::string& name, const std::vector<std::string>& arguments) {
    std::vector<std::string> words{(program_folder() / name).string()};
    words.insert(words.end(), arguments.begin(), arguments.end());
    std::vector<char*> pointers(words.size() + 1);
    std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
    execvp(pointers[0], pointers.data());
    return {errno, std::generic_category()};
}

}  // namespace patchloom::demo
