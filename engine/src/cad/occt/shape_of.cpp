#include <algorithm>
#include <map>
#include <set>

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_Sewing.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom_Plane.hxx>
#include <ShapeFix_Solid.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>

#include "brep/baked.hpp"
#include "brep/build.hpp"
#include "cad/occt/jobs.hpp"
#include "cad/occt/regions.hpp"
#include "cad/occt/shapes.hpp"
#include "cad/occt/splines.hpp"
#include "core/failure.hpp"
#include "patch/brep.hpp"
#include "patch/rational_net.hpp"
#include "spline/extent.hpp"
#include "spline/fitter.hpp"
#include "spline/vectors.hpp"

namespace patchloom::cad {
namespace {

/// A side of a flat region's patch that lies on its boundary.
struct Stretch {
    Bezier curve;
    std::uint32_t start;  ///< Both are points of the set.
    std::uint32_t end;
    std::uint32_t neighbour;  ///< A region.
};

std::vector<std::vector<Stretch>> loops_round(const Regions& regions, std::uint32_t number) {
    const PatchSet& set = regions.set;
    std::multimap<std::uint32_t, Stretch> leaving;
    for (const std::uint32_t patch : regions.all[number].patches) {
        for (std::uint32_t k = 0; k < side_count; ++k) {
            const Side& side = set.patches()[patch].sides[k];
            const Edge& edge = set.edges()[side.edge];
            const std::optional<PatchSide> other = regions.beyond(patch, k);
            const std::uint32_t neighbour = other ? regions.of_patch[other->patch] : Regions::none;
            if (!edge.collapsed && neighbour != number) {
                const Bezier curve = bezier_of(curve_of(set, edge, set.origin()), set.origin());
                const std::array ends{set.curve(edge).front(), set.curve(edge).back()};
                leaving.insert(
                    {ends[side.reversed ? 1 : 0],
                     {side.reversed ? curve.reversed() : curve, ends[side.reversed ? 1 : 0],
                      ends[side.reversed ? 0 : 1], neighbour}});
            }
        }
    }
    std::vector<std::vector<Stretch>> loops;
    while (!leaving.empty()) {
        std::vector<Stretch>& loop = loops.emplace_back();
        for (auto next = leaving.begin();
             next != leaving.end() && (loop.empty() || loop.back().end != loop[0].start);
             next = leaving.find(loop.back().end)) {
            loop.push_back(leaving.extract(next).mapped());
        }
    }
    return loops;
}

/// Its edges end where those of its neighbours do, so that sewing has only to match them.
TopoDS_Face flat_face(const Regions& regions, std::uint32_t number,
                      const std::set<std::uint32_t>& grid_corners, double tolerance) {
    const BRep_Builder builder;
    const Region& region = regions.all[number];
    const PatchSet& set = regions.set;
    TopoDS_Face face;
    builder.MakeFace(
        face,
        new Geom_Plane(xyz_of(set.points()[set.net(set.patches()[region.patches[0]])[0]]),
                       xyz_of(*region.normal)),
        tolerance);
    for (std::vector<Stretch>& loop : loops_round(regions, number)) {
        const auto starts_edge = [&](const Stretch& stretch) {
            const Stretch& before = &stretch == loop.data() ? loop.back() : (&stretch)[-1];
            return before.neighbour != stretch.neighbour || grid_corners.contains(stretch.start) ||
                   angle_between(before.curve.direction(1), stretch.curve.direction(0)) > 1e-3;
        };
        std::rotate(loop.begin(), std::ranges::find_if(loop, starts_edge), loop.end());
        std::map<std::uint32_t, TopoDS_Vertex> vertices;
        const auto vertex = [&](std::uint32_t point) {
            if (!vertices.contains(point)) {
                builder.MakeVertex(vertices[point], xyz_of(set.points()[point]), 2 * tolerance);
            }
            return vertices[point];
        };
        TopoDS_Wire wire;
        builder.MakeWire(wire);
        for (auto first = loop.begin(), last = first; first != loop.end(); first = last) {
            last = std::find_if(first + 1, loop.end(), starts_edge);
            std::vector<Bezier> spans;
            std::transform(first, last, std::back_inserter(spans),
                           [](const Stretch& stretch) { return stretch.curve; });
            const Handle(Geom_Curve) curve =
                simplest(b_spline_of(evenly_paced(value_or_fail(Curve::create(std::move(spans)))),
                                     1e-3 * tolerance),
                         tolerance);
            builder.Add(wire,
                        BRepBuilderAPI_MakeEdge(curve, vertex(first->start), vertex(last[-1].end),
                                                curve->FirstParameter(), curve->LastParameter())
                            .Edge());
        }
        builder.Add(face, wire);
    }
    return face;
}

void add_regions(const PatchSet& set, const std::vector<bool>& wanted, double tolerance,
                 BRepBuilderAPI_Sewing& sewing) {
    const Regions regions(set, wanted, tolerance);
    std::set<std::uint32_t> grid_corners;
    for (const Region& region : regions.all) {
        const std::size_t count = region.patches.size();
        const std::array<std::size_t, side_count> at{0, region.columns - 1, count - 1,
                                                     count - region.columns};
        std::vector<BezierPatch> patches;
        for (std::uint32_t side = 0; side < side_count && !region.normal; ++side) {
            const Patch& patch = set.patches()[region.patches[at[side]]];
            grid_corners.insert(set.net(patch)[SideWalk(patch, side).at(0)]);
        }
        if (!region.normal) {
            std::ranges::transform(
                region.patches, std::back_inserter(patches),
                [&](std::uint32_t i) { return bezier_patch(set, set.patches()[i]); });
            sewing.Add(whole_face(b_spline_of(std::move(patches), region.columns, 1e-3 * tolerance),
                                  tolerance));
        }
    }
    for (std::uint32_t i = 0; i < regions.all.size(); ++i) {
        if (regions.all[i].normal) {
            sewing.Add(flat_face(regions, i, grid_corners, tolerance));
        }
    }
}

/// A closed shell inside another is a cavity.
TopoDS_Shape with_solids(const TopoDS_Shape& sewn) {
    const BRep_Builder builder;
    TopoDS_Compound all;
    TopoDS_Solid solid;
    builder.MakeCompound(all);
    builder.MakeSolid(solid);
    const auto add = [&](TopoDS_Shape shell) {
        shell.Closed(BRep_Tool::IsClosed(shell));
        builder.Add(shell.Closed() ? static_cast<TopoDS_Shape&>(solid) : all, shell);
    };
    for (TopExp_Explorer shell(sewn, TopAbs_SHELL); shell.More(); shell.Next()) {
        add(shell.Current());
    }
    for (TopExp_Explorer face(sewn, TopAbs_FACE, TopAbs_SHELL); face.More(); face.Next()) {
        TopoDS_Shell shell;
        builder.MakeShell(shell);
        builder.Add(shell, face.Current());
        add(shell);
    }
    if (solid.NbChildren() > 0) {
        ShapeFix_Solid mender(solid);
        mender.FixShellMode() = 0;
        mender.Perform();
        builder.Add(all, mender.Shape());
    }
    return all.NbChildren() == 1 ? TopoDS_Iterator(all).Value() : all;
}

}  // namespace

TopoDS_Shape shape_of(const PatchSet& set, std::uint32_t first_face, std::uint32_t end_face) {
    const double size = set.bounds().diagonal();
    const double tolerance = std::max(fit_share * size, Precision::Confusion());
    std::vector<bool> wanted;
    for (const Patch& patch : set.patches()) {
        wanted.push_back(!patch.collapsed && patch.domain.face >= first_face &&
                         patch.domain.face < end_face);
    }
    BRepBuilderAPI_Sewing sewing(std::max(0.1 * meeting_share * size, tolerance));
    for (const brep::Face& face : brep::trimmed_faces(set)) {
        std::fill_n(wanted.begin() + face.first_patch, face.patch_count, false);
    }
    add_regions(set, wanted, tolerance, sewing);
    sewing.Perform();
    return with_solids(sewing.SewedShape());
}

brep::Brep brep_of_patches(const PatchSet& set, std::uint32_t first_face, std::uint32_t end_face) {
    Shape shape = convert(shape_of(set, first_face, end_face),
                          [](const TopoDS_Shape&) { return FaceStyle(); });
    const brep::Built built = build_patches(std::move(shape.body), {});
    if (!built.set || !built.faults.empty() || !shape.losses.empty()) {
        fail(ErrorCode::invalid_input, "the model cannot be put into STEP{}",
             built.faults.empty()
                 ? ""
                 : ": one of its faces fails, since " + built.faults[0].error.message);
    }
    return brep::baked(*built.set);
}

gp_Trsf trsf_of(const glm::dmat4& placement) {
    const glm::dmat4 rows = glm::transpose(placement);
    gp_Trsf trsf;
    trsf.SetValues(rows[0].x, rows[0].y, rows[0].z, rows[0].w, rows[1].x, rows[1].y, rows[1].z,
                   rows[1].w, rows[2].x, rows[2].y, rows[2].z, rows[2].w);
    return trsf;
}

TopoDS_Shape placed_shape(const TopoDS_Shape& shape, const glm::dmat4& placement) {
    return BRepBuilderAPI_Transform(shape, trsf_of(placement), true).Shape();
}

}  // namespace patchloom::cad
