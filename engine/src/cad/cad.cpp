#include "patchloom/cad/cad.hpp"

#include <algorithm>
#include <cstdlib>

#ifdef PATCHLOOM_CAD_MODULE
#include <dlfcn.h>
#endif

#include "cad/kernel.hpp"
#include "core/failure.hpp"
#include "patch/placing.hpp"
#include "patchloom/core/limits.hpp"
#include "patchloom/core/version.hpp"
#include "patchloom/mesh/inspect.hpp"

namespace patchloom::cad {
namespace {

/// It is never unloaded, since what it returns may hold its code.
const Kernel& load_kernel() {
#ifdef PATCHLOOM_CAD_MODULE
    std::error_code unknown;
    const char* const chosen = std::getenv("PATCHLOOM_CAD_MODULE");
    std::filesystem::path file =
        std::filesystem::read_symlink("/proc/self/exe", unknown).parent_path() /
        PATCHLOOM_CAD_FROM_PROGRAM;
    file = std::filesystem::exists(file, unknown) ? file : PATCHLOOM_CAD_MODULE;
    void* const module = dlopen(chosen != nullptr ? chosen : file.c_str(), RTLD_LAZY | RTLD_LOCAL);
    const auto* const kernel = static_cast<const Kernel*>(
        module != nullptr ? dlsym(module, "patchloom_cad_kernel") : nullptr);
    if (kernel != nullptr && kernel->version == version()) {
        for (std::size_t i = 0; i < limits::adjustable.size(); ++i) {
            const auto kind = static_cast<limits::Kind>(i);
            value_or_fail(kernel->adjust_limit(kind, limits::current(kind)));
        }
        return *kernel;
    }
    const std::string cause =
        fmt::format("its module could not be loaded ({})",
                    kernel == nullptr ? dlerror() : "it is of another version");
#else
    const std::string cause = "this build is without it";
#endif
    fail(ErrorCode::unsupported,
         "STEP, IGES and booleans need Open CASCADE, and {}; install libocct-data-exchange-dev and "
         "build again with -DPATCHLOOM_CAD=ON",
         cause);
}

}  // namespace

std::optional<Format> format_of(const std::filesystem::path& path) {
    std::string extension = path.extension().string();
    std::ranges::transform(extension, extension.begin(), [](char c) {
        return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    });
    if (extension == ".step" || extension == ".stp") {
        return Format::step;
    }
    return extension == ".iges" || extension == ".igs" ? std::optional(Format::iges) : std::nullopt;
}

Result<Assembly> read(const std::filesystem::path& path, const JoinOptions& options) {
    Result<Assembly> model = guarded<Assembly>([&] {
        std::error_code error;
        const std::uintmax_t bytes = std::filesystem::file_size(path, error);
        if (error) {
            fail(ErrorCode::io_failure, "cannot read it: {}", error.message());
        }
        if (bytes > limits::current(limits::Kind::file_bytes)) {
            fail(ErrorCode::limit_exceeded, "the file has {} bytes; the limit is {}", bytes,
                 limits::current(limits::Kind::file_bytes));
        }
        if (!format_of(path)) {
            fail(ErrorCode::invalid_argument, "the name must end in .step, .stp, .iges or .igs");
        }
        return load_kernel().read(path, *format_of(path), options);
    });
    return model ? std::move(model)
                 : Error{model.error().code, model.error().message, path.string(),
                         model.error().line};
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
                    const std::string name = part.label_of(0).name;
                    fail(ErrorCode::invalid_input,
                         "operand {}{} is not a closed solid: it has {} open edges", i + 1,
                         name.empty() ? "" : fmt::format(", '{}',", name), open);
                }
            }
        }
        return load_kernel().combine(operation, operands);
    });
}

Result<std::string> step_text(const Assembly& assembly) {
    return guarded<std::string>([&] {
        check_parts(assembly);
        return load_kernel().step_text(assembly);
    });
}

}  // namespace patchloom::cad
