// Trimmed faces, cut once into cells that can be meshed to any fineness. A cell is a four-sided
// piece of one patch. Its sides are straight in the patch's (u,v), but for those that follow a
// trim.
//
//     unit square ── Coons blend of the sides ──> the patch's (u,v) ── its net ──> space
//
// A vertex on a side comes instead from that side's CellEdge, which its neighbours share.
#pragma once

#include <array>
#include <string>
#include <vector>

#include "patch/brep.hpp"
#include "patch/side_walk.hpp"

namespace patchloom::cells {

struct CellEdge {
    enum class Kind : std::uint8_t {
        point,     ///< A pole, or the apex of a three-sided cell.
        segment,   ///< Straight and even from end to end.
        curve,     ///< A piece of an edge of the model.
        on_patch,  ///< Straight in the (u,v) of a cell that it bounds.
    };

    Kind kind = Kind::point;
    bool is_outline = false;              ///< It lies on an edge of the model that is not a seam.
    std::uint8_t least_rate = 1;          ///< Below which it would coincide with another.
    std::array<std::uint32_t, 2> ends{};  ///< In Cells::points.

    /// Of a curve. Its ends may be off the points by the file's gaps.
    const TrimmedCurve* curve = nullptr;
    double from = 0;
    double to = 0;
    double bend = 0;  ///< The most of its second derivative across it, as it runs from 0 to 1.
    Box box{};
};

struct CellSide {
    std::uint32_t edge = 0;
    bool reversed = false;  ///< It runs against the edge.

    /// Null if the side is straight. Otherwise its parameter runs between these along the side.
    const TrimmedCurve* pcurve = nullptr;
    double from = 0;
    double to = 0;
};

enum class CellForm : std::uint8_t {
    general,

    /// Flat, with side 2 collapsed to an apex that sees all of side 0. So a fan from there is right
    /// at any rate, and there is no inner vertex.
    fan,

    /// A fan whose apex is the end of side 0: what lies between a convex curve and its chord.
    lens,
};

/// Derivatives are by the cell's own parameters, and triples are for uu, uv and vv.
struct CellBounds {
    Box box{};
    glm::dvec3 normal_bend{0};  ///< The part of the second derivatives that leaves the surface.
    glm::dvec3 whole_bend{0};
    glm::dvec2 edge_bend{0};  ///< CellEdge::bend, of the sides along u and those along v.
    glm::dvec2 speeds{0};
    glm::dvec2 sag{0};  ///< How far a line along u bows in v, and one along v in u.
    glm::dvec2 least_rates{1};
    glm::dvec3 cone_axis{0};
    double cone_sine = 1;  ///< Of the greatest angle from the axis to a normal. 1 if it is obtuse.
};

/// Corners and sides are numbered as a Patch's are.
struct Cell {
    std::uint32_t face = 0;   ///< In the Brep.
    std::uint32_t patch = 0;  ///< In the set.
    CellForm form = CellForm::general;
    bool folds = false;  ///< At any rate, since its trims overlap.

    /// In the patch's unit square, but running evenly with the angle where the patch is an arc.
    std::array<glm::dvec2, side_count> corners{};
    std::array<CellSide, side_count> sides{};
    CellBounds bounds{};
};

/// It points into the set's Brep, which must outlive it.
struct Cells {
    std::vector<glm::dvec3> points;
    std::vector<CellEdge> edges;
    std::vector<Cell> cells;  ///< In the order of their patches.

    /// Faces whose trims cross beyond mending, and which have no cells.
    std::vector<std::uint32_t> lost_faces;
};

/// A face that stays flat can do with fans, which have no inner vertices.
enum class Planes { stay_flat, may_bend };

/// The set must be trimmed. Patches that belong to no trimmed face get no cells.
Cells cut_into_cells(const PatchSet& set, unsigned threads, Planes planes = Planes::stay_flat);

}  // namespace patchloom::cells
