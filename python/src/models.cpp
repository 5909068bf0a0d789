#include <glm/gtc/type_ptr.hpp>

#include "module.hpp"

namespace patchloom::python {
namespace {

using Rgba = std::array<float, 4>;
using PartFacts = std::tuple<nb::str, std::optional<Rgba>, ArrayOut<double>, Assembly>;

/// Its name, its first face's colour, its placement by columns, and itself as a model.
PartFacts part_of(const Assembly& model, std::size_t index) {
    const Part& part = model.parts.at(index);
    const Label label = part.label_of(0);
    std::optional<Rgba> colour;
    if (label.colour) {
        colour = {label.colour->r, label.colour->g, label.colour->b, label.colour->a};
    }
    const glm::dmat4& m = part.placement;
    return {text_out(label.name), colour, array_of(std::vector{m[0], m[1], m[2], m[3]}),
            Assembly{{part}, model.metres_per_unit}};
}

void bind_model_class(nb::module_& module) {
    nb::class_<Assembly>(module, "Model")
        .def_ro("metres_per_unit", &Assembly::metres_per_unit)
        .def("lost_faces",
             [](const Assembly& model) {
                 std::vector<nb::str> faces;
                 std::ranges::transform(model.lost_faces, std::back_inserter(faces), text_out);
                 return faces;
             })
        .def("part_count", [](const Assembly& model) { return model.parts.size(); })
        .def("part", part_of)
        .def("patch_count", bindings::patch_count)
        .def("bounds",
             [](const Assembly& model) {
                 const Box box = bounds_of(model);
                 return array_of(std::vector{box.min, box.max});
             })
        .def("placed",
             [](const Assembly& model, const ArrayIn<double, 4, 4>& rows) {
                 return call([&](Warnings&) {
                     return bindings::placed_model(model,
                                                   glm::transpose(glm::make_mat4(rows.data())));
                 });
             })
        .def("write",
             [](const Assembly& model, const std::filesystem::path& path) {
                 call([&](Warnings& warnings) {
                     bindings::write_any_model(path, model, warnings);
                     return Done{};
                 });
             })
        .def("pickled", [](const Assembly& model) { return pickle_of(model); });
}

}  // namespace

void bind_models(nb::module_& module) {
    bind_choice<SubdivisionScheme>(module, "Scheme", std::array{"catmull_clark", "loop"});
    bind_choice<cad::Operation>(module, "Operation", std::array{"unite", "intersect", "subtract"});
    bind_choice<cad::WallSide>(module, "WallSide", std::array{"inward", "outward", "both"});
    bind_model_class(module);
    module.def("unpickled_model",
               [](const nb::bytes& bytes) { return unpickle(bytes, bindings::unpickled_model); });
    module.def(
        "read",
        [](const std::filesystem::path& path, std::optional<SubdivisionScheme> scheme, bool partial,
           unsigned threads) {
            return call([&](Warnings& warnings) {
                return bindings::read_any_model(path, {.threads = threads, .subdivide = scheme},
                                                partial, warnings);
            });
        },
        nb::arg("path"), nb::arg("scheme").none(), nb::arg("partial"), nb::arg("threads"));
    module.def("assemble", [](const std::vector<Assembly>& models) {
        return call([&](Warnings&) { return bindings::assembled(models); });
    });
    module.def("combine", [](cad::Operation operation, const std::vector<Assembly>& operands) {
        return call(
            [&](Warnings& warnings) { return bindings::combined(operation, operands, warnings); });
    });
    module.def("thicken", [](const Assembly& model, double thickness, cad::WallSide side,
                             const PointsIn& open) {
        return call([&](Warnings& warnings) {
            return bindings::thickened(model, {thickness, side, copy_of(points_in(open))},
                                       warnings);
        });
    });
}

}  // namespace patchloom::python
