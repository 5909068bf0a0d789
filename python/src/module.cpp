// patchloom._core. The package's own Python checks the arguments, and is what users call.
#include "module.hpp"

#include "patchloom/core/version.hpp"

NB_MODULE(_core, module) {
    using namespace patchloom;
    using namespace patchloom::python;
    prepare_calls();
    module.def("version", [] { return std::string(version()); });
    module.attr("max_threads") = bindings::max_threads;
    nb::enum_<ErrorCode>(module, "ErrorCode")
        .value("invalid_input", ErrorCode::invalid_input)
        .value("invalid_argument", ErrorCode::invalid_argument)
        .value("limit_exceeded", ErrorCode::limit_exceeded)
        .value("io_failure", ErrorCode::io_failure)
        .value("out_of_memory", ErrorCode::out_of_memory)
        .value("no_device", ErrorCode::no_device)
        .value("device_failure", ErrorCode::device_failure)
        .value("device_lost", ErrorCode::device_lost)
        .value("unsupported", ErrorCode::unsupported)
        .value("cancelled", ErrorCode::cancelled);
    bind_models(module);
    bind_builders(module);
    bind_meshes(module);
}
