#include <BRep_Builder.hxx>
#include <IGESCAFControl_Reader.hxx>
#include <IGESData_IGESEntity.hxx>
#include <IGESData_IGESModel.hxx>
#include <Interface_Check.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <NCollection_DataMap.hxx>
#include <STEPCAFControl_Reader.hxx>
#include <StepData_StepModel.hxx>
#include <StepShape_ConnectedFaceSet.hxx>
#include <StepShape_Face.hxx>
#include <TDF_LabelMapHasher.hxx>
#include <TDataStd_Name.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Compound.hxx>
#include <TransferBRep.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>

#include "cad/occt/document.hpp"
#include "cad/occt/jobs.hpp"
#include "cad/occt/shapes.hpp"
#include "core/failure.hpp"
#include "patchloom/core/limits.hpp"

namespace patchloom::cad {
namespace {

using Colour = std::optional<glm::vec4>;
using FaceColours = NCollection_DataMap<TopoDS_Shape, glm::vec4, TopTools_ShapeMapHasher>;

/// Empty if the file gave none, and the reader made one up.
std::string name_of(const TDF_Label& label) {
    Handle(TDataStd_Name) name;
    if (!label.FindAttribute(TDataStd_Name::GetID(), name)) {
        return "";
    }
    const std::string text = TCollection_AsciiString(name->Get()).ToCString();
    const bool is_made_up = text.starts_with("=>[") ||
                            text.starts_with("Open CASCADE STEP translator") ||
                            text == "COMPOUND" || text == "SOLID" || text == "SHELL" ||
                            text == "FACE" || text == "ASSEMBLY";
    return is_made_up ? "" : text;
}

glm::dmat4 matrix_of(const TopLoc_Location& location) {
    glm::dmat4 matrix(1);
    for (int i = 0; i < 12; ++i) {
        matrix[i % 4][i / 4] = location.Transformation().Value(i / 4 + 1, i % 4 + 1);
    }
    return matrix;
}

class TreeReader {
public:
    TreeReader(const Handle(TDocStd_Document) & document, const JoinOptions& options)
        : colours_(XCAFDoc_DocumentTool::ColorTool(document->Main())), options_(options) {
        XCAFDoc_DocumentTool::ShapeTool(document->Main())->GetFreeShapes(roots_);
    }

    /// With `gathers_faces`, all that are in no solid become one part, to be sewn.
    Assembly read(bool gathers_faces) && {
        if (gathers_faces) {
            BRep_Builder().MakeCompound(gathered_);
        }
        for (const TDF_Label& root : roots_) {
            add(root, {}, {}, 0);
        }
        if (gathers_faces && gathered_.NbChildren() > 0) {
            add_part(prototype_of(gathered_, gathered_colours_, ""), {}, {});
        }
        return std::move(model_);
    }

private:
    struct Prototype {
        std::shared_ptr<const PatchSet> patches;
        std::vector<Label> labels;
    };

    [[nodiscard]] Colour colour_of(const TDF_Label& label) const {
        Quantity_ColorRGBA colour;
        if (!colours_->GetColor(label, XCAFDoc_ColorSurf, colour) &&
            !colours_->GetColor(label, XCAFDoc_ColorGen, colour)) {
            return std::nullopt;
        }
        glm::dvec3 srgb(0);
        colour.GetRGB().Values(srgb.r, srgb.g, srgb.b, Quantity_TOC_sRGB);
        return glm::vec4(srgb, colour.Alpha());
    }

    /// A face's own colour comes before its solid's.
    void paint(const TDF_Label& label, const TopLoc_Location& location,
               FaceColours& painted) const {
        TDF_LabelSequence parts;
        XCAFDoc_ShapeTool::GetSubShapes(label, parts);
        for (const bool faces : {false, true}) {
            for (const TDF_Label& part : parts) {
                const TopoDS_Shape shape = XCAFDoc_ShapeTool::GetShape(part);
                const Colour colour =
                    (shape.ShapeType() == TopAbs_FACE) == faces ? colour_of(part) : std::nullopt;
                for (TopExp_Explorer face(shape, TopAbs_FACE); colour && face.More(); face.Next()) {
                    painted.Bind(face.Current().Moved(location), *colour);
                }
            }
        }
    }

