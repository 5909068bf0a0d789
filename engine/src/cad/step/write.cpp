#include "cad/step/write.hpp"

#include <algorithm>
#include <map>

#include <glm/matrix.hpp>

#include "brep/baked.hpp"
#include "brep/build.hpp"
#include "brep/from_patches.hpp"
#include "cad/document.hpp"
#include "cad/step/strings.hpp"
#include "patch/placing.hpp"
#include "patchloom/core/version.hpp"

namespace patchloom::cad::step {
namespace {

const char* logical_of(bool value) {
    return value ? ".T." : ".F.";
}

/// One Brep, as solids and open shells.
class BodyWriter {
public:
    BodyWriter(Writer& out, const brep::Brep& body)
        : out_(out),
          body_(body),
          uses_(body),
          vertices_(body.vertices.size()),
          edges_(body.edges.size()) {
        std::vector<std::vector<std::string>> shells(body.shells.size());
        for (const brep::Face& face : body.faces) {
            shells[face.shell].push_back(faces.emplace_back(face_of(face)));
        }
        std::vector<std::vector<std::string>> voids(body.solids.size());
        for (std::uint32_t i = 0; i < shells.size(); ++i) {
            const std::optional<std::uint32_t>& solid = body.shells[i].solid;
            if (solid && body.is_void(i) && !shells[i].empty()) {
                voids[*solid].push_back(
                    out.add("ORIENTED_CLOSED_SHELL('',*,{},.F.)",
                            out.add("CLOSED_SHELL('',{})", Writer::list(shells[i]))));
            } else if (!solid && !shells[i].empty()) {
                sheets.push_back(out.add("SHELL_BASED_SURFACE_MODEL('',({}))",
                                         out.add("OPEN_SHELL('',{})", Writer::list(shells[i]))));
            }
        }
        for (std::size_t i = 0; i < voids.size(); ++i) {
            const std::string outer =
                out.add("CLOSED_SHELL('',{})", Writer::list(shells[body.solids[i].outer_shell]));
            solids.push_back(voids[i].empty() ? out.add("MANIFOLD_SOLID_BREP('',{})", outer)
                                              : out.add("BREP_WITH_VOIDS('',{},{})", outer,
                                                        Writer::list(voids[i])));
        }
    }

    std::vector<std::string> faces;
    std::vector<std::string> solids;
    std::vector<std::string> sheets;

private:
    const std::string& vertex_of(std::uint32_t vertex) {
        std::string& known = vertices_[vertex];
        return known.empty()
                   ? known = out_.add("VERTEX_POINT('',{})", out_.point(body_.vertices[vertex]))
                   : known;
    }

    /// Other systems project an edge for themselves, but may put a seam on the wrong side of a
    /// spline.
    const std::string& edge_of(std::uint32_t number, const brep::Face& face,
                               const std::string& surface) {
        if (edges_[number].empty()) {
            const brep::Edge& edge = body_.edges[number];
            std::array parts{vertex_of(edge.vertices[0]), vertex_of(edge.vertices[1]),
                             out_.curve(edge.curve)};
            const std::span<const brep::EdgeUse> uses = uses_[number];
            if (uses.size() == 2 && uses[0].face == uses[1].face &&
                face.surface->as<NurbsSurface>() != nullptr) {
                const std::size_t forward = uses[0].coedge->is_backward ? 1 : 0;
                const std::array sides{
                    out_.pcurve(uses[forward].coedge->trim(), edge.curve, surface),
                    out_.pcurve(uses[1 - forward].coedge->trim(), edge.curve, surface)};
                parts[2] =
                    out_.add("SEAM_CURVE('',{},{},.CURVE_3D.)", parts[2], Writer::list(sides));
            }
            edges_[number] = out_.add("EDGE_CURVE('',{},{},{},.T.)", parts[0], parts[1], parts[2]);
        }
        return edges_[number];
    }

