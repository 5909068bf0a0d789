#pragma once

#include <iterator>

#include <fmt/format.h>

#include "brep/surface.hpp"
#include "patchloom/patch/parts.hpp"

namespace patchloom::cad::step {

/// An AP214 file.
std::string text_of(const Assembly& assembly);

/// The data section of a file being written. Each function adds entities, and gives a reference to
/// the last, as "#12".
class Writer {
public:
    template <class... Args>
    std::string add(fmt::format_string<Args...> format, Args&&... args) {
        fmt::format_to(std::back_inserter(text), "#{} = ", ++count_);
        fmt::format_to(std::back_inserter(text), format, std::forward<Args>(args)...);
        text += ";\n";
        return fmt::format("#{}", count_);
    }

    std::string point(const glm::dvec3& point);
    std::string frame(const brep::Frame& frame);
    std::string curve(const TrimmedCurve& given);
    std::string surface(const brep::Surface& surface);

    /// With the parameter that curve() gives the edge.
    std::string pcurve(const TrimmedCurve& given, const TrimmedCurve& edge,
                       const std::string& surface);

    /// With the point that the standard asks for, and enough digits to come back the same.
    static std::string real(double value);

    /// In brackets, on lines short enough for any reader.
    static std::string list(std::span<const std::string> items);

    std::string text;

private:
    std::string direction(const glm::dvec3& way);
    std::string vector(const glm::dvec3& way);
    std::string b_spline_curve(const TrimmedCurve& given, bool is_flat);
    std::string profile(const TrimmedCurve& given);
    std::string b_spline_surface(const NurbsSurface& spline);

    std::uint64_t count_ = 0;
};

}  // namespace patchloom::cad::step
