#pragma once

#include "values.hpp"

namespace patchloom::python {

void bind_models(nb::module_& module);
void bind_builders(nb::module_& module);
void bind_meshes(nb::module_& module);

}  // namespace patchloom::python