    std::string face_of(const brep::Face& face) {
        // A void's shell is written facing outward, and is turned where it is used.
        const bool is_forward = face.is_reversed == body_.is_void(face.shell);
        const std::string surface = out_.surface(*face.surface);
        std::vector<std::string> bounds;
        for (const brep::Loop& loop : face.loops) {
            std::vector<std::string> coedges;
            for (const brep::Coedge& coedge : loop) {
                if (!body_.edges[coedge.edge].is_point) {
                    coedges.push_back(out_.add("ORIENTED_EDGE('',*,*,{},{})",
                                               edge_of(coedge.edge, face, surface),
                                               logical_of(!coedge.is_backward)));
                }
            }
            // A whole sphere is bounded by a vertex, since a seam alone has no inside.
            const bool is_seam = face.surface->as<brep::Sphere>() != nullptr &&
                                 coedges.size() == 2 && loop.size() == 4 &&
                                 (loop[0].edge == loop[2].edge || loop[1].edge == loop[3].edge) &&
                                 face.loops.size() == 1;
            bounds.push_back(
                out_.add("FACE_BOUND('',{},{})",
                         is_seam ? out_.add("VERTEX_LOOP('',{})", vertex_of(body_.tail(loop[0])))
                                 : out_.add("EDGE_LOOP('',{})", Writer::list(coedges)),
                         logical_of(is_forward)));
        }
        return out_.add("ADVANCED_FACE('',{},{},{})", Writer::list(bounds), surface,
                        logical_of(is_forward));
    }

    Writer& out_;
    const brep::Brep& body_;
    brep::EdgeUses uses_;
    std::vector<std::string> vertices_;
    std::vector<std::string> edges_;
};

struct Product {
    std::string definition;
    std::string representation;
};

struct Component {
    Product product;
    glm::dmat4 placement;
    std::string name;
};

class ModelWriter {
public:
    explicit ModelWriter(double uncertainty) {
        const std::string application =
            out_.add("APPLICATION_CONTEXT('core data for automotive mechanical design processes')");
        out_.add(
            "APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,{})",
            application);
        product_context_ = out_.add("PRODUCT_CONTEXT('',{},'mechanical')", application);
        definition_context_ =
            out_.add("PRODUCT_DEFINITION_CONTEXT('part definition',{},'design')", application);
        const std::array units{
            out_.add("(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.))"),
            out_.add("(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.))"),
            out_.add("(NAMED_UNIT(*) SI_UNIT($,.STERADIAN.) SOLID_ANGLE_UNIT())")};
        context_ = fmt::format(
            "(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({}))\n  "
            "GLOBAL_UNIT_ASSIGNED_CONTEXT({}) REPRESENTATION_CONTEXT('',''))",
            out_.add(
                "UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE({}),{},'distance_accuracy_value','')",
                Writer::real(uncertainty), units[0]),
            Writer::list(units));
        origin_ = out_.frame({});
    }

    /// STEP places instances rigidly, so any scaling or mirroring goes into the shape.
    void add(const Part& given) {
        const Part part = evenly_placed(given);
        const double scale = std::cbrt(glm::determinant(glm::dmat3(part.placement)));
        const std::vector<Label> labels = part.labels.empty() ? std::vector<Label>(1) : part.labels;
        const bool is_trimmed = part.patches->is_trimmed();
        // Open shapes that were joined are told apart again.
        for (std::size_t i = 0; i < (is_trimmed ? 1 : labels.size()); ++i) {
            const std::span own = std::span(labels).subspan(i, is_trimmed ? labels.size() : 1);
            Key key{part.patches, own[0].first_face, static_cast<float>(scale), {}};
            for (const Label& label : own) {
                const glm::vec4 colour = label.colour.value_or(glm::vec4(-1));
                std::get<3>(key).insert(
                    std::get<3>(key).end(),
                    {static_cast<float>(label.first_face), colour.r, colour.g, colour.b, colour.a});
            }
            const std::string name = own_name(labels[i].name, part.parent.get());
            const auto [known, is_new] = prototypes_.try_emplace(std::move(key));
            if (is_new) {
                const std::uint32_t end =
                    !is_trimmed && i + 1 < labels.size() ? labels[i + 1].first_face : ~0U;
                known->second = prototype_of(
                    Part{part.patches, glm::dmat4(glm::dmat3(scale)), {own.begin(), own.end()}},
                    name, i > 0 ? own[0].first_face : 0, end);
            }
            add_to(part.parent.get(),
                   {known->second, part.placement * glm::dmat4(glm::dmat3(1 / scale)), name});
        }
    }

