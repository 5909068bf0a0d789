#pragma once

#include <array>

#include "viewer/document.hpp"

namespace patchloom::demo {

struct Exhibit {
    const char* name;
    const char* about;
    const char* file;  ///< Null for the one that moves.
};

inline constexpr std::array<Exhibit, 4> gallery{
    {{"Goblet", "One NURBS surface, on exact circles", "goblet.obj"},
     {"Pumpkin", "Bicubic patches, with creases and poles", "pumpkin.bpt"},
     {"Shell", "A quadratic loft through 81 sections", "shell.csv"},
     {"Flag", "A B-spline whose points move every frame", nullptr}}};

/// Files are found from the program's own folder. Throws Stopped.
Document open_exhibit(const Exhibit& exhibit);

bool is_exhibit(const std::filesystem::path& path);

}  // namespace patchloom::demo
