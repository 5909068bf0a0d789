#include <mutex>

#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <Standard_Failure.hxx>

#include "cad/kernel.hpp"
#include "cad/occt/jobs.hpp"
#include "core/failure.hpp"

namespace patchloom::cad {
namespace {

/// Open CASCADE keeps its settings and its printers in globals, so one job runs at a time, in
/// silence.
class Session {
public:
    Session() : lock_(mutex()) { printers_.Append(Message::DefaultMessenger()->ChangePrinters()); }
    Session(const Session&) = delete;
    Session& operator=(const Session&) = delete;
    ~Session() { Message::DefaultMessenger()->ChangePrinters() = printers_; }

private:
    static std::mutex& mutex() {
        static std::mutex one;
        return one;
    }

    std::scoped_lock<std::mutex> lock_;
    Message_SequenceOfPrinters printers_;
};

template <class T, auto Job, class... Arguments>
Result<T> run_job(Arguments... arguments) {
    return guarded<T>([&]() -> Result<T> {
        const Session session;
        try {
            return Job(arguments...);
        } catch (const Standard_Failure& /*failure*/) {
            fail(ErrorCode::invalid_input,
                 "the geometry is too broken, or too degenerate, for Open CASCADE");
        }
    });
}

}  // namespace
}  // namespace patchloom::cad

extern "C" __attribute__((visibility("default"))) const patchloom::cad::Kernel patchloom_cad_kernel{
    PATCHLOOM_VERSION, patchloom::limits::adjust,
    patchloom::cad::run_job<patchloom::Part, patchloom::cad::combine_solids>,
    patchloom::cad::run_job<patchloom::brep::Brep, patchloom::cad::brep_of_patches>};
