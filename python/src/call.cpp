#include "call.hpp"

#include <csignal>

#include "support/must.hpp"

namespace patchloom::python {
namespace {

unsigned long main_thread = 0;
std::atomic<bool> is_interrupted = false;

#ifdef _WIN32
using SignalAction = void (*)(int);
SignalAction outer_action;

void on_interrupt(int number) {
    is_interrupted = true;
    outer_action(number);
}

bool intercept_interrupts() {
    outer_action = PyOS_getsig(SIGINT);
    return outer_action != SIG_IGN && outer_action != SIG_DFL &&
           std::signal(SIGINT, on_interrupt) != SIG_ERR;
}

void restore_interrupts() {
    std::signal(SIGINT, outer_action);
}
#else
using SignalAction = struct sigaction;
SignalAction outer_action;

void on_interrupt(int number, siginfo_t* info, void* context) {
    is_interrupted = true;
    if ((outer_action.sa_flags & SA_SIGINFO) != 0) {
        outer_action.sa_sigaction(number, info, context);
    } else {
        outer_action.sa_handler(number);
    }
}

bool intercept_interrupts() {
    if (sigaction(SIGINT, nullptr, &outer_action) != 0 || outer_action.sa_handler == SIG_IGN ||
        outer_action.sa_handler == SIG_DFL) {
        return false;
    }
    SignalAction own = outer_action;
    own.sa_sigaction = on_interrupt;
    own.sa_flags |= SA_SIGINFO;
    return sigaction(SIGINT, &own, nullptr) == 0;
}

void restore_interrupts() {
    sigaction(SIGINT, &outer_action, nullptr);
}
#endif

nb::object from_errors(const char* name) {
    return nb::module_::import_("patchloom.errors").attr(name);
}

void set_python_error(const Error& error) {
    const nb::object raised =
        from_errors("from_engine")(error.code, text_out(error.message),
                                   nb::bytes(error.file.data(), error.file.size()), error.line);
    PyErr_SetObject(raised.type().ptr(), raised.ptr());
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
    try {
        std::rethrow_exception(thrown);
    } catch (const Failure& failure) {
        set_python_error(failure.error);
    } catch (const demo::Stopped& stopped) {
        set_python_error(stopped.error);
    }
}

}  // namespace

InterruptWatch::InterruptWatch() {
    if (PyThread_get_thread_ident() == main_thread) {
        is_interrupted = false;
        flag_ = intercept_interrupts() ? &is_interrupted : nullptr;
    }
}

InterruptWatch::~InterruptWatch() {
    if (flag_ != nullptr) {
        restore_interrupts();
    }
}

void handle_signals() {
    if (PyErr_CheckSignals() != 0) {
        throw nb::python_error();
    }
}

void issue_warnings(const Warnings& warnings) {
    constexpr int users_frame = 2;  // The first is the package's own function.
    for (const std::string& warning : warnings.list) {
        nb::module_::import_("warnings")
            .attr("warn")(text_out(warning), from_errors("PatchloomWarning"), users_frame);
    }
}

nb::str text_out(std::string_view text) {
    PyObject* decoded =
        PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "replace");
    if (decoded == nullptr) {
        throw nb::python_error();
    }
    return nb::steal<nb::str>(decoded);
}

void prepare_calls() {
    main_thread = nb::cast<unsigned long>(
        nb::module_::import_("threading").attr("main_thread")().attr("ident"));
    nb::register_exception_translator(translate);
}

}  // namespace patchloom::python
