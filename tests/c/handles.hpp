#pragma once

#include <string>
#include <utility>

#include <doctest/doctest.h>

#include "patchloom/c/patchloom.h"

namespace patchloom::test {

inline void succeeds(patchloom_status status) {
    INFO(std::string(patchloom_last_error()->message));
    REQUIRE(status == PATCHLOOM_OK);
}

inline void refused(patchloom_status status, patchloom_status wanted, const std::string& words) {
    const std::string message = patchloom_last_error()->message;
    INFO(message);
    CHECK(status == wanted);
    CHECK(patchloom_last_error()->status == wanted);
    CHECK(message.find(words) != std::string::npos);
}

/// Passes for the handle itself, and with & for the place to make one in.
template <class Handle, void (*Destroy)(Handle*)>
class Owned {
public:
    Owned() = default;
    Owned(const Owned&) = delete;
    Owned& operator=(const Owned&) = delete;
    ~Owned() { Destroy(handle_); }

    operator Handle*() const { return handle_; }
    Handle** operator&() {
        Destroy(std::exchange(handle_, nullptr));
        return &handle_;
    }

private:
    Handle* handle_ = nullptr;
};

using CModel = Owned<patchloom_model, patchloom_model_destroy>;
using CMesh = Owned<patchloom_mesh, patchloom_mesh_destroy>;
using CCurve = Owned<patchloom_curve, patchloom_curve_destroy>;
using CSections = Owned<patchloom_sections, patchloom_sections_destroy>;

inline constexpr double at_zero[] = {0, 0, 0};
inline constexpr double along_z[] = {0, 0, 1};

}  // namespace patchloom::test
