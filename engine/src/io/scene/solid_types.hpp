#pragma once

#include "io/scene/builder.hpp"

namespace patchloom::scenes {

Parts make_box(const Fields& fields, Builder& builder);
Parts make_sphere(const Fields& fields, Builder& builder);
Parts make_cylinder(const Fields& fields, Builder& builder);
Parts make_cone(const Fields& fields, Builder& builder);
Parts make_torus(const Fields& fields, Builder& builder);
Parts make_thicken(const Fields& fields, Builder& builder);
Parts make_union(const Fields& fields, Builder& builder);
Parts make_intersection(const Fields& fields, Builder& builder);
Parts make_difference(const Fields& fields, Builder& builder);

}  // namespace patchloom::scenes
