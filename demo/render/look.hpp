#pragma once

#include <array>
#include <compare>
#include <optional>
#include <string>

#include "patchloom/mesh/options.hpp"
#include "patchloom/patch/parts.hpp"

namespace patchloom::demo {

/// surface.frag numbers them alike.
enum class Mode { shaded, patches, normals, isolines, zebra, curvature, error };

inline constexpr std::array mode_names{"shaded", "patches",   "normals", "isolines",
                                       "zebra",  "curvature", "error"};

struct Look {
    Mode mode = Mode::shaded;
    bool wireframe = false;  ///< Needs the device's fillModeNonSolid feature.
    bool open_edges = false;

    // The rest need a live scene.
    bool edges = false;  ///< And silhouettes. Only the compute pipeline has the edges themselves.
    bool ambient_occlusion = false;
    bool is_cut = false;        ///< By the camera's section.
    bool transparency = false;  ///< Of parts with that mark, and of colours that are not opaque.
    bool open_lines = false;    ///< The open edges of trimmed faces, which lie on no patch's side.

    /// Whether the picture has a last pass, over the depth of all that is opaque.
    [[nodiscard]] bool has_finishing_pass() const {
        return edges || ambient_occlusion || transparency || open_lines;
    }

    /// Whether the mesh must have (u,v) and ids.
    [[nodiscard]] bool needs_labels() const { return mode != Mode::shaded || open_edges; }

    // NOLINTNEXTLINE(modernize-use-nullptr): it sees the 0 that the compiler compares with.
    auto operator<=>(const Look& other) const = default;
};

/// For a live scene of that model: with what it has no use for turned off, and its open edges
/// marked in the way that each kind needs. Throws Stopped.
Look live_look(Look asked, const Assembly& model);

/// Of P, A, B and C, in sRGB. Other control points look like P.
inline constexpr std::array<std::array<float, 3>, 4> dot_colours{
    {{1, 1, 1}, {1, 0.82F, 0.2F}, {0.3F, 0.78F, 1}, {0.5F, 0.92F, 0.45F}}};

/// What the colours of a heat map mean.
struct Legend {
    [[nodiscard]] glm::vec3 colour_at(float share) const;

    /// The value at the left, the middle or the right.
    [[nodiscard]] std::string label(int place) const;

    std::string title;
    double low = 0;
    double high = 1;
    bool in_pixels = false;
    std::array<glm::vec3, 5> colours{};  ///< sRGB, evenly spaced.
};

/// For a mesh cut to `fineness`, or if that is empty to `pixels`. Nothing if the mode has no scale.
std::optional<Legend> legend_for(const Assembly& model, Mode mode, const Fineness& fineness,
                                 float pixels);

}  // namespace patchloom::demo
