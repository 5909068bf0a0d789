#pragma once

#include <algorithm>
#include <ostream>
#include <stdexcept>
#include <string>
#include <vector>

#include <doctest/doctest.h>
#include <glm/geometric.hpp>

#include "patchloom/patchloom.hpp"

namespace glm {

template <length_t Length, class T>
std::ostream& operator<<(std::ostream& out, const vec<Length, T>& v) {
    for (length_t i = 0; i < Length; ++i) {
        out << (i == 0 ? "(" : ", ") << +v[i];
    }
    return out << ")";
}

}  // namespace glm

namespace patchloom::test {

/// Run when the tests are over, before static destructors.
std::vector<void (*)()>& clean_ups();

template <class T>
T ok(Result<T> result) {
    if (!result) {
        throw std::runtime_error(result.error().describe());
    }
    return *std::move(result);
}

inline bool contains(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

void check_error(const Error& error, ErrorCode code, std::string_view words, std::size_t line);

template <class T>
void check_refused(const Result<T>& result, ErrorCode code, std::string_view words,
                   std::size_t line = 0) {
    INFO("expected: ", std::string(words));
    REQUIRE_FALSE(static_cast<bool>(result));
    check_error(result.error(), code, words, line);
}

/// The one checker for every mesh: true to the reference, without cracks, and sound.
/// `may_fold` is for surfaces too wild for their triangles to follow their normals.
MeshReport check_mesh(const PatchSet& set, const Mesh& mesh, bool may_fold = false);

/// To the bit.
void check_same(const Mesh& a, const Mesh& b);

}  // namespace patchloom::test
