// Everything that needs no Vulkan. For the GPU, include patchloom/gpu/tessellate.hpp as well.
#pragma once

#include "patchloom/cad/cad.hpp"
#include "patchloom/cad/deformable_faces.hpp"
#include "patchloom/cad/inspector.hpp"
#include "patchloom/core/limits.hpp"
#include "patchloom/core/version.hpp"
#include "patchloom/cpu/tessellate.hpp"
#include "patchloom/io/read.hpp"
#include "patchloom/io/scene.hpp"
#include "patchloom/io/write.hpp"
#include "patchloom/mesh/inspect.hpp"
#include "patchloom/mesh/reference.hpp"
#include "patchloom/mesh/untrimmed.hpp"
#include "patchloom/mesh/verdict.hpp"
#include "patchloom/model/bicubic_grid.hpp"
#include "patchloom/model/linked_splines.hpp"
#include "patchloom/model/loft.hpp"
#include "patchloom/model/network.hpp"
#include "patchloom/model/nurbs.hpp"
#include "patchloom/model/solids.hpp"
#include "patchloom/model/subdivision.hpp"
#include "patchloom/model/sweep.hpp"
#include "patchloom/model/triangle.hpp"
#include "patchloom/model/trimmed.hpp"
#include "patchloom/model/wing.hpp"
#include "patchloom/patch/reference.hpp"
#include "patchloom/spline/interpolate.hpp"
#include "patchloom/spline/measure.hpp"

namespace patchloom {

using cpu::tessellate;

}  // namespace patchloom
