#include "patchloom/model/trimmed.hpp"

#include <algorithm>

#include "core/failure.hpp"
#include "core/parallel.hpp"
#include "core/size_checks.hpp"
#include "model/nurbs_pieces.hpp"
#include "model/trim/domain_loops.hpp"
#include "model/trim/edges.hpp"
#include "model/trim/face_fault.hpp"
#include "model/trim/loops.hpp"
#include "model/trim/sewing.hpp"
#include "patch/assembly.hpp"
#include "patchloom/core/limits.hpp"
#include "patchloom/patch/parts.hpp"
#include "spline/extent.hpp"
#include "spline/fitter.hpp"

namespace patchloom {
namespace trimming {
namespace {

constexpr double default_sewing_share = 1e-4;

class FaceJoiner {
public:
    FaceJoiner(std::span<const TrimmedFace> faces, const Topology& topology,
               std::vector<FaceFault>& faults)
        : faces_(faces),
          faults_(faults),
          sheets_(faces.size()),
          troubles_(faces.size()),
          uses_(faces.size()) {
        check_points(topology.vertices, "a vertex");
        trims_.vertices = topology.vertices;
        for (const Topology::Edge& edge : topology.edges) {
            if (std::max(edge.vertices[0], edge.vertices[1]) >= topology.vertices.size()) {
                fail(ErrorCode::invalid_argument, "an edge names a vertex that the topology lacks");
            }
            trims_.edges.push_back({edge.curve, edge.vertices});
        }
        trims_.faces.resize(faces.size());
    }

    std::optional<PatchSet> join(const JoinOptions& options) {
        for_each_face([&](std::size_t i) { sheets_[i] = sheet_of(faces_[i]); });
        if (!faults_.empty()) {
            return std::nullopt;
        }
        Extent extent;
        for (const std::shared_ptr<const PatchSet>& sheet : sheets_) {
            extent.add(sheet->bounds().min);
            extent.add(sheet->bounds().max);
            surfaces_.emplace_back(*sheet, 0, static_cast<std::uint32_t>(sheet->patches().size()));
        }
        const double tiny = limits::min_tolerance * extent.size();
        collapse_short_edges(trims_, tiny);
        find_uses(std::max(options.distance.value_or(default_sewing_share * extent.size()), tiny),
                  fit_share * extent.size());
        describe_edges(trims_, uses_);
        for_each_face([&](std::size_t i) {
            trims_.faces[i].loops = loops_of(std::move(uses_[i]), surfaces_[i], trims_);
        });
        if (!faults_.empty()) {
            return std::nullopt;
        }
        if (options.unify_orientation) {
            const std::vector<bool> turns = faces_to_turn(trims_, surfaces_);
            for_each_face([&](std::size_t i) {
                sheets_[i] = turns[i] ? sheet_of(faces_[i], true) : sheets_[i];
            });
        }
        return one_set();
    }

private:
    /// In parallel. Failures are gathered, and later steps pass those faces over.
    void for_each_face(const std::function<void(std::size_t)>& work) {
        const std::vector<std::optional<Error>> before = troubles_;
        parallel_for(faces_.size(), 8, 0, [&](std::size_t first, std::size_t last) {
            for (std::size_t i = first; i < last; ++i) {
                try {
                    if (!troubles_[i]) {
                        work(i);
                    }
                } catch (const Failure& failure) {
                    troubles_[i] = failure.error;
                }
            }
        });
        for (std::size_t i = 0; i < faces_.size(); ++i) {
            if (troubles_[i] && !before[i]) {
                faults_.push_back({i, *troubles_[i]});
            }
        }
    }

