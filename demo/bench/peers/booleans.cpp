#include "bench/peers/booleans.hpp"

#include <array>
#include <numbers>

#include <BRepAlgoAPI_BooleanOperation.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <fmt/format.h>
#include <glm/ext/matrix_transform.hpp>

#include "bench/peers/occt_solid.hpp"
#include "bench/timing.hpp"
#include "patchloom/cad/cad.hpp"
#include "patchloom/cpu/tessellate.hpp"
#include "patchloom/mesh/inspect.hpp"
#include "patchloom/model/solids.hpp"
#include "support/must.hpp"

namespace patchloom::demo {
namespace {

struct Primitive {
    enum class Kind { box, cylinder, sphere };

    Kind kind = Kind::box;
    glm::dvec3 from{0};  ///< A corner, the middle of an end, or the centre.
    glm::dvec3 to{0};
    double radius = 0;
    double turn = 0;  ///< About z, in radians.
};

struct BooleanJob {
    std::string name;
    cad::Operation operation = cad::Operation::unite;
    double volume = 0;
    std::vector<Primitive> operands{};
};

constexpr double boolean_tolerance = 0.001;

BooleanJob drilled_plate(int holes) {
    constexpr int columns = 20;
    const int rows = (holes + columns - 1) / columns;
    BooleanJob job{fmt::format("A plate with {} holes", holes),
                   cad::Operation::subtract,
                   columns * rows - holes * std::numbers::pi / 16,
                   {{.to = {columns, rows, 1}}}};
    for (int i = 0; i < holes; ++i) {
        const glm::dvec2 centre = 0.5 + glm::dvec2(glm::ivec2(i % columns, i / columns));
        job.operands.push_back({Primitive::Kind::cylinder, {centre, -1}, {centre, 2}, 0.25});
    }
    return job;
}

BooleanJob crossing_boxes(int count) {
    const double step = std::numbers::pi / (4 * count);
    BooleanJob job{
        .name = fmt::format("{} boxes that all cross", count),
        .volume = 4 * count * std::numbers::sqrt2 * std::sin(step) / std::cos((count - 1) * step)};
    for (int i = 0; i < count; ++i) {
        job.operands.push_back({.from = {-1, -1, 0}, .to = {1, 1, 1}, .turn = 2 * step * i});
    }
    return job;
}

BooleanJob rounded_box() {
    BooleanJob job{.name = "A box rounded by 12 rods and 8 balls",
                   .volume = 20 + 5 * std::numbers::pi / 3};
    for (int axis = 0; axis < 3; ++axis) {
        glm::dvec3 half(1);
        half[axis] += 0.5;
        job.operands.push_back({.from = -half, .to = half});
    }
    for (int k = 0; k < 8; ++k) {
        const glm::dvec3 corner = 2.0 * glm::dvec3(glm::ivec3(k & 1, k >> 1 & 1, k >> 2)) - 1.0;
        job.operands.push_back({Primitive::Kind::sphere, corner, corner, 0.5});
        for (int axis = 0; axis < 3; ++axis) {
            if (glm::dvec3 end = corner; std::exchange(end[axis], 1) < 0) {
                job.operands.push_back({Primitive::Kind::cylinder, corner, end, 0.5});
            }
        }
    }
    return job;
}

PeerSolid by_patchloom(const BooleanJob& job) {
    std::vector<Assembly> operands;
    for (const auto& [kind, from, to, radius, turn] : job.operands) {
        const auto set = std::make_shared<const PatchSet>(
            must(kind == Primitive::Kind::box        ? solids::box(from, to)
                 : kind == Primitive::Kind::cylinder ? solids::cylinder(from, to, radius)
                                                     : solids::sphere(from, radius)));
        operands.push_back({{{set, glm::rotate(glm::dmat4(1), turn, {0, 0, 1})}}});
    }
    const Mesh mesh = must(cpu::tessellate(*must(cad::combine(job.operation, operands)).patches,
                                           {.tolerance = boolean_tolerance}));
    return {mesh.triangles.size(), must(inspect(mesh)).volume};
}

TopoDS_Shape shape_of(const Primitive& primitive) {
    const gp_Pnt from(primitive.from.x, primitive.from.y, primitive.from.z);
    const gp_Pnt to(primitive.to.x, primitive.to.y, primitive.to.z);
    switch (primitive.kind) {
        case Primitive::Kind::box:
            return BRepPrimAPI_MakeBox(from, to).Shape();
        case Primitive::Kind::cylinder:
            return BRepPrimAPI_MakeCylinder(gp_Ax2(from, gp_Vec(from, to)), primitive.radius,
                                            from.Distance(to))
                .Shape();
        case Primitive::Kind::sphere:
            break;
    }
    return BRepPrimAPI_MakeSphere(from, primitive.radius).Shape();
}

/// All the tools at once and on every core, which is its quickest way.
PeerSolid by_open_cascade(const BooleanJob& job) {
    TopTools_ListOfShape first;
    TopTools_ListOfShape tools;
    for (const Primitive& primitive : job.operands) {
        gp_Trsf turn;
        turn.SetRotation(gp::OZ(), primitive.turn);
        (first.IsEmpty() ? first : tools).Append(shape_of(primitive).Moved(turn));
    }
    BRepAlgoAPI_BooleanOperation operation;
    operation.SetOperation(job.operation == cad::Operation::unite ? BOPAlgo_FUSE : BOPAlgo_CUT);
    operation.SetArguments(first);
    operation.SetTools(tools);
    operation.SetRunParallel(true);
    operation.SetToFillHistory(false);
    operation.Build();
    return operation.IsDone() ? mesh_and_measure(operation.Shape(), boolean_tolerance)
                              : PeerSolid();
}

}  // namespace

void compare_booleans(int holes, int boxes, int rounds) {
    fmt::print(
        "| | ms | Open CASCADE, ms | × faster | true volume | ours | its |\n"
        "|---|--:|--:|--:|--:|--:|--:|\n");
    for (const BooleanJob& job : {drilled_plate(holes), crossing_boxes(boxes), rounded_box()}) {
        PeerSolid ours;
        PeerSolid theirs;
        const std::array<Trial, 2> trials{
            {{[&] { ours = by_patchloom(job); }}, {[&] { theirs = by_open_cascade(job); }}}};
        const std::vector<double> seconds = median_seconds(trials, rounds);
        fmt::print("| {} | {:.0f} | {:.0f} | {:.1f} | {:.2f} | {:.2f} | {:.2f} |\n", job.name,
                   1e3 * seconds[0], 1e3 * seconds[1], seconds[1] / seconds[0], job.volume,
                   ours.volume, theirs.volume);
        if (!(std::abs(ours.volume / job.volume - 1) < 0.002)) {
            throw Stopped({.message = "our volume is wrong"});
        }
    }
}

}  // namespace patchloom::demo
