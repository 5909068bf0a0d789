#pragma once

#include <array>

#include "viewer/document.hpp"

namespace patchloom::demo {

struct Exhibit {
    const char* name;
    const char* about;
    const char* file;  ///< Null for the one that moves.
    LoftMethod method = LoftMethod::spline;
    bool solid = false;
    std::optional<SubdivisionScheme> subdivide{};
};

inline constexpr std::array<Exhibit, 14> gallery{
    {{"Goblet", "One NURBS surface, on exact circles", "goblet.obj"},
     {"Pumpkin", "Bicubic patches, with creases and poles", "pumpkin.bpt"},
     {"Shell", "A quadratic loft through 81 sections", "shell.csv", LoftMethod::quadratic},
     {"Flag", "A B-spline whose points move every frame", nullptr},
     {"Wing", "A solid from a table of NACA stations", "wing.csv", LoftMethod::monotone, true},
     {"Hull", "Open sections of unequal counts, with a chine", "hull.csv"},
     {"Vase", "A square that turns into a circle, and back inside", "vase.csv", LoftMethod::spline,
      true},
     {"Rook", "Revolved and extruded, with instances", "rook.json"},
     {"Knot", "A twisted sweep round a closed path", "knot.json"},
     {"Dinghy", "A Gordon hull and Coons sails", "dinghy.json"},
     {"Tent", "Bézier triangles on four-sided patches", "tent.json"},
     {"Housing", "Trimmed faces, from booleans", "housing.json"},
     {"Lyre", "Splines that hang on each other: drag an arm", "lyre.json"},
     {.name = "Mug",
      .about = "A Catmull-Clark cage, with creases",
      .file = "mug.obj",
      .subdivide = SubdivisionScheme::catmull_clark}}};

/// Files are found from the program's own folder. Throws Stopped.
Document open_exhibit(const Exhibit& exhibit);

bool is_exhibit(const std::filesystem::path& path);

}  // namespace patchloom::demo
