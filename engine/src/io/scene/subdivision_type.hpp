#pragma once

#include "io/scene/builder.hpp"

namespace patchloom::scenes {

Parts make_subdivision(const Fields& fields, Builder& builder);

}  // namespace patchloom::scenes
