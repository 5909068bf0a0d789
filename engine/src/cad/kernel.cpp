#include "cad/kernel.hpp"

#include <cstdlib>

#ifdef PATCHLOOM_CAD_MODULE
#include <dlfcn.h>
#endif

#include "core/failure.hpp"
#include "patchloom/core/version.hpp"

namespace patchloom::cad {

#ifdef PATCHLOOM_CAD_MODULE
namespace {

namespace fs = std::filesystem;

/// Where the program or library that holds this code looks for its libraries. Linking to the CMake
/// package adds the module's folder, wherever that was installed.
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

fs::path module_file() {
    if (const char* const chosen = std::getenv("PATCHLOOM_CAD_MODULE")) {
        return chosen;
    }
    std::error_code unknown;
    fs::path configured = PATCHLOOM_CAD_MODULE;
    std::vector<fs::path> files{fs::read_symlink("/proc/self/exe", unknown).parent_path() /
                                PATCHLOOM_CAD_FROM_PROGRAM};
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

const Kernel& load_kernel() {
    void* const module = dlopen(module_file().c_str(), RTLD_LAZY | RTLD_LOCAL);
    const auto* const kernel = static_cast<const Kernel*>(
        module != nullptr ? dlsym(module, "patchloom_cad_kernel") : nullptr);
    if (kernel == nullptr || kernel->version != version()) {
        fail(ErrorCode::unsupported,
             "booleans, and writing untrimmed shapes as STEP, need Patchloom's module for Open "
             "CASCADE, which could not be "
             "loaded ({}); set PATCHLOOM_CAD_MODULE to its path, or if a library of Open CASCADE's "
             "is missing, install libocct-data-exchange-dev",
             kernel == nullptr ? dlerror() : "it is of another version");
    }
    for (std::size_t i = 0; i < limits::adjustable.size(); ++i) {
        const auto kind = static_cast<limits::Kind>(i);
        value_or_fail(kernel->adjust_limit(kind, limits::current(kind)));
    }
    return *kernel;
}
#else
const Kernel& load_kernel() {
    fail_without_occt();
}
#endif

void fail_without_occt() {
    fail(ErrorCode::unsupported,
         "booleans, writing untrimmed shapes as STEP, and the second reader need Open CASCADE, and "
         "this build is without it; install "
         "libocct-data-exchange-dev and build again with -DPATCHLOOM_CAD=ON");
}

}  // namespace patchloom::cad
