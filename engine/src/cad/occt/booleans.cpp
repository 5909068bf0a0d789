#include <map>

#include <BRepAdaptor_Surface.hxx>
#include <BRepAlgoAPI_BooleanOperation.hxx>
#include <BRep_Builder.hxx>
#include <NCollection_DataMap.hxx>
#include <ShapeUpgrade_UnifySameDomain.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>

#include "brep/baked.hpp"
#include "brep/build.hpp"
#include "cad/occt/jobs.hpp"
#include "cad/occt/shapes.hpp"
#include "core/failure.hpp"
#include "patch/assembly.hpp"
#include "patch/placing.hpp"
#include "patchloom/mesh/inspect.hpp"

namespace patchloom::cad {
namespace {

/// The kernel's tolerance is 1e-7 whatever the model's size. Outside this range of sizes it is too
/// coarse for the model's details, or finer than the kernel's own approximations can hold.
bool suits_kernel(const Box& box) {
    return box.diagonal() >= 1 && box.diagonal() <= 1e4 && glm::length(box.centre()) <= 1e5;
}

/// To near zero, and about a hundred across. A power of two loses no digits.
glm::dmat4 kernel_frame(const Box& box) {
    if (suits_kernel(box)) {
        return glm::dmat4(1);
    }
    const double scale = std::ldexp(1.0, 7 - std::ilogb(box.diagonal()));
    glm::dmat4 frame{glm::dmat3(scale)};
    frame[3] = {-scale * origin_for(box), 1};
    return frame;
}

class Combiner {
public:
    explicit Combiner(const glm::dmat4& frame) : frame_(frame) {}

    TopTools_ListOfShape solids_of(const Assembly& operand, std::size_t number) {
        TopTools_ListOfShape solids;
        for (Part part : operand.parts) {
            part.placement = frame_ * part.placement;
            const TopoDS_Shape shape = shape_for(part);
            if (TopExp_Explorer(shape, TopAbs_FACE, TopAbs_SOLID).More()) {
                fail(ErrorCode::invalid_input, "operand {} could not be sewn into a solid", number);
            }
            for (TopExp_Explorer solid(shape, TopAbs_SOLID); solid.More(); solid.Next()) {
                solids.Append(solid.Current());
            }
        }
        return solids;
    }

    /// What is no solid is dropped, which regularises it.
    TopTools_ListOfShape apply(BOPAlgo_Operation kind, const TopTools_ListOfShape& first,
                               const TopTools_ListOfShape& second) {
        if (first.IsEmpty() || (second.IsEmpty() && kind != BOPAlgo_COMMON)) {
            return first;
        }
        BRepAlgoAPI_BooleanOperation operation;
        operation.SetOperation(kind);
        operation.SetArguments(first);
        operation.SetTools(second);
        operation.SetRunParallel(true);
        operation.Build();
        if (operation.HasErrors()) {
            fail(ErrorCode::invalid_input,
                 "the operands could not be intersected; faces that nearly touch are the usual "
                 "cause");
        }
        carry_colours(*operation.History());
        const TopoDS_Shape result = simplified(operation.Shape());
        TopTools_ListOfShape solids;
        for (TopExp_Explorer solid(result, TopAbs_SOLID); solid.More(); solid.Next()) {
            solids.Append(solid.Current());
        }
        return solids;
    }

    TopTools_ListOfShape united(TopTools_ListOfShape solids) {
        TopTools_ListOfShape first;
        first.Append(solids.First());
        solids.RemoveFirst();
        return apply(BOPAlgo_FUSE, first, solids);
    }

    [[nodiscard]] FaceStyle style_of(const TopoDS_Shape& face) const {
        const Colour* const found = colours_.Seek(face);
        return {found != nullptr ? *found : std::nullopt};
    }

private:
    TopoDS_Shape shape_for(const Part& part) {
        TopoDS_Compound all;
        BRep_Builder().MakeCompound(all);
        std::size_t trimmed_patches = 0;
        if (part.patches->is_trimmed()) {
            const std::shared_ptr<const PatchSet> set = value_or_fail(flattened({{part}})).patches;
            const brep::Brep body = brep::baked(*set);
            const Topology own = topology_of(body);
            for (std::size_t i = 0; i < own.faces.size(); ++i) {
                colours_.Bind(
                    own.faces[i],
                    part.label_of(set->patches()[body.faces[i].first_patch].domain.face).colour);
                trimmed_patches += body.faces[i].patch_count;
            }
            BRep_Builder().Add(all, own.shape);
        }
        if (trimmed_patches < part.patches->patches().size()) {
            const TopoDS_Shape shape = sewn(part);
            for (TopExp_Explorer found(shape, TopAbs_FACE); found.More(); found.Next()) {
                colours_.Bind(found.Current(), part.label_of(0).colour);
            }
            BRep_Builder().Add(all, shape);
        }
        return all;
    }

