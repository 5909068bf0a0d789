#include "c/call.hpp"

#include <algorithm>
#include <cmath>

#include <glm/gtc/type_ptr.hpp>

#include "core/paths.hpp"
#include "patchloom/core/limits.hpp"
#include "patchloom/core/version.hpp"

namespace patchloom::c {
namespace {

struct LastCall {
    Error error{};
    Warnings warnings{};
    patchloom_error shown{PATCHLOOM_OK, "", "", 0};
};

thread_local LastCall last_call;

static_assert(static_cast<int>(ErrorCode::invalid_input) + 1 == PATCHLOOM_INVALID_INPUT &&
              static_cast<int>(ErrorCode::cancelled) + 1 == PATCHLOOM_CANCELLED);

patchloom_error shown(patchloom_status status, Error error) {
    last_call.error = std::move(error);
    return {status, last_call.error.message.c_str(), last_call.error.file.c_str(),
            last_call.error.line};
}

patchloom_error current_error() {
    try {
        throw;
    } catch (const Failure& failure) {
        return shown(static_cast<patchloom_status>(failure.error.code) + 1, failure.error);
    } catch (const Cancelled& cancelled) {
        return shown(PATCHLOOM_CANCELLED, {.message = cancelled.what()});
    } catch (const std::bad_alloc&) {
        throw;
    } catch (const std::exception& other) {
        return shown(PATCHLOOM_INTERNAL_ERROR, {.message = other.what()});
    }
}

}  // namespace

patchloom_status note_exception() noexcept {
    last_call.warnings.list.clear();
    try {
        last_call.shown = current_error();
    } catch (const std::bad_alloc&) {
        last_call.shown = {PATCHLOOM_OUT_OF_MEMORY, "out of memory", "", 0};
    } catch (...) {
        last_call.shown = {PATCHLOOM_INTERNAL_ERROR, "a callback threw an exception", "", 0};
    }
    return last_call.shown.status;
}

patchloom_status note_success(Warnings warnings) noexcept {
    last_call.warnings = std::move(warnings);
    last_call.shown = {PATCHLOOM_OK, "", "", 0};
    return PATCHLOOM_OK;
}

void check_struct_size(std::size_t given, std::size_t first_size, std::string_view name) {
    // Far more than any struct will need, and small enough to catch most that were never set.
    constexpr std::size_t largest = 4096;
    if (given < first_size || given > largest) {
        fail(ErrorCode::invalid_argument, "the struct_size of `{}` is {}; set it to its sizeof",
             name, given);
    }
}

void check_unknown_members(const void* given, std::size_t known_size, std::string_view name) {
    const std::span bytes(static_cast<const std::byte*>(given),
                          *static_cast<const std::size_t*>(given));
    if (std::ranges::any_of(bytes.subspan(std::min(known_size, bytes.size())),
                            [](std::byte byte) { return byte != std::byte{0}; })) {
        fail(ErrorCode::unsupported, "`{}` sets a member that Patchloom {} does not have", name,
             version());
    }
}

void check_count(std::size_t count, std::string_view name) {
    const std::uint64_t limit = limits::current(limits::Kind::control_points);
    if (count > limit) {
        fail(ErrorCode::limit_exceeded, "`{}` has {} items; the limit is {}", name, count, limit);
    }
}

double number_in(double value, std::string_view name) {
    if (!std::isfinite(value)) {
        fail(ErrorCode::invalid_argument, "`{}` has a number that is not finite", name);
    }
    return value;
}

std::vector<double> numbers_in(const double* values, std::size_t count, std::string_view name) {
    const std::span given = array_in(values, count, name);
    std::ranges::for_each(given, [&](double value) { number_in(value, name); });
    return {given.begin(), given.end()};
}

glm::dvec3 point_in(const double* point, std::string_view name) {
    not_null(point, name);
    return {number_in(point[0], name), number_in(point[1], name), number_in(point[2], name)};
}

std::vector<glm::dvec3> points_in(const double* points, std::size_t count, std::string_view name) {
    std::vector<glm::dvec3> own(array_in(points, count, name).size());
    for (std::size_t i = 0; i < count; ++i) {
        own[i] = point_in(points + 3 * i, name);
    }
    return own;
}

glm::dmat4 matrix_in(const double* matrix, std::string_view name) {
    return glm::make_mat4(numbers_in(matrix, 16, name).data());
}

std::optional<glm::dvec3> direction_in(const double* vector, std::string_view name) {
    const glm::dvec3 given = point_in(vector, name);
    return given != glm::dvec3(0) ? std::optional(given) : std::nullopt;
}

std::vector<double> weights_in(const double* weights, std::size_t count) {
    return numbers_in(weights, weights != nullptr ? count : 0, "weights");
}

std::filesystem::path path_in(const char* path) {
    return path_of_text(not_null(path, "path"));
}

unsigned threads_in(std::size_t threads) {
    if (threads > bindings::max_threads) {
        fail(ErrorCode::invalid_argument, "`threads` is {}; the most is {}", threads,
             bindings::max_threads);
    }
    return static_cast<unsigned>(threads);
}

void check_flags(std::uint32_t flags, std::uint32_t known, std::string_view name) {
    if ((flags & ~known) != 0) {
        fail(ErrorCode::unsupported, "`{}` has the bits {:#x}, which Patchloom {} does not know",
             name, flags & ~known, version());
    }
}

std::optional<SubdivisionScheme> scheme_in(std::int32_t scheme, std::string_view name) {
    constexpr std::array<std::optional<SubdivisionScheme>, 3> schemes{
        std::nullopt, SubdivisionScheme::catmull_clark, SubdivisionScheme::loop};
    return schemes.at(choice_in(scheme, PATCHLOOM_LOOP, name));
}

ProgressWatch::ProgressWatch(patchloom_progress report, void* user) {
    if (report != nullptr) {
        progress_ = [=, this](double fraction) {
            if (!is_cancelled_ && report(fraction, user) != 0) {
                is_cancelled_ = true;
            }
        };
    }
}

}  // namespace patchloom::c

const patchloom_error* patchloom_last_error() {
    return &patchloom::c::last_call.shown;
}

const char* patchloom_last_warning(size_t index) {
    const std::vector<std::string>& warnings = patchloom::c::last_call.warnings.list;
    return index < warnings.size() ? warnings[index].c_str() : nullptr;
}

const char* patchloom_version() {
    return patchloom::version().data();  // It views a literal, so it ends in a zero.
}
