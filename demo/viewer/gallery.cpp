#include "viewer/gallery.hpp"

#include <cmath>

#include "patchloom/model/bicubic_grid.hpp"
#include "support/must.hpp"
#include "support/paths.hpp"
#include "support/system.hpp"

namespace patchloom::demo {
namespace {

std::filesystem::path models_folder() {
    return (program_folder() / PATCHLOOM_MODELS_FROM_PROGRAM).lexically_normal();
}

PatchSet flag_at(double seconds) {
    ControlGrid grid{.columns = 15, .rows = 10};
    for (std::uint32_t row = 0; row < grid.rows; ++row) {
        for (std::uint32_t column = 0; column < grid.columns; ++column) {
            const double x = column / 4.0;
            const double z = row / 4.0;
            const double phase = 3.2 * x + 1.1 * z - 3 * seconds;
            const double sway =
                0.1 * x * (std::sin(phase) + 0.4 * std::sin(1.7 * x - 3.5 * z - 4.3 * seconds));
            grid.points.emplace_back(x, sway, z + 0.02 * x * (std::cos(phase) - x));
        }
    }
    return must(bicubic_patches(grid, basis::b_spline));
}

}  // namespace

Document open_exhibit(const Exhibit& exhibit) {
    if (exhibit.file == nullptr) {
        return {exhibit.name, flag_at};
    }
    return Document({models_folder() / exhibit.file,
                     is_table(exhibit.file),
                     {},
                     {{.method = exhibit.method, .solid = exhibit.solid}},
                     CadReader::automatic,
                     exhibit.subdivide});
}

bool is_exhibit(const std::filesystem::path& path) {
    return path.parent_path() == models_folder();
}

}  // namespace patchloom::demo
