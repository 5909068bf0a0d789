#pragma once

#include <span>
#include <string>

#include "patchloom/cad/inspector.hpp"

namespace patchloom::demo {

/// What the viewer says of a selection or a measurement, and what it draws over the picture for it.
struct Readout {
    struct Row {
        std::string name;
        std::string value{};  ///< Empty in a heading.
    };

    /// Of the first row of that name. Empty, if there is none.
    [[nodiscard]] std::string value_of(const std::string& name) const;

    std::vector<Row> rows;
    std::vector<std::vector<glm::dvec3>> outlines;  ///< One of a single point is a dot.
    std::optional<cad::Gap> gap;
};

/// These throw Stopped. The face is one of the only part.
Readout readout_of_parts(const cad::Inspector& inspector, const Assembly& model,
                         const std::string& name, std::span<const std::uint32_t> parts,
                         const std::optional<cad::FaceId>& face);

/// With two, it has their distance and their angle too.
Readout readout_of_features(const cad::Inspector& inspector, const Assembly& model,
                            std::span<const cad::Feature> features);

}  // namespace patchloom::demo
