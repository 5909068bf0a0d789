#include "cad/occt_path.hpp"

#include <array>
#include <cstdlib>
#include <span>
#include <vector>

#include <dlfcn.h>
#ifdef __APPLE__
#include <mach-o/dyld.h>
#endif

namespace patchloom::cad {
namespace {

namespace fs = std::filesystem;

fs::path running_program() {
    std::error_code unknown;
#ifdef __APPLE__
    std::array<char, 4096> name{};
    std::uint32_t size = name.size();
    _NSGetExecutablePath(name.data(), &size);
    return fs::canonical(name.data(), unknown);
#else
    return fs::read_symlink("/proc/self/exe", unknown);
#endif
}

/// Where the program or library that holds this code looks for its libraries. Linking to the CMake
/// package adds the reader's folder, wherever that was installed.
std::vector<fs::path> run_paths() {
    std::vector<fs::path> folders;
#ifdef __GLIBC__
    Dl_info unused;
    void* object = nullptr;
    Dl_serinfo size{};
    if (dladdr1(reinterpret_cast<void*>(&run_paths), &unused, &object, RTLD_DL_LINKMAP) == 0 ||
        dlinfo(object, RTLD_DI_SERINFOSIZE, &size) != 0) {
        return folders;
    }
    // The list and its text run on past the first of these.
    std::vector<Dl_serinfo> room(size.dls_size / sizeof(Dl_serinfo) + 1, size);
    if (dlinfo(object, RTLD_DI_SERINFO, room.data()) == 0) {
        const Dl_serpath* const paths = room[0].dls_serpath;
        for (const Dl_serpath& path : std::span(paths, size.dls_cnt)) {
            folders.emplace_back(path.dls_name);
        }
    }
#endif
    return folders;
}

}  // namespace

fs::path occt_reader_path() {
    fs::path configured = PATCHLOOM_OCCT_READER;
    // Only its folder counts, since it once named a library that lay beside the reader.
    if (const char* const chosen = std::getenv("PATCHLOOM_CAD_MODULE");
        chosen != nullptr && *chosen != 0) {
        return fs::path(chosen).parent_path() / configured.filename();
    }
    std::error_code unknown;
    std::vector<fs::path> files{running_program().parent_path() / PATCHLOOM_READER_FROM_PROGRAM};
    // If this code is in the shared library, the reader's folder is beside that.
    if (Dl_info own{}; dladdr(reinterpret_cast<void*>(&run_paths), &own) != 0 &&
                       fs::path(own.dli_fname).is_absolute()) {
        files.push_back(fs::path(own.dli_fname).parent_path() /
                        configured.parent_path().filename() / configured.filename());
    }
    for (const fs::path& folder : run_paths()) {
        if (folder.filename() == configured.parent_path().filename()) {
            files.push_back(folder / configured.filename());
        }
    }
    for (const fs::path& file : files) {
        if (fs::exists(file, unknown)) {
            return file;
        }
    }
    return configured;
}

}  // namespace patchloom::cad
