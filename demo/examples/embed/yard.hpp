#pragma once

#include <stdexcept>

#include <patchloom/patchloom.hpp>

template <class T>
T checked(patchloom::Result<T> result) {
    if (!result) {
        throw std::runtime_error(result.error().describe());
    }
    return *std::move(result);
}

/// A large ring, which is the first part, among 1,600 small ones and balls, with a floor and a
/// wall.
patchloom::Assembly make_yard();

/// From the world to clip space: of an eye that far in front of the large ring, and of the sun.
glm::mat4 yard_camera(float distance);
glm::mat4 sun_camera();