    std::string finish() && {
        const std::vector<Entry>& top = branches_[nullptr];
        assembly_of(top.size() == 1 ? top[0].branch : nullptr, 0);
        if (!styled_.empty()) {
            out_.add("MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',{},{})",
                     Writer::list(styled_), out_.add("{}", context_));
        }
        return fmt::format(
            "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'"
            "Patchloom {0}','Patchloom {0}','');\n"
            "FILE_SCHEMA(('AUTOMOTIVE_DESIGN {{ 1 0 10303 214 1 1 1 1 "
            "}}'));\nENDSEC;\nDATA;\n{1}ENDSEC;\nEND-ISO-10303-21;\n",
            version(), out_.text);
    }

private:
    using Key =
        std::tuple<std::shared_ptr<const PatchSet>, std::uint32_t, float, std::vector<float>>;

    /// A part, or else a branch.
    struct Entry {
        Component component;
        const Subassembly* branch = nullptr;
    };

    void add_to(const Subassembly* branch, Component component) {
        for (Entry entry{std::move(component)};; branch = branch->parent.get()) {
            std::vector<Entry>& entries = branches_[branch];
            entries.push_back(std::move(entry));
            if (entries.size() > 1 || branch == nullptr) {
                return;
            }
            entry = {{{}, glm::dmat4(1), branch->name}, branch};
        }
    }

    Product product_of(const std::string& given_name, const std::string& representation) {
        const std::string name = quoted_string(given_name.empty() ? "part" : given_name);
        const std::string product = out_.add("PRODUCT({0},{0},'',({1}))", name, product_context_);
        out_.add("PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,({}))", product);
        const std::string definition = out_.add(
            "PRODUCT_DEFINITION('design','',{},{})",
            out_.add("PRODUCT_DEFINITION_FORMATION('','',{})", product), definition_context_);
        out_.add("SHAPE_DEFINITION_REPRESENTATION({},{})",
                 out_.add("PRODUCT_DEFINITION_SHAPE('','',{})", definition), representation);
        return {definition, representation};
    }

    void paint(const std::string& item, const Colour& colour) {
        if (!colour) {
            return;
        }
        std::string& style = styles_[{colour->r, colour->g, colour->b, colour->a}];
        if (style.empty()) {
            const std::string rgb = out_.add("COLOUR_RGB('',{},{},{})", Writer::real(colour->r),
                                             Writer::real(colour->g), Writer::real(colour->b));
            std::vector sides{out_.add("SURFACE_STYLE_FILL_AREA({})",
                                       out_.add("FILL_AREA_STYLE('',({}))",
                                                out_.add("FILL_AREA_STYLE_COLOUR('',{})", rgb)))};
            if (colour->a < 1) {
                sides.push_back(out_.add(
                    "SURFACE_STYLE_RENDERING_WITH_PROPERTIES(.NORMAL_SHADING.,{},({}))", rgb,
                    out_.add("SURFACE_STYLE_TRANSPARENT({})", Writer::real(1.0 - colour->a))));
            }
            style = out_.add("PRESENTATION_STYLE_ASSIGNMENT(({}))",
                             out_.add("SURFACE_STYLE_USAGE(.BOTH.,{})",
                                      out_.add("SURFACE_SIDE_STYLE('',{})", Writer::list(sides))));
        }
        styled_.push_back(out_.add("STYLED_ITEM('color',({}),{})", style, item));
    }

