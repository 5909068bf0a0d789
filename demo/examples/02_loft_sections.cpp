// Lofts a twisted vase through sections that the program computes.
#include <cmath>
#include <iostream>
#include <numbers>

#include <patchloom/patchloom.hpp>

int main() {
    std::vector<patchloom::Section> sections;
    for (int ring = 0; ring <= 12; ++ring) {
        const double height = ring / 4.0;
        patchloom::Section& section = sections.emplace_back();
        for (int step = 0; step <= 60; ++step) {
            const double angle = 2 * std::numbers::pi * step / 60;
            const double radius =
                (0.8 + 0.3 * std::sin(2 * height)) * (1 + 0.06 * std::cos(5 * angle - 2 * height));
            section.points.emplace_back(radius * std::cos(angle), radius * std::sin(angle), height);
        }
    }

    const auto patches = patchloom::loft(sections, {.solid = true});
    for (const std::string& warning : patches.warnings()) {
        std::cerr << warning << '\n';
    }
    // Taking the value of a failed result throws.
    return patchloom::write_mesh("vase.ply", *patchloom::tessellate(*patches)) ? 0 : 1;
}
