#include "io/read_cad.hpp"

#include <fstream>
#include <random>

#include "core/failure.hpp"
#include "io/output_file.hpp"
#include "io/text_file.hpp"

namespace patchloom {
namespace {

/// Whether Open CASCADE can take it as it is.
bool is_plain_text(const std::filesystem::path& path) {
    std::string start(256, '\n');
    std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
    const std::size_t first_return = start.find('\r');
    return static_cast<unsigned char>(start[0]) < 0x80 && start.find('\0') == std::string::npos &&
           (first_return >= start.size() - 1 || start[first_return + 1] == '\n');
}

}  // namespace

Result<Assembly> read_cad_text(const std::filesystem::path& path, const JoinOptions& options) {
    if (is_plain_text(path)) {
        return cad::read(path, options);
    }
    std::error_code unknown;
    const std::filesystem::path copy =
        std::filesystem::temp_directory_path(unknown) /
        fmt::format("patchloom-{:08x}{}", std::random_device()(), path.extension().string());
    OutputFile file(copy);
    file.put_text(read_exact_text(path));
    file.commit();
    Result<Assembly> model = cad::read(copy, options);
    std::filesystem::remove(copy, unknown);
    return model ? std::move(model)
                 : Error{model.error().code, model.error().message, "", model.error().line};
}

}  // namespace patchloom