    Prototype prototype_of(const TopoDS_Shape& shape, const FaceColours& painted,
                           const std::string& name) {
        const Converted made = convert(shape, options_);
        for (const auto& [face, cause] : made.lost) {
            model_.lost_faces.push_back(fmt::format(
                "face {}{}: {}", face, name.empty() ? "" : fmt::format(" of '{}'", name), cause));
        }
        Prototype prototype{made.patches, {}};
        for (std::uint32_t face = 0; made.patches && face < made.source->faces.size(); ++face) {
            const glm::vec4* const found = painted.Seek(made.source->faces[face]);
            const Colour colour = found != nullptr ? Colour(*found) : std::nullopt;
            if (face == 0 || colour != prototype.labels.back().colour) {
                prototype.labels.push_back({face, "", colour});
            }
        }
        return prototype;
    }

    void add_part(const Prototype& prototype, const TopLoc_Location& location, const Label& style) {
        if (model_.parts.size() == limits::current(limits::Kind::parts)) {
            fail(ErrorCode::limit_exceeded, "the assembly has more than {} parts",
                 limits::current(limits::Kind::parts));
        }
        if (prototype.patches) {
            for (Label& label :
                 model_.parts
                     .emplace_back(Part{prototype.patches, matrix_of(location), prototype.labels})
                     .labels) {
                label = {label.first_face, style.name, label.colour ? label.colour : style.colour};
            }
        }
    }

    void add(const TDF_Label& given, TopLoc_Location location, Label style, std::uint32_t depth) {
        if (depth > limits::current(limits::Kind::nesting)) {
            fail(ErrorCode::limit_exceeded, "assemblies may be nested at most {} deep",
                 limits::current(limits::Kind::nesting));
        }
        TDF_Label label = given;
        if (XCAFDoc_ShapeTool::GetReferredShape(given, label)) {
            location = location * XCAFDoc_ShapeTool::GetLocation(given);
        }
        const std::string name = name_of(label).empty() ? name_of(given) : name_of(label);
        style.name += style.name.empty() || name.empty() ? name : fmt::format("/{}", name);
        style.colour = colour_of(given)   ? colour_of(given)
                       : colour_of(label) ? colour_of(label)
                                          : style.colour;
        TDF_LabelSequence components;
        XCAFDoc_ShapeTool::GetComponents(label, components);
        for (const TDF_Label& component : components) {
            add(component, location, style, depth + 1);
        }
        const TopoDS_Shape shape = XCAFDoc_ShapeTool::GetShape(label);
        if (!components.IsEmpty() || !TopExp_Explorer(shape, TopAbs_FACE).More()) {
            return;
        }
        if (!gathered_.IsNull() && !TopExp_Explorer(shape, TopAbs_SOLID).More()) {
            BRep_Builder().Add(gathered_, shape.Moved(location));
            for (TopExp_Explorer face(shape, TopAbs_FACE); style.colour && face.More();
                 face.Next()) {
                gathered_colours_.Bind(face.Current().Moved(location), *style.colour);
            }
            paint(label, location, gathered_colours_);
            return;
        }
        if (!prototypes_.IsBound(label)) {
            FaceColours painted;
            paint(label, {}, painted);
            prototypes_.Bind(label, prototype_of(shape, painted, name));
        }
        add_part(prototypes_(label), location, style);
    }

    Handle(XCAFDoc_ColorTool) colours_;
    JoinOptions options_;
    TDF_LabelSequence roots_;
    NCollection_DataMap<TDF_Label, Prototype, TDF_LabelMapHasher> prototypes_;
    TopoDS_Compound gathered_;
    FaceColours gathered_colours_;
    Assembly model_{{}, 0.001};
};

/// The parser tells of a syntax error only by printing it.
class SyntaxListener : public Message_Printer {
public:
    SyntaxListener() { SetTraceLevel(Message_Trace); }

