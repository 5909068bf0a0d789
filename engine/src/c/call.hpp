// The border between C and the library: nothing is thrown across it, and nothing is trusted.
#pragma once

#include <cstring>
#include <filesystem>
#include <functional>
#include <span>

#include <glm/mat4x4.hpp>

#include "bindings/models.hpp"
#include "patchloom/c/patchloom.h"

namespace patchloom::c {

using bindings::Warnings;

/// Keeps the exception that is being handled as this thread's last error.
patchloom_status note_exception() noexcept;
patchloom_status note_success(Warnings warnings) noexcept;

template <class Work>
patchloom_status call(const Work& work) noexcept {
    try {
        Warnings warnings;
        work(warnings);
        return note_success(std::move(warnings));
    } catch (...) {
        return note_exception();
    }
}

template <class T>
T* not_null(T* pointer, std::string_view name) {
    if (pointer == nullptr) {
        fail(ErrorCode::invalid_argument, "`{}` is null", name);
    }
    return pointer;
}

/// A call that makes a handle from what `work` returns.
template <class Handle, class Work>
patchloom_status make(Handle** made, const Work& work) {
    return call([&](Warnings& warnings) {
        *not_null(made, "made") = nullptr;
        *made = new Handle(work(warnings));
    });
}

/// Fails unless the size is one that some release could have given this struct.
void check_struct_size(std::size_t given, std::size_t first_size, std::string_view name);

/// Fails if a caller built against a later release has set a member that this one does not know.
void check_unknown_members(const void* given, std::size_t known_size, std::string_view name);

/// No struct has grown yet. When one does, `first_size` is the offset of its first new member.
template <class Struct>
Struct struct_in(const Struct* given, std::string_view name,
                 std::size_t first_size = sizeof(Struct)) {
    check_struct_size(not_null(given, name)->struct_size, first_size, name);
    check_unknown_members(given, sizeof(Struct), name);
    Struct own{};
    std::memcpy(&own, given, std::min(given->struct_size, sizeof own));
    return own;
}

template <class Struct>
Struct options_in(const Struct* given) {
    return given != nullptr ? struct_in(given, "options") : Struct{};
}

/// Fills as much as the caller has room for. Members that this release does not know become 0.
template <class Struct>
void struct_out(Struct value, Struct* target, std::string_view name,
                std::size_t first_size = sizeof(Struct)) {
    value.struct_size = not_null(target, name)->struct_size;
    check_struct_size(value.struct_size, first_size, name);
    std::memset(target, 0, value.struct_size);
    std::memcpy(target, &value, std::min(value.struct_size, sizeof value));
}

/// Refuses a count past the limit on control points, before anything is read.
void check_count(std::size_t count, std::string_view name);

template <class T>
std::span<const T> array_in(const T* items, std::size_t count, std::string_view name) {
    check_count(count, name);
    return {count > 0 ? not_null(items, name) : nullptr, count};
}

/// Each of these fails unless all its numbers are finite.
double number_in(double value, std::string_view name);
std::vector<double> numbers_in(const double* values, std::size_t count, std::string_view name);
std::vector<glm::dvec3> points_in(const double* points, std::size_t count, std::string_view name);
glm::dvec3 point_in(const double* point, std::string_view name);
glm::dmat4 matrix_in(const double* matrix, std::string_view name);

/// Nothing, if it is zero.
std::optional<glm::dvec3> direction_in(const double* vector, std::string_view name);

/// None, if they are null.
std::vector<double> weights_in(const double* weights, std::size_t count);

std::filesystem::path path_in(const char* path);
unsigned threads_in(std::size_t threads);
void check_flags(std::uint32_t flags, std::uint32_t known, std::string_view name);

/// For an enumeration that C numbers in the same order.
template <class Enum>
Enum choice_in(std::int32_t value, Enum last, std::string_view name) {
    if (value < 0 || value > static_cast<std::int32_t>(last)) {
        fail(ErrorCode::invalid_argument, "`{}` is {}, which is none of its choices", name, value);
    }
    return static_cast<Enum>(value);
}

/// Nothing, for PATCHLOOM_SCHEME_DEFAULT.
std::optional<SubdivisionScheme> scheme_in(std::int32_t scheme, std::string_view name);

/// While it lives, the caller's function hears of progress, and may cancel the call.
class ProgressWatch {
public:
    ProgressWatch(patchloom_progress report, void* user);

    [[nodiscard]] const Progress& progress() const { return progress_; }

private:
    std::atomic<bool> is_cancelled_ = false;
    CancellationScope scope_{&is_cancelled_};
    Progress progress_;
};

}  // namespace patchloom::c
