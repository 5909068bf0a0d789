// The fixed format of IGES 5.3, section 2.2: lines of 80 columns in five sections.
#pragma once

#include <span>
#include <string_view>

#include "cad/document.hpp"

namespace patchloom::cad::iges {

bool starts_as_iges(std::string_view text);

/// The entity types that are read, by their numbers in the standard.
enum Type : int {
    circular_arc = 100,
    composite_curve = 102,
    conic_arc = 104,
    copious_data = 106,
    bounded_plane = 108,
    straight_line = 110,
    parametric_spline_curve = 112,
    parametric_spline_surface = 114,
    single_point = 116,
    ruled_surface = 118,
    surface_of_revolution = 120,
    tabulated_cylinder = 122,
    unit_direction = 123,
    transformation_matrix = 124,
    b_spline_curve = 126,
    b_spline_surface = 128,
    offset_curve = 130,
    offset_surface = 140,
    boundary = 141,
    curve_on_surface = 142,
    bounded_surface = 143,
    trimmed_surface = 144,
    solid_assembly = 184,
    brep_solid = 186,
    plane_surface = 190,
    cylindrical_surface = 192,
    conical_surface = 194,
    spherical_surface = 196,
    toroidal_surface = 198,
    subfigure_definition = 308,
    colour_definition = 314,
    associativity = 402,
    property = 406,
    subfigure_instance = 408,
    solid_instance = 430,
    vertex_list = 502,
    edge_list = 504,
    brep_loop = 508,
    brep_face = 510,
    brep_shell = 514,
};

/// A directory entry.
struct Entry {
    std::uint32_t number = 0;  ///< Of its first line in the directory, which others point to it by.
    std::uint32_t line = 0;
    int type = 0;
    int form = 0;
    long parameters = 0;
    long transform = 0;
    long colour = 0;
    bool is_blanked = false;
    bool is_dependent = false;  ///< It exists only as a part of another.
    bool is_geometry = true;    ///< And not an annotation, or a curve in (u,v).

    [[nodiscard]] brep::Entity place() const { return {number, line, 'D'}; }
    [[noreturn]] void refuse(std::string_view complaint) const;
    [[noreturn]] void refuse_as_not(std::string_view what) const;
};

class File;

/// Reads an entity's parameters in turn. One that is left empty is 0.
class Parameters {
public:
    Parameters(const File& file, const Entry& entry, std::string text);

    double real();
    long whole();
    glm::dvec3 point() { return {real(), real(), real()}; }
    std::string text();

    /// Of things that each take at least one more parameter.
    std::size_t count();

    const Entry& entry();

    /// Null for a pointer of 0.
    const Entry* optional_entry();

    Parameters& skip(std::size_t count = 1);
    [[nodiscard]] bool is_at_end() const { return is_ended_; }
    [[nodiscard]] std::size_t size() const { return text_.size(); }

    /// As the file has it.
    std::string_view next();

private:
    const File* file_;
    const Entry* entry_;
    std::string text_;
    std::size_t at_ = 0;
    bool is_ended_ = false;
};

/// Any number of threads may read it.
class File {
public:
    explicit File(std::string text);
    File(const File&) = delete;
    File& operator=(const File&) = delete;

    [[nodiscard]] std::span<const Entry> entries() const { return entries_; }

    /// What `from` points to. It is Damage if that is not there.
    [[nodiscard]] const Entry& at(long pointer, const Entry& from) const;

    /// After the type's number.
    [[nodiscard]] Parameters parameters(const Entry& entry) const;

    [[nodiscard]] std::size_t size() const { return text_.size(); }

    char comma = ',';
    char semicolon = ';';
    double millimetres = 1;  ///< In one unit.
    double resolution = 0;   ///< In millimetres.

private:
    void read_globals(std::string_view text, std::uint32_t line);
    void read_entry(std::string_view first, std::string_view second, std::uint32_t line);

    struct ParameterLine {
        std::string_view text;
        std::uint32_t owner;
    };

    std::string text_;
    std::vector<Entry> entries_;
    std::vector<ParameterLine> lines_;
};

}  // namespace patchloom::cad::iges
