// Meshes, and pictures.
#include <nanobind/stl/unique_ptr.h>

#include "module.hpp"
#include "patchloom/io/write.hpp"
#include "patchloom/mesh/inspect.hpp"
#include "render/parts.hpp"
#include "render/render.hpp"

namespace patchloom::python {
namespace {

using bindings::MeshedModel;
using Arrays =
    std::tuple<ArrayOut<float>, ArrayOut<float>, ArrayOut<float>, ArrayOut<std::uint32_t>, Triple>;

/// Positions, normals, (u,v), triangles and origin.
Arrays arrays_of(const MeshedModel& mesh, bool welded) {
    const Mesh& flat =
        *call([&](Warnings&) { return &mesh.flat(welded ? Seams::welded : Seams::split); });
    const nb::object owner = nb::find(mesh);
    return {view_of(flat.positions, owner), view_of(flat.normals, owner), view_of(flat.uvs, owner),
            view_of(flat.triangles, owner), point_out(flat.origin)};
}

/// Whether it is closed, its area and its volume. Each part is measured alone, since parts may
/// touch.
std::tuple<bool, double, double> measures_of(const MeshedModel& mesh) {
    return call([&](Warnings& warnings) {
        const PartMeshes& parts = mesh.parts();
        std::map<const Mesh*, MeshReport> reports;
        bool is_closed = true;
        double area = 0;
        double volume = 0;
        for (std::size_t i = 0; i < parts.meshes.size(); ++i) {
            const auto [known, is_new] = reports.try_emplace(parts.meshes[i].get());
            if (is_new) {
                known->second = warnings.take(inspect(*parts.meshes[i]));
            }
            const double scale = glm::length(parts.assembly.parts[i].placement[0]);
            is_closed = is_closed && known->second.closed();
            area += known->second.area * scale * scale;
            volume += known->second.volume * scale * scale * scale;
        }
        return std::tuple(is_closed, area, volume);
    });
}

std::unique_ptr<MeshedModel> tessellated(const Assembly& model, double tolerance, double angle,
                                         std::uint32_t level, bool uvs, bool on_gpu, bool partial,
                                         unsigned threads) {
    return call([&](Warnings& warnings) {
        Mesher mesher;
        if (on_gpu) {
            mesher = [gpu = std::make_shared<demo::Gpu>(warnings.take(gpu::Device::create()))](
                         const PatchSet& set, const TessellationOptions& options) {
                return gpu::tessellate(gpu->device, gpu->tessellator, set, options);
            };
        }
        return std::make_unique<MeshedModel>(
            bindings::meshed(model, {level, tolerance, angle, uvs, threads}, partial, warnings,
                             mesher),
            threads);
    });
}

demo::Picture rendered(const Assembly& given,
                       const std::tuple<double, double, std::uint32_t>& fineness,
                       std::pair<std::uint32_t, std::uint32_t> size, demo::Mode mode,
                       bool wireframe, demo::UpAxis up, double azimuth, double elevation) {
    return call([&](Warnings& warnings) {
        const auto& [tolerance, angle, level] = fineness;
        const demo::RenderOptions options{
            {size.first, size.second}, {up, azimuth, elevation}, {mode, wireframe}};
        const Assembly model = demo::without_texture(given);
        demo::Gpu gpu(warnings.take(gpu::Device::create()), 1);
        demo::FixedScene scene(demo::Vulkan(gpu.cache.context()), gpu.tessellator, model,
                               {level, tolerance, angle, demo::needs_labels(model, options.look)});
        warnings.list.assign(scene.warnings().begin(), scene.warnings().end());
        return demo::render(gpu, scene, options);
    });
}

void bind_pictures(nb::module_& module) {
    bind_choice<demo::Mode>(module, "Mode", demo::mode_names);
    bind_choice<demo::UpAxis>(module, "UpAxis", std::array{"x", "y", "z"});
    module.attr("max_picture_size") = demo::max_picture_size;
    nb::class_<demo::Picture>(module, "Picture")
        .def(
            "pixels",
            [](const demo::Picture& picture) { return view_of(picture.pixels, nb::find(picture)); })
        .def("png",
             [](const demo::Picture& picture) {
                 const std::vector<std::byte> png =
                     call([&](Warnings& warnings) { return warnings.take(demo::png_of(picture)); });
                 return nb::bytes(png.data(), png.size());
             })
        .def("write", [](const demo::Picture& picture, const std::filesystem::path& path) {
            call([&](Warnings& warnings) { return warnings.take(demo::write_png(path, picture)); });
        });
    module.def("render", rendered);
}

}  // namespace

void bind_meshes(nb::module_& module) {
    nb::class_<MeshedModel>(module, "Mesh")
        .def("arrays", arrays_of)
        .def("measures", measures_of)
        .def("model", [](const MeshedModel& mesh) { return mesh.parts().assembly; })
        .def("triangle_count",
             [](const MeshedModel& mesh) { return mesh.parts().triangle_count(); })
        .def("fineness",
             [](const MeshedModel& mesh) {
                 const Fineness& fineness = mesh.parts().fineness;
                 return std::tuple(fineness.tolerance, fineness.angle, fineness.level);
             })
        .def("write",
             [](const MeshedModel& mesh, const std::filesystem::path& path) {
                 call([&](Warnings& warnings) {
                     return warnings.take(write_parts(path, mesh.parts()));
                 });
             })
        .def("pickled", [](const MeshedModel& mesh) { return pickle_of(mesh.parts()); });
    module.def("unpickled_mesh", [](const nb::bytes& bytes) {
        return std::make_unique<MeshedModel>(unpickle(bytes, bindings::unpickled_meshes));
    });
    module.def("tessellate", tessellated);
    bind_pictures(module);
}

}  // namespace patchloom::python
