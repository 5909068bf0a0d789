#pragma once

#include "io/section_columns.hpp"
#include "patchloom/model/loft.hpp"

namespace patchloom {

std::vector<Section> read_point_table(std::string_view text, const SectionColumns& columns,
                                      std::vector<std::string>& warnings);

}  // namespace patchloom