    static std::shared_ptr<const PatchSet> sheet_of(const TrimmedFace& face, bool turned = false) {
        NurbsPieces pieces;
        pieces.add(cropped(face));
        check_points(face.surface.points, "the surface");
        std::vector<BezierPatch> patches = pieces.patches();
        Extent extent;
        for (BezierPatch& patch : patches) {
            std::ranges::for_each(patch.points,
                                  [&](const glm::dvec3& point) { extent.add(point); });
            if (face.reversed != turned) {
                turn_over(patch);
            }
        }
        if (extent.size() < limits::min_model_size) {
            fail(ErrorCode::invalid_input, "its surface is a point");
        }
        const double reach = meeting_share * extent.size();
        return std::make_shared<PatchSet>(
            welded(assemble(patches, {extent.min, extent.max}, reach), reach));
    }

    void find_uses(double reach, double fit_tolerance) {
        std::vector<std::vector<FreeTrim>> loose(faces_.size());
        for_each_face([&](std::size_t i) {
            std::vector<Curve> curves;
            for (const Trim& trim : faces_[i].trims) {
                if (!trim.edge) {
                    curves.push_back(trim.uv);
                } else if (*trim.edge < trims_.edges.size()) {
                    uses_[i].push_back({*trim.edge, std::make_shared<Curve>(trim.uv)});
                } else {
                    fail(ErrorCode::invalid_argument,
                         "a trim names an edge that the topology lacks");
                }
            }
            const bool keeps_boundary = faces_[i].keeps_boundary || faces_[i].trims.empty();
            if (uses_[i].empty() || keeps_boundary) {
                curves = closed_in_domain(surfaces_[i], std::move(curves), keeps_boundary, reach);
            }
            for (Curve& curve : curves) {
                loose[i].push_back(free_trim(static_cast<std::uint32_t>(i), surfaces_[i],
                                             std::move(curve), fit_tolerance));
            }
        });
        std::vector<FreeTrim> all;
        for (std::vector<FreeTrim>& of_face : loose) {
            std::ranges::move(of_face, std::back_inserter(all));
        }
        sew(all, reach, trims_, uses_);
    }

    PatchSet one_set() {
        Assembly all;
        std::uint32_t first_patch = 0;
        for (std::size_t i = 0; i < sheets_.size(); ++i) {
            all.parts.push_back({sheets_[i]});
            trims_.faces[i].first_patch = first_patch;
            first_patch += trims_.faces[i].patch_count =
                static_cast<std::uint32_t>(sheets_[i]->patches().size());
        }
        PatchSet set = *value_or_fail(flattened(all)).patches;
        detail::PatchSetAccess::data(set).trims = std::make_shared<Trims>(std::move(trims_));
        return set;
    }

    std::span<const TrimmedFace> faces_;
    std::vector<FaceFault>& faults_;
    std::vector<std::shared_ptr<const PatchSet>> sheets_;
    std::vector<std::optional<Error>> troubles_;
    std::vector<FaceSurface> surfaces_;
    std::vector<TrimLoop> uses_;
    Trims trims_;
};

}  // namespace

std::optional<PatchSet> join_faces(std::span<const TrimmedFace> faces, const JoinOptions& options,
                                   const Topology& topology, std::vector<FaceFault>& faults) {
    if (faces.empty()) {
        fail(ErrorCode::invalid_input, "there are no faces");
    }
    if (options.distance && !(*options.distance >= 0 && std::isfinite(*options.distance))) {
        fail(ErrorCode::invalid_argument, "the distance to join within must be 0 or more");
    }
    std::uint64_t patches = 0;
    for (const TrimmedFace& face : faces) {
        check_model_size(patches += face.surface.points.size() / 16, 0);
    }
    return FaceJoiner(faces, topology, faults).join(options);
}

}  // namespace trimming

Result<PatchSet> trimmed_patches(std::span<const TrimmedFace> faces, const JoinOptions& options,
                                 const Topology& topology) {
    return guarded<PatchSet>([&] {
        std::vector<trimming::FaceFault> faults;
        std::optional<PatchSet> set = trimming::join_faces(faces, options, topology, faults);
        if (!set) {
            fail(faults[0].error.code, "face {}: {}", faults[0].face + 1, faults[0].error.message);
        }
        return *std::move(set);
    });
}

}  // namespace patchloom
