#include "gpu/loader.hpp"

#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#endif

#include "core/failure.hpp"

namespace patchloom::gpu {

void fail_without_vulkan(std::string_view problem) {
    fail(
        ErrorCode::no_device,
        "{}: install your GPU's Vulkan driver, or on Debian and Ubuntu the packages libvulkan1 and "
        "mesa-vulkan-drivers, which need no GPU",
        problem);
}

// The library stays open: drivers leave exit handlers behind that must not be unloaded.
PFN_vkGetInstanceProcAddr open_loader() {
#ifdef _WIN32
    if (const HMODULE library = LoadLibraryA("vulkan-1.dll")) {
        return reinterpret_cast<PFN_vkGetInstanceProcAddr>(
            reinterpret_cast<void (*)()>(GetProcAddress(library, "vkGetInstanceProcAddr")));
    }
#else
    // macOS no longer searches where the Vulkan SDK and Homebrew put the loader. MoltenVK also
    // serves as one, for a program that is bundled with it.
    for (const char* name :
         {"libvulkan.so.1", "libvulkan.1.dylib", "/usr/local/lib/libvulkan.1.dylib",
          "/opt/homebrew/lib/libvulkan.1.dylib", "libMoltenVK.dylib"}) {
        if (void* library = dlopen(name, RTLD_NOW | RTLD_LOCAL)) {
            return reinterpret_cast<PFN_vkGetInstanceProcAddr>(
                dlsym(library, "vkGetInstanceProcAddr"));
        }
    }
#endif
    fail_without_vulkan("no Vulkan loader was found");
}

}  // namespace patchloom::gpu
