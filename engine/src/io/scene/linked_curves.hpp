#pragma once

#include <functional>

#include "io/scene/builder.hpp"
#include "patchloom/model/linked_splines.hpp"

namespace patchloom::scenes {

bool is_linked(const Value& definition);

/// `frame` moves what is given, but no link. `number_of` numbers the curve that a link refers to.
LinkedSpline linked_spline(const Fields& fields, Builder& builder, const glm::dmat4& frame,
                           const std::function<std::size_t(const Value&)>& number_of);

}  // namespace patchloom::scenes
