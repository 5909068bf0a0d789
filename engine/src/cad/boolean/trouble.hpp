#pragma once

#include <exception>

#include <glm/vec3.hpp>

namespace patchloom::cad::boolean {

/// Two decisions disagree, most often since a gap is about as wide as the tolerance. Another
/// tolerance may settle it.
struct Trouble : std::exception {
    Trouble(const glm::dvec3& where, const char* why) : place(where), cause(why) {}
    [[nodiscard]] const char* what() const noexcept override { return cause; }

    glm::dvec3 place;
    const char* cause;
};

}  // namespace patchloom::cad::boolean
