#pragma once

#include <array>
#include <filesystem>

#include "patchloom/model/loft.hpp"

namespace patchloom::demo {

/// In the order of each enumeration.
inline constexpr std::array method_names{"spline", "ruled", "monotone", "quadratic", "global"};
inline constexpr std::array profile_names{"auto", "smooth", "polygon"};
inline constexpr std::array match_names{"auto", "index", "polar"};

/// How the programs read sections and loft them.
struct LoftJob {
    LoftOptions options{};
    bool is_match_chosen = false;
    std::vector<std::filesystem::path> more_files{};  ///< With one section in each.

    [[nodiscard]] Result<std::vector<Section>> read(const std::filesystem::path& first) const;
    [[nodiscard]] Result<PatchSet> build(std::span<const Section> sections) const;
    [[nodiscard]] Result<Deformable> deformable(std::span<const Section> sections) const;

    /// The quadratic method, with nothing else asked for, is quadratic along the sections too.
    [[nodiscard]] bool is_biquadratic(std::span<const Section> sections) const;

    /// What a message about the whole loft should name.
    [[nodiscard]] std::filesystem::path subject(const std::filesystem::path& first) const {
        return more_files.empty() ? first : std::filesystem::path();
    }
};

}  // namespace patchloom::demo
