#include <glm/gtc/type_ptr.hpp>

#include "c/handles.hpp"

using namespace patchloom;
using namespace patchloom::c;

patchloom_status patchloom_model_read(const char* path, const patchloom_read_options* options,
                                      patchloom_model** made) {
    return make(made, [&](Warnings& warnings) {
        const patchloom_read_options asked = options_in(options);
        const ProgressWatch watch(asked.progress, asked.user);
        return bindings::read_any_model(path_in(path),
                                        {.threads = threads_in(asked.threads),
                                         .progress = watch.progress(),
                                         .subdivide = scheme_in(asked.subdivide, "subdivide")},
                                        asked.partial != 0, warnings);
    });
}

patchloom_status patchloom_model_write(const patchloom_model* model, const char* path) {
    return call([&](Warnings& warnings) {
        bindings::write_any_model(path_in(path), model_in(model), warnings);
    });
}

patchloom_status patchloom_model_placed(const patchloom_model* model, const double matrix[16],
                                        patchloom_model** made) {
    return make(made, [&](Warnings&) {
        return bindings::placed_model(model_in(model), matrix_in(matrix, "matrix"));
    });
}

patchloom_status patchloom_model_assemble(const patchloom_model* const* models, size_t count,
                                          patchloom_model** made) {
    return make(made,
                [&](Warnings&) { return bindings::assembled(models_in(models, count, "models")); });
}

patchloom_status patchloom_model_describe(const patchloom_model* model,
                                          patchloom_model_info* info) {
    return call([&](Warnings&) {
        const Assembly& assembly = model_in(model);
        const auto [min, max] = bounds_of(assembly);
        struct_out({.part_count = assembly.parts.size(),
                    .patch_count = bindings::patch_count(assembly),
                    .min = {min.x, min.y, min.z},
                    .max = {max.x, max.y, max.z},
                    .metres_per_unit = assembly.metres_per_unit},
                   info, "info");
    });
}

patchloom_status patchloom_model_describe_part(const patchloom_model* model, size_t part,
                                               patchloom_part_info* info) {
    return call([&](Warnings&) {
        const std::vector<Part>& parts = model_in(model).parts;
        if (part >= parts.size()) {
            fail(ErrorCode::invalid_argument, "`part` is {}, and the model has {}", part,
                 parts.size());
        }
        const std::vector<Label>& labels = parts[part].labels;
        patchloom_part_info found{.name = ""};
        std::copy_n(glm::value_ptr(parts[part].placement), 16, found.placement);
        if (!labels.empty()) {
            const glm::vec4 colour = labels[0].colour.value_or(glm::vec4(0));
            found.name = labels[0].name.c_str();
            std::copy_n(glm::value_ptr(colour), 4, found.colour);
        }
        struct_out(found, info, "info");
    });
}

void patchloom_model_destroy(patchloom_model* model) {
    delete model;
}