    mutable std::size_t first_bad_line = 0;

private:
    void send(const TCollection_AsciiString& text, Message_Gravity /*gravity*/) const override {
        constexpr std::string_view mark = "Parsing: Line ";
        const std::string_view message = text.ToCString();
        if (const std::size_t at = message.find(mark);
            at != std::string_view::npos && first_bad_line == 0) {
            // It counts from 2.
            first_bad_line =
                std::max(std::strtoul(&message[at + mark.size()], nullptr, 10), 2UL) - 1;
        }
    }
};

void parse(XSControl_Reader& reader, const std::filesystem::path& path, Format format) {
    const Handle(SyntaxListener) listener = new SyntaxListener;
    Message::DefaultMessenger()->AddPrinter(listener);
    const bool is_read =
        reader.ReadFile(path.c_str()) == IFSelect_RetDone && reader.Model()->NbEntities() > 0;
    const Handle(Interface_Check) faults =
        is_read ? reader.Model()->GlobalCheck() : new Interface_Check;
    for (int i = 1; i <= faults->NbFails(); ++i) {
        listener->Send(faults->CFail(i), Message_Fail);
    }
    if (!is_read || listener->first_bad_line > 0) {
        throw Failure({.message = fmt::format(
                           "this is not {} file, or its syntax is broken, or it is cut short",
                           format == Format::step ? "a STEP" : "an IGES"),
                       .line = listener->first_bad_line});
    }
}

/// Faces that the file has, and that never became shapes.
std::vector<std::string> unread_faces(const XSControl_Reader& reader) {
    const Handle(Transfer_TransientProcess) process =
        reader.WS()->TransferReader()->TransientProcess();
    const Handle(Interface_InterfaceModel) model = reader.Model();
    std::vector<std::string> lost;
    const auto check = [&](const Handle(Standard_Transient) & face,
                           const Handle(Standard_Transient) & named) {
        const TopoDS_Shape shape = face ? TransferBRep::ShapeResult(process, face) : TopoDS_Shape();
        if (shape.IsNull() || !TopExp_Explorer(shape, TopAbs_FACE).More()) {
            lost.push_back(fmt::format("{} {}: it is broken, or of an unknown kind",
                                       face ? "face" : "a face of shell",
                                       model->StringLabel(named)->ToCString()));
        }
    };
    for (int i = 1; process && i <= model->NbEntities(); ++i) {
        const Handle(Standard_Transient) entity = model->Value(i);
        const auto shell = Handle(StepShape_ConnectedFaceSet)::DownCast(entity);
        for (int k = 1; shell && process->MapIndex(entity) > 0 && k <= shell->NbCfsFaces(); ++k) {
            const Handle(Standard_Transient) face = shell->CfsFacesValue(k);
            check(face, face ? face : entity);
        }
        const auto iges = Handle(IGESData_IGESEntity)::DownCast(entity);
        const int type = iges ? iges->TypeNumber() : 0;
        if ((type == 143 || type == 144 || type == 510) && process->MapIndex(entity) > 0) {
            check(entity, entity);
        }
    }
    return lost;
}

}  // namespace

Result<Assembly> read_file(const std::filesystem::path& path, Format format,
                           const JoinOptions& options) {
    Handle(TDocStd_Document) document = new_document();
    const auto transfer = [&](auto& reader, XSControl_Reader& plain) {
        parse(plain, path, format);
        reader.Transfer(document);
        return unread_faces(plain);
    };
    std::vector<std::string> lost;
    if (format == Format::step) {
        STEPCAFControl_Reader reader;
        reader.SetGDTMode(false);
        reader.SetViewMode(false);
        lost = transfer(reader, reader.ChangeReader());
    } else {
        IGESCAFControl_Reader reader;
        reader.SetReadVisible(true);
        lost = transfer(reader, reader);
    }
    Assembly model = TreeReader(document, options).read(format == Format::iges);
    model.lost_faces.insert(model.lost_faces.begin(), lost.begin(), lost.end());
    if (model.parts.empty()) {
        fail(ErrorCode::invalid_input, "found no surface{}",
             model.lost_faces.empty() ? "" : fmt::format("; {}", model.lost_faces[0]));
    }
    std::vector<std::string> warnings;
    for (const std::string& face : model.lost_faces) {
        warnings.push_back(fmt::format("could not convert {}", face));
    }
    return {std::move(model), std::move(warnings)};
}

}  // namespace patchloom::cad
