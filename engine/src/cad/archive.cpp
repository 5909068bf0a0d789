// One list of each type's fields serves both to write and to read.
#include "cad/archive.hpp"

#include <cstring>

#include "brep/surface.hpp"

namespace patchloom::cad {
namespace {

class Archive {
public:
    Archive() = default;
    explicit Archive(std::string_view bytes) : rest_(bytes), is_reading_(true) {}

    template <class... Fields>
    void operator()(Fields&... fields) {
        (pass(fields), ...);
    }

    std::string written;

private:
    template <class Plain>
    requires std::is_trivially_copyable_v<Plain>
    void pass(Plain& value) {
        if (!is_reading_) {
            written.append(reinterpret_cast<const char*>(&value), sizeof value);
            return;
        }
        expect(sizeof value);
        std::memcpy(static_cast<void*>(&value), rest_.data(), sizeof value);
        rest_.remove_prefix(sizeof value);
    }

    template <class List>
    requires requires(List list) { list.resize(0); }
    void pass(List& list) {
        std::size_t size = list.size();
        pass(size);
        expect(size);
        list.resize(size);
        for (auto& item : list) {
            pass(item);
        }
    }

    void expect(std::size_t bytes) const {
        if (is_reading_ && bytes > rest_.size()) {
            fail(ErrorCode::invalid_input, "Open CASCADE stopped before it had read the file");
        }
    }

    void pass(TrimmedCurve& curve) {
        TrimmedCurve::Kind kind = curve.kind();
        std::array range{curve.start(), curve.end()};
        std::array vectors{curve.origin(), curve.a(), curve.b()};
        std::vector<Bezier> spans =
            curve.spline() != nullptr ? curve.bezier_spans() : std::vector<Bezier>();
        std::vector<double> joints =
            curve.spline() != nullptr ? curve.breaks() : std::vector<double>();
        (*this)(kind, range, vectors, spans, joints);
        if (is_reading_) {
            curve =
                kind == TrimmedCurve::Kind::line
                    ? TrimmedCurve::line(vectors[0], vectors[1], range[0], range[1])
                : kind == TrimmedCurve::Kind::ellipse
                    ? TrimmedCurve::ellipse(vectors[0], vectors[1], vectors[2], range[0], range[1])
                    : TrimmedCurve(
                          value_or_fail(Curve::create(std::move(spans), std::move(joints))));
        }
    }

    template <std::size_t Index = 0>
    void pass_form(brep::Surface& surface, std::size_t index) {
        if constexpr (Index < std::variant_size_v<decltype(surface.form)>) {
            if (index != Index) {
                pass_form<Index + 1>(surface, index);
            } else {
                pass(is_reading_ ? surface.form.emplace<Index>() : std::get<Index>(surface.form));
            }
        }
    }

    void pass(brep::Face& face) {
        brep::Surface surface = is_reading_ ? brep::Surface() : *face.surface;
        std::size_t index = surface.form.index();
        (*this)(index, face.loops, face.is_reversed, face.keeps_boundary, face.shell, face.entity);
        pass_form(surface, index);
        face.surface = std::make_shared<const brep::Surface>(std::move(surface));
    }

    void pass(brep::Coedge& coedge) {
        TrimmedCurve pcurve = coedge.pcurve.value_or(TrimmedCurve());
        bool has_pcurve = coedge.pcurve.has_value();
        (*this)(coedge.edge, coedge.is_backward, has_pcurve, pcurve);
        coedge.pcurve = has_pcurve ? std::optional(pcurve) : std::nullopt;
    }

    /// Each is passed when it is first met, and is known by its number after that.
    void pass(std::shared_ptr<const Subassembly>& branch) {
        std::size_t number =
            is_reading_ ? 0 : numbers_.try_emplace(branch.get(), branches_.size()).first->second;
        pass(number);
        if (number >= branches_.size()) {
            const auto own = std::make_shared<Subassembly>(is_reading_ ? Subassembly() : *branch);
            branches_.push_back(own);
            number = branches_.size() - 1;
            (*this)(own->name, own->placement, own->parent);
        }
        branch = is_reading_ ? branches_[number] : branch;
    }

    void pass(Prototype& prototype) {
        const auto shape = std::make_shared<Shape>(is_reading_ ? Shape() : prototype.load());
        brep::Brep& body = shape->body;
        (*this)(prototype.name, body.vertices, body.edges, body.faces, body.shells, body.solids,
                body.uncertainty, shape->styles, shape->losses);
        prototype.weight = body.faces.size();
        prototype.load = [shape] { return std::move(*shape); };
    }

    void pass(Bezier& span) { (*this)(span.points, span.weights); }
    void pass(NurbsAxis& axis) { (*this)(axis.degree, axis.knots, axis.periodic, axis.range); }
    void pass(NurbsSurface& form) { (*this)(form.u, form.v, form.points, form.weights); }
    void pass(brep::Extrusion& form) { (*this)(form.profile, form.direction); }
    void pass(brep::Revolution& form) { (*this)(form.profile, form.origin, form.axis); }
    void pass(brep::Edge& edge) { (*this)(edge.curve, edge.vertices, edge.is_point); }
    void pass(Loss& loss) { (*this)(loss.what, loss.why); }
    void pass(Instance& own) {
        (*this)(own.prototype, own.placement, own.name, own.parent, own.colour, own.inherited);
    }

    std::string_view rest_;
    bool is_reading_ = false;
    std::vector<std::shared_ptr<const Subassembly>> branches_{nullptr};
    std::map<const Subassembly*, std::size_t> numbers_{{nullptr, 0}};
};

void pass_all(Archive& archive, Error& error, Document& document) {
    archive(error.code, error.message, error.line, document.prototypes, document.instances,
            document.losses);
}

}  // namespace

std::string archived(Result<Document> document) {
    Archive archive;
    Error error = document ? Error() : document.error();
    Document own = document ? *std::move(document) : Document();
    pass_all(archive, error, own);
    return std::move(archive.written);
}

Document unarchived(std::string_view bytes) {
    Archive archive(bytes);
    Error error;
    Document document;
    pass_all(archive, error, document);
    if (!error.message.empty()) {
        throw Failure(error);
    }
    return document;
}

}  // namespace patchloom::cad
