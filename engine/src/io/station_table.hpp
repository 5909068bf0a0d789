#pragma once

#include <filesystem>
#include <optional>

#include "patchloom/model/wing.hpp"

namespace patchloom {

/// Nothing, if the text is some other table. Airfoils' files are found from `folder`.
std::optional<std::vector<Station>> read_station_table(std::string_view text,
                                                       const std::filesystem::path& folder,
                                                       std::vector<std::string>& warnings);

}  // namespace patchloom