    Product prototype_of(const Part& part, const std::string& name, std::uint32_t first_face,
                         std::uint32_t end_face) {
        const std::shared_ptr<const PatchSet> set = value_or_fail(flattened({{part}})).patches;
        std::vector<brep::Brep> bodies;
        std::size_t trimmed_patches = 0;
        if (set->is_trimmed()) {
            bodies.push_back(brep::baked(*set));
            std::ranges::for_each(bodies[0].faces, [&](const brep::Face& face) {
                trimmed_patches += face.patch_count;
            });
        }
        if (trimmed_patches < set->patches().size()) {
            bodies.push_back(healed(brep::brep_of_patches(*set, first_face, end_face),
                                    {.join = {.unify_orientation = true}}));
        }
        std::vector items{origin_};
        bool has_sheets = false;
        for (const brep::Brep& body : bodies) {
            const BodyWriter written(out_, body);
            const bool paints_faces = part.labels.size() > 1 && &body == bodies.data();
            for (std::size_t i = 0; paints_faces && i < body.faces.size(); ++i) {
                paint(written.faces[i],
                      part.label_of(set->patches()[body.faces[i].first_patch].domain.face).colour);
            }
            for (const std::vector<std::string>* shapes : {&written.solids, &written.sheets}) {
                for (const std::string& shape : *shapes) {
                    paint(items.emplace_back(shape),
                          paints_faces ? std::nullopt : part.labels[0].colour);
                }
            }
            has_sheets |= !written.sheets.empty();
        }
        const bool has_solids = std::ranges::any_of(
            bodies, [](const brep::Brep& body) { return !body.solids.empty(); });
        return product_of(name, out_.add("{}SHAPE_REPRESENTATION('',{},{})",
                                         has_sheets == has_solids ? ""
                                         : has_solids             ? "ADVANCED_BREP_"
                                                                  : "MANIFOLD_SURFACE_",
                                         Writer::list(items), out_.add("{}", context_)));
    }

    /// Branches all lie at the origin, and each part has its whole placement.
    Product assembly_of(const Subassembly* branch, std::size_t depth) {
        check_nesting(depth);
        std::vector<Entry>& entries = branches_[branch];
        std::vector items{origin_};
        for (Entry& entry : entries) {
            if (entry.branch != nullptr) {
                entry.component.product = assembly_of(entry.branch, depth + 1);
            }
            const glm::dmat4& place = entry.component.placement;
            items.push_back(out_.frame({place[3], place[0], place[1], place[2]}));
        }
        Product whole =
            product_of(branch != nullptr && !branch->name.empty() ? branch->name : "model",
                       out_.add("SHAPE_REPRESENTATION('',{},{})", Writer::list(items),
                                out_.add("{}", context_)));
        for (std::size_t i = 0; i < entries.size(); ++i) {
            const Component& own = entries[i].component;
            const std::string usage =
                out_.add("NEXT_ASSEMBLY_USAGE_OCCURRENCE('{}',{},'',{},{},$)", ++usages_,
                         quoted_string(own.name), whole.definition, own.product.definition);
            const std::string relationship = out_.add(
                "(REPRESENTATION_RELATIONSHIP('','',{},{})\n  "
                "REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({}) "
                "SHAPE_REPRESENTATION_RELATIONSHIP())",
                own.product.representation, whole.representation,
                out_.add("ITEM_DEFINED_TRANSFORMATION('','',{},{})", origin_, items[i + 1]));
            out_.add("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({},{})", relationship,
                     out_.add("PRODUCT_DEFINITION_SHAPE('','',{})", usage));
        }
        return whole;
    }

    Writer out_;
    std::string product_context_;
    std::string definition_context_;
    std::string context_;  // Its text, since each representation needs one of its own.
    std::string origin_;
    std::map<Key, Product> prototypes_;
    std::map<const Subassembly*, std::vector<Entry>> branches_;
    std::map<std::array<float, 4>, std::string> styles_;
    std::vector<std::string> styled_;
    std::size_t usages_ = 0;
};

}  // namespace

std::string text_of(const Assembly& assembly) {
    const double millimetres = assembly.metres_per_unit > 0 ? 1000 * assembly.metres_per_unit : 1;
    // As near as fitted edges are to their surfaces.
    ModelWriter writer(std::max(1e-7, 1e-8 * millimetres * bounds_of(assembly).diagonal()));
    for (Part part : assembly.parts) {
        part.placement = glm::dmat4(glm::dmat3(millimetres)) * part.placement;
        writer.add(part);
    }
    return std::move(writer).finish();
}

}  // namespace patchloom::cad::step
