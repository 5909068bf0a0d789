#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include <glm/geometric.hpp>

#include "patchloom/io/write.hpp"
#include "patchloom/model/subdivision.hpp"
#include "render/render.hpp"
#include "support/loft_job.hpp"

namespace patchloom::demo {

class Console;
struct Request;

using Command = void (*)(const Request&, Console&);

enum class BackEndChoice { automatic, gpu, cpu, reference };

/// In the order of CadReader.
inline constexpr std::array<const char*, 3> reader_names{"auto", "native", "occt"};

struct SectionRequest {
    glm::dvec3 normal{1, 0, 0};           ///< Unit, toward the side that is cut away.
    std::optional<glm::dvec3> through{};  ///< By default, the middle of the model.

    [[nodiscard]] SectionPlane in(const Box& bounds) const {
        return {normal, glm::dot(normal, through.value_or(bounds.centre()))};
    }
};

/// What the command line asks for.
struct Request {
    Command command = nullptr;
    std::vector<std::string> arguments;  ///< As given, less the program.
    std::filesystem::path input;
    std::filesystem::path output;
    std::vector<std::filesystem::path> inputs;  ///< All that `tessellate` was given.
    std::filesystem::path output_folder;
    std::string format = "glb";  ///< Of the files in that.
    bool updates = false;
    bool per_part = false;
    GltfOptions gltf;
    CadReader reader = CadReader::automatic;
    std::optional<SubdivisionScheme> subdivide;
    double tolerance_share = 0;         ///< Of the model's diagonal.
    std::filesystem::path mesh_output;  ///< Of what `render` drew.
    bool is_loft = false;
    LoftJob loft;
    JoinOptions joining;
    TessellationOptions tessellation;
    std::optional<float> pixels;
    std::optional<gpu::Pipeline> pipeline;
    bool fractional = false;
    bool keeps_unseen = false;
    bool compares_scenes = false;
    bool free_form = false;
    bool partial = false;
    bool strict = false;
    BackEndChoice back_end = BackEndChoice::automatic;
    std::optional<std::uint32_t> device;
    RenderOptions picture;
    std::optional<SectionRequest> section;
    std::optional<std::uint32_t> patch_count;
    bool json = false;

    [[nodiscard]] bool has_fineness() const {
        return tessellation.level > 0 || tessellation.tolerance > 0 || tessellation.angle > 0;
    }
    /// For a live scene, but for the camera.
    [[nodiscard]] gpu::View view() const {
        return {.pixels = pixels.value_or(gpu::View{}.pixels),
                .tolerance = static_cast<float>(tessellation.tolerance),
                .level = tessellation.level,
                .cull = !keeps_unseen};
    }
    [[nodiscard]] bool keeps_no_mesh() const {
        return pipeline.value_or(gpu::Pipeline::compute) != gpu::Pipeline::compute;
    }
    [[nodiscard]] bool is_live() const {
        return pixels || fractional || keeps_no_mesh() || (pipeline && !has_fineness()) ||
               picture.look.edges || section || picture.net;
    }
};

/// The command line is at fault, not a file or the machine.
struct UsageError : std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// Nothing, if the arguments asked for help or the version and that has been printed.
std::optional<Request> parse_arguments(int count, const char* const* arguments);

}  // namespace patchloom::demo
