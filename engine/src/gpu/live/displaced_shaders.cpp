#include "gpu/live/displaced_shaders.hpp"

#include <charconv>
#include <cmath>

#include "core/failure.hpp"
#include "patchloom_gpu_spirv.hpp"

namespace patchloom::gpu {
namespace {

/// The first error of a log, whose lines read "name:line: error: cause".
Error first_error(std::string_view log) {
    constexpr std::string_view mark = "displacement:";
    Error error{.file = "displacement"};
    std::string_view text = log.substr(0, log.find('\n'));
    if (const std::size_t at = log.find(mark); at != std::string_view::npos) {
        text = log.substr(at + mark.size(), log.find('\n', at) - at - mark.size());
        std::from_chars(text.data(), text.data() + text.size(), error.line);
    }
    constexpr std::string_view lead = "error: ";
    const std::size_t cause = text.find(lead);
    error.message = text.substr(cause == std::string_view::npos ? 0 : cause + lead.size());
    return error;
}

}  // namespace

std::vector<std::uint32_t> displaced_spirv(const Displacement& displacement,
                                           VkShaderStageFlagBits stage, std::uint32_t outputs) {
    if (!(displacement.amplitude > 0 && displacement.wavelength > 0 &&
          std::isfinite(displacement.amplitude + displacement.wavelength) &&
          displacement.compile)) {
        fail(ErrorCode::invalid_argument,
             "a displacement needs a positive amplitude and wavelength, and a compiler");
    }
    std::string_view function = displacement.glsl;
    function.remove_prefix(function.starts_with("\xEF\xBB\xBF") ? 3 : 0);
    // The caller's text comes last, so that it can change nothing above, and errors are on its own
    // lines.
    const std::string text = fmt::format(
        "#version 450\n#extension GL_GOOGLE_cpp_style_line_directive : require\n"
        "#define DISPLACED\n#define SCALAR_LAYOUT 0\n#define BINNED\n#define OUTPUTS {}\n{}\n#line "
        "1 "
        "\"displacement\"\n{}\n",
        outputs,
        stage == VK_SHADER_STAGE_COMPUTE_BIT
            ? std::string_view(spirv::text::displaced_vertices_comp)
        : stage == VK_SHADER_STAGE_MESH_BIT_EXT ? spirv::text::tile_mesh
                                                : spirv::text::tile_tese,
        function);
    auto code = displacement.compile(text, stage);
    if (!code) {
        throw Failure(code.error().code == ErrorCode::invalid_input
                          ? first_error(code.error().message)
                          : code.error());
    }
    return *std::move(code);
}

}  // namespace patchloom::gpu
