#include "patchloom/model/nurbs.hpp"

#include "core/failure.hpp"
#include "core/size_checks.hpp"
#include "patch/assembly.hpp"
#include "patch/deformable_builder.hpp"
#include "patch/nurbs_pieces.hpp"
#include "spline/extent.hpp"

namespace patchloom {
namespace {

/// A failure names the surface.
template <class Work>
void for_each_surface(std::span<const NurbsSurface> surfaces, const Work& work) {
    for (std::size_t i = 0; i < surfaces.size(); ++i) {
        try {
            work(surfaces[i]);
        } catch (const Failure& failure) {
            fail(failure.error.code, "surface {}: {}", i + 1, failure.error.message);
        }
    }
}

/// Of the control points that shape the range that is kept.
void add_hull(const NurbsSurface& surface, const KnotAxis& u, const KnotAxis& v, Extent& hull) {
    for (std::size_t j = v.spans.front().first_point; j <= v.spans.back().last_knot; ++j) {
        for (std::size_t i = u.spans.front().first_point; i <= u.spans.back().last_knot; ++i) {
            const glm::dvec3& point =
                surface.points[j % v.point_count * u.point_count + i % u.point_count];
            check_points({&point, 1}, "the surface");
            hull.add(point);
        }
    }
}

TensorAxis tensor_axis_of(const KnotAxis& knots) {
    TensorAxis axis{static_cast<std::uint32_t>(knots.degree), knots.point_count};
    for (const KnotSpan& span : knots.spans) {
        axis.spans.push_back({span.first_point, bezier_extraction(knots.knots, knots.degree, span),
                              span.from, span.to});
    }
    return axis;
}

}  // namespace

Result<PatchSet> nurbs_patches(std::span<const NurbsSurface> surfaces, const JoinOptions& options) {
    return guarded<PatchSet>([&] {
        PatchStream stream;
        Extent hull;
        std::vector<std::array<KnotAxis, 2>> axes;
        for_each_surface(surfaces, [&](const NurbsSurface& surface) {
            const auto& [u, v] = axes.emplace_back(checked_axes(surface));
            stream.patch_count += u.spans.size() * v.spans.size();
            stream.point_count += u.spans.size() * v.spans.size() * (u.degree + 1) * (v.degree + 1);
            check_model_size(stream.patch_count, stream.point_count);
            add_hull(surface, u, v, hull);
        });
        stream.hull = {hull.min, hull.max};
        stream.make = [&](const PatchSink& sink) {
            for (std::uint32_t face = 0; face < surfaces.size(); ++face) {
                extract_patches(surfaces[face], axes[face], axes[face][0].spans,
                                axes[face][1].spans, face, std::ref(sink));
            }
        };
        return set_of_stream(stream, options);
    });
}

Result<Deformable> deformable_nurbs(std::span<const NurbsSurface> surfaces,
                                    const DeformOptions& options) {
    return guarded<Deformable>([&] {
        ListedPoints listed;
        for_each_surface(surfaces, [&](const NurbsSurface& surface) {
            checked_axes(surface);
            listed.add(surface.points, surface.weights);
        });
        DeformableBuilder builder(listed, options);
        std::size_t first = 0;
        std::uint32_t face = 0;
        for_each_surface(surfaces, [&](const NurbsSurface& surface) {
            const std::array<KnotAxis, 2> axes = checked_axes(surface);
            builder.add_tensor_product(first, tensor_axis_of(axes[0]), tensor_axis_of(axes[1]),
                                       face++);
            first += surface.points.size();
        });
        return std::move(builder).join();
    });
}

}  // namespace patchloom