    /// Instances are sewn once, unless that would be at a size that does not suit.
    TopoDS_Shape sewn(Part part) {
        if (!even_scale(part.placement) || !suits_kernel(part.patches->bounds())) {
            part = value_or_fail(flattened({{part}}));
        }
        const auto [known, is_new] = shapes_.try_emplace(part.patches);
        if (is_new) {
            known->second = shape_of(*part.patches);
        }
        return placed_shape(known->second, part.placement);
    }

    void carry_colours(const BRepTools_History& history) {
        const decltype(colours_) before = colours_;
        for (decltype(colours_)::Iterator entry(before); entry.More(); entry.Next()) {
            for (const TopoDS_Shape& piece : history.Modified(entry.Key())) {
                colours_.Bind(piece, entry.Value());
            }
        }
    }

    /// Merges faces that lie in one plane. Open CASCADE breaks those that it merges across a seam.
    TopoDS_Shape simplified(const TopoDS_Shape& shape) {
        ShapeUpgrade_UnifySameDomain merger(shape, false, true);
        for (TopExp_Explorer face(shape, TopAbs_FACE); face.More(); face.Next()) {
            const bool is_flat =
                BRepAdaptor_Surface(TopoDS::Face(face.Current())).GetType() == GeomAbs_Plane;
            for (TopExp_Explorer edge(face.Current(), TopAbs_EDGE); !is_flat && edge.More();
                 edge.Next()) {
                merger.KeepShape(edge.Current());
            }
        }
        merger.Build();
        carry_colours(*merger.History());
        return merger.Shape();
    }

    glm::dmat4 frame_;
    std::map<std::shared_ptr<const PatchSet>, TopoDS_Shape> shapes_;
    NCollection_DataMap<TopoDS_Shape, Colour, TopTools_ShapeMapHasher> colours_;
};

}  // namespace

Part combine_solids(Operation operation, std::span<const Assembly> operands) {
    Assembly everything;
    for (const Assembly& operand : operands) {
        everything.parts.insert(everything.parts.end(), operand.parts.begin(), operand.parts.end());
    }
    const glm::dmat4 frame = kernel_frame(bounds_of(everything));
    Combiner combiner(frame);
    TopTools_ListOfShape result = combiner.solids_of(operands[0], 1);
    TopTools_ListOfShape tools;
    if (operation != Operation::unite) {
        result = combiner.united(result);
    }
    for (std::size_t i = 1; i < operands.size(); ++i) {
        TopTools_ListOfShape more = combiner.solids_of(operands[i], i + 1);
        if (operation == Operation::intersect) {
            result = combiner.apply(BOPAlgo_COMMON, result, combiner.united(more));
        } else {
            (operation == Operation::unite ? result : tools).Append(more);
        }
    }
    result = operation == Operation::unite ? combiner.united(result)
                                           : combiner.apply(BOPAlgo_CUT, result, tools);
    if (result.IsEmpty()) {
        return {};
    }
    TopoDS_Compound all;
    BRep_Builder().MakeCompound(all);
    for (const TopoDS_Shape& solid : result) {
        BRep_Builder().Add(all, solid);
    }
    Shape shape = convert(all, [&](const TopoDS_Shape& face) { return combiner.style_of(face); });
    brep::Built built = build_patches(std::move(shape.body), {});
    for (const brep::FaceFault& fault : built.faults) {
        shape.losses.push_back({"face " + fault.entity.text(), fault.error.message});
    }
    if (!built.set || !shape.losses.empty() || value_or_fail(count_edges(*built.set)).open > 0) {
        fail(ErrorCode::invalid_input,
             "the result is not a closed solid{}; faces that nearly touch are the usual cause",
             shape.losses.empty()
                 ? ""
                 : fmt::format(" ({}: {})", shape.losses[0].what, shape.losses[0].why));
    }
    Part back = value_or_fail(
        flattened({{{std::make_shared<PatchSet>(*std::move(built.set)), glm::inverse(frame)}}}));
    back.labels.clear();
    for (std::uint32_t face = 0; face < built.kept.size(); ++face) {
        if (const Colour& colour = shape.styles[built.kept[face]].own;
            face == 0 || colour != back.labels.back().colour) {
            back.labels.push_back({face, "", colour});
        }
    }
    return back;
}

}  // namespace patchloom::cad
