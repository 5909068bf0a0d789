// What the opaque handles hold.
#pragma once

#include "c/call.hpp"
#include "patchloom/model/loft.hpp"

struct patchloom_model {
    explicit patchloom_model(patchloom::Assembly made) : assembly(std::move(made)) {}
    explicit patchloom_model(patchloom::PatchSet made)
        : assembly(patchloom::bindings::model_of(std::move(made))) {}

    patchloom::Assembly assembly;
};

struct patchloom_curve {
    explicit patchloom_curve(patchloom::Curve made) : curve(std::move(made)) {}

    patchloom::Curve curve;
};

struct patchloom_sections {
    explicit patchloom_sections(std::vector<patchloom::Section> made) : list(std::move(made)) {}

    std::vector<patchloom::Section> list;
};

struct patchloom_mesh : patchloom::bindings::MeshedModel {
    using MeshedModel::MeshedModel;
};

namespace patchloom::c {

inline const Assembly& model_in(const patchloom_model* model) {
    return not_null(model, "model")->assembly;
}

inline std::vector<Assembly> models_in(const patchloom_model* const* models, std::size_t count,
                                       std::string_view name) {
    std::vector<Assembly> all;
    for (const patchloom_model* model : array_in(models, count, name)) {
        all.push_back(model_in(model));
    }
    return all;
}

}  // namespace patchloom::c
