#include "cad/boolean/imprint.hpp"

#include <algorithm>
#include <numeric>

#include "brep/projection.hpp"
#include "cad/boolean/sections.hpp"
#include "cad/boolean/trouble.hpp"
#include "patch/point_tree.hpp"

namespace patchloom::cad::boolean {
namespace {

class Imprinter {
public:
    explicit Imprinter(const Operands& operands)
        : operands_(operands), vertices_(operands), edges_of_(operands.body.faces.size()) {
        made_.coedges.resize(edges_of_.size());
    }

    Imprint run() && {
        const std::vector<Section> sections = find_sections(operands_, vertices_);
        made_.body.vertices = vertices_.points();
        std::vector<std::pair<std::uint32_t, std::uint32_t>> grazing;  // Edges and faces.
        for (std::uint32_t edge = 0; edge < operands_.body.edges.size(); ++edge) {
            const std::map<double, std::uint32_t>& marks = vertices_.on_edge(edge);
            for (auto from = marks.begin(); from != marks.end() && std::next(from) != marks.end();
                 ++from) {
                const std::optional<std::uint32_t> piece = add_piece(edge, *from, *std::next(from));
                for (const std::uint32_t face : vertices_.faces_grazed(edge)) {
                    grazing.insert(grazing.end(), piece ? 1 : 0, {piece.value_or(0), face});
                }
            }
        }
        for (const auto& [edge, face] : grazing) {
            if (!edges_of_[face].contains(edge) && lies_on(made_.body.edges[edge].curve, face)) {
                add_inside(edge, face);
            }
        }
        std::vector<std::uint32_t> all(made_.body.vertices.size());
        std::iota(all.begin(), all.end(), 0U);
        const PointTree tree(made_.body.vertices, std::move(all));
        for (const Section& section : sections) {
            add_section(section, tree);
        }
        return std::move(made_);
    }

private:
    using Mark = std::pair<const double, std::uint32_t>;

    struct Found {
        std::uint32_t edge;
        bool is_new;
    };

    Found find_or_add(const TrimmedCurve& curve, const std::array<std::uint32_t, 2>& ends) {
        std::vector<std::uint32_t>& between = between_[std::minmax(ends[0], ends[1])];
        for (const std::uint32_t edge : between) {
            const TrimmedCurve& other = made_.body.edges[edge].curve;
            if (std::ranges::all_of(std::array{0.47, 0.21, 0.83}, [&](double share) {
                    const glm::dvec3 point = curve.along(share);
                    return glm::distance(other.at(other.nearest(point)), point) <=
                           2 * operands_.tolerance;
                })) {
                return {edge, false};
            }
        }
        return {between.emplace_back(made_.body.add_edge(curve, ends)), true};
    }

    std::optional<std::uint32_t> add_piece(std::uint32_t whole, const Mark& from, const Mark& to) {
        const TrimmedCurve curve = operands_.body.edges[whole].curve.part(from.first, to.first);
        if (from.second == to.second && curve.extent().size() < 10 * operands_.tolerance) {
            return std::nullopt;
        }
        const auto [edge, is_new] = find_or_add(curve, {from.second, to.second});
        for (const auto& [face, coedge] : operands_.uses[whole]) {
            edges_of_[face].insert(edge);
            if (is_new) {
                made_.coedges[face].push_back(
                    {edge, coedge->is_backward, coedge->trim().part(from.first, to.first)});
                continue;
            }
            const TrimmedCurve& kept = made_.body.edges[edge].curve;
            const CurvePoint middle = kept.evaluate(kept.parameter(0.5));
            const double t = curve.nearest(middle.position);
            const bool is_turned = glm::dot(middle.derivative, curve.evaluate(t).derivative) < 0;
            made_.coedges[face].push_back(
                {edge, coedge->is_backward != is_turned,
                 pcurve_of(kept, face, {kept.parameter(0.5), coedge->trim().at(t)})});
        }
        return edge;
    }

    /// Where an operand touches itself, a section may run through a vertex of neither of its faces.
    void add_section(const Section& section, const PointTree& tree) {
        const TrimmedCurve& curve = section.curve;
        std::map<double, std::uint32_t> marks{{curve.start(), section.vertices[0]},
                                              {curve.end(), section.vertices[1]}};
        tree.any_in(padded(curve.extent(), operands_.tolerance), [&](std::uint32_t vertex) {
            const glm::dvec3& point = made_.body.vertices[vertex];
            if (std::ranges::count(section.vertices, vertex) == 0) {
                if (const double t = curve.nearest(point);
                    glm::distance(curve.at(t), point) <= operands_.tolerance) {
                    marks.try_emplace(t, vertex);
                }
            }
            return false;
        });
        for (auto to = std::next(marks.begin()); to != marks.end(); ++to) {
            const Mark& from = *std::prev(to);
            const std::uint32_t edge =
                find_or_add(curve.part(from.first, to->first), {from.second, to->second}).edge;
            add_inside(edge, section.faces[0]);
            add_inside(edge, section.faces[1]);
        }
    }

    [[nodiscard]] bool lies_on(const TrimmedCurve& curve, std::uint32_t face) const {
        const FaceShape& shape = operands_.face(face);
        const glm::dvec3 middle = curve.along(0.47);
        return boxes_meet(shape.box(), {middle, middle}) &&
               std::ranges::all_of(std::array{0.47, 0.0, 1.0, 0.21, 0.83},
                                   [&](double share) {
                                       const bool is_end = share == 0 || share == 1;
                                       return shape.foot_of(curve.along(share)).distance <=
                                              (is_end ? 2 : 1) * operands_.tolerance;
                                   }) &&
               shape.within_trims(shape.foot_of(middle).uv);
    }

    [[nodiscard]] TrimmedCurve pcurve_of(const TrimmedCurve& curve, std::uint32_t face,
                                         const brep::Hint& hint) const {
        const FaceShape& shape = operands_.face(face);
        brep::Precision precision(shape.box().diagonal(), 0, 0);
        precision.fit = operands_.tolerance / 4;
        precision.pole = 10 * operands_.tolerance;
        return project(curve, shape.map, precision, hint).pcurve;
    }

    void add_inside(std::uint32_t edge, std::uint32_t face) {
        if (!edges_of_[face].insert(edge).second) {
            return;
        }
        const FaceShape& shape = operands_.face(face);
        const TrimmedCurve& curve = made_.body.edges[edge].curve;
        for (const double share : {0.47, 0.21, 0.83}) {
            if (const std::optional<glm::dvec2> uv =
                    shape.within_trims(shape.foot_of(curve.along(share)).uv)) {
                const TrimmedCurve pcurve = pcurve_of(curve, face, {curve.parameter(share), *uv});
                made_.coedges[face].push_back({edge, false, pcurve});
                made_.coedges[face].push_back({edge, true, pcurve});
                return;
            }
        }
        throw Trouble(curve.along(0.5), "the curve in which two faces meet leaves one of them");
    }

    const Operands& operands_;
    Vertices vertices_;
    Imprint made_;
    std::vector<std::set<std::uint32_t>> edges_of_;  // Each face.
    std::map<std::pair<std::uint32_t, std::uint32_t>, std::vector<std::uint32_t>> between_;
};

}  // namespace

Imprint imprint(const Operands& operands) {
    return Imprinter(operands).run();
}

}  // namespace patchloom::cad::boolean
