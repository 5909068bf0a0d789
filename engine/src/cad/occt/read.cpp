// The program that runs Open CASCADE's readers, and prints an archive of what they found.
#include <csignal>
#include <cstdio>
#include <map>

#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#include <BRep_Builder.hxx>
#include <IGESCAFControl_Reader.hxx>
#include <IGESData_IGESEntity.hxx>
#include <IGESData_IGESModel.hxx>
#include <Interface_Check.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <NCollection_DataMap.hxx>
#include <Quantity_ColorRGBA.hxx>
#include <STEPCAFControl_Reader.hxx>
#include <StepData_StepModel.hxx>
#include <StepShape_ConnectedFaceSet.hxx>
#include <StepShape_Face.hxx>
#include <TDF_Tool.hxx>
#include <TDataStd_Name.hxx>
#include <TDocStd_Document.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Compound.hxx>
#include <TransferBRep.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>

#include "cad/archive.hpp"
#include "cad/occt/shapes.hpp"
#include "cad/source.hpp"
#include "patchloom/core/limits.hpp"
#include "patchloom/core/version.hpp"

namespace patchloom::cad {
namespace {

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
    explicit TreeReader(const Handle(TDocStd_Document) & document)
        : colours_(XCAFDoc_DocumentTool::ColorTool(document->Main())) {
        XCAFDoc_DocumentTool::ShapeTool(document->Main())->GetFreeShapes(roots_);
    }

    /// With `gathers_faces`, all that are in no solid become one part, to be sewn.
    Document read(bool gathers_faces) && {
        if (gathers_faces) {
            BRep_Builder().MakeCompound(gathered_);
        }
        for (const TDF_Label& root : roots_) {
            add(root, {}, {}, 0);
        }
        if (gathers_faces && gathered_.NbChildren() > 0) {
            document_.add({add_prototype(gathered_, gathered_colours_, "")});
        }
        return std::move(document_);
    }

private:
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
        NCollection_Sequence<TDF_Label> parts;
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

    std::size_t add_prototype(const TopoDS_Shape& shape, const FaceColours& painted,
                              const std::string& name) {
        const auto made = std::make_shared<Shape>(convert(shape, [&](const TopoDS_Shape& face) {
            const glm::vec4* const found = painted.Seek(face);
            return FaceStyle{found != nullptr ? Colour(*found) : std::nullopt};
        }));
        document_.prototypes.push_back({name, [made] { return std::move(*made); }});
        return document_.prototypes.size() - 1;
    }

    void add(const TDF_Label& given, TopLoc_Location location, Instance place, std::size_t depth) {
        check_nesting(depth);
        TDF_Label label = given;
        if (XCAFDoc_ShapeTool::GetReferredShape(given, label)) {
            location = location * XCAFDoc_ShapeTool::GetLocation(given);
        }
        place.name = name_of(label).empty() ? name_of(given) : name_of(label);
        place.placement = matrix_of(location);
        place.colour = colour_of(given)   ? colour_of(given)
                       : colour_of(label) ? colour_of(label)
                                          : place.colour;
        NCollection_Sequence<TDF_Label> components;
        if (XCAFDoc_ShapeTool::GetComponents(label, components) && !components.IsEmpty()) {
            place.parent = std::make_shared<const Subassembly>(
                Subassembly{place.name, place.placement, place.parent});
            for (const TDF_Label& component : components) {
                add(component, location, place, depth + 1);
            }
            return;
        }
        const TopoDS_Shape shape = XCAFDoc_ShapeTool::GetShape(label);
        if (!TopExp_Explorer(shape, TopAbs_FACE).More()) {
            return;
        }
        if (!gathered_.IsNull() && !TopExp_Explorer(shape, TopAbs_SOLID).More()) {
            BRep_Builder().Add(gathered_, shape.Moved(location));
            for (TopExp_Explorer face(shape, TopAbs_FACE); place.colour && face.More();
                 face.Next()) {
                gathered_colours_.Bind(face.Current().Moved(location), *place.colour);
            }
            paint(label, location, gathered_colours_);
            return;
        }
        TCollection_AsciiString entry;
        TDF_Tool::Entry(label, entry);
        if (!prototypes_.contains(entry.ToCString())) {
            FaceColours painted;
            paint(label, {}, painted);
            prototypes_[entry.ToCString()] = add_prototype(shape, painted, place.name);
        }
        place.prototype = prototypes_[entry.ToCString()];
        document_.add(std::move(place));
    }

    Handle(XCAFDoc_ColorTool) colours_;
    NCollection_Sequence<TDF_Label> roots_;
    std::map<std::string, std::size_t> prototypes_;  // By their labels' entries.
    TopoDS_Compound gathered_;
    FaceColours gathered_colours_;
    Document document_;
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
std::vector<Loss> unread_faces(const XSControl_Reader& reader) {
    const Handle(Transfer_TransientProcess) process =
        reader.WS()->TransferReader()->TransientProcess();
    const Handle(Interface_InterfaceModel) model = reader.Model();
    std::vector<Loss> lost;
    const auto check = [&](const Handle(Standard_Transient) & face,
                           const Handle(Standard_Transient) & named) {
        const TopoDS_Shape shape = face ? TransferBRep::ShapeResult(process, face) : TopoDS_Shape();
        if (shape.IsNull() || !TopExp_Explorer(shape, TopAbs_FACE).More()) {
            lost.push_back({fmt::format("{} {}", face ? "face" : "a face of shell",
                                        model->StringLabel(named)->ToCString()),
                            "it is broken, or of an unknown kind"});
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

/// Open CASCADE takes only plain text, and only from a file. A file with no name is never left
/// behind.
std::filesystem::path plain_copy_of(const std::filesystem::path& path) {
    const Source source(path);
    std::FILE* const copy = source.is_as_saved ? nullptr : std::tmpfile();
    if (copy == nullptr ||
        std::fwrite(source.text.data(), 1, source.text.size(), copy) < source.text.size() ||
        std::fflush(copy) != 0) {
        return path;
    }
    return fmt::format("/dev/fd/{}", fileno(copy));
}

Document read_file(const std::filesystem::path& path, Format format) {
    Handle(TDocStd_Document) document = new TDocStd_Document("BinXCAF");
    XCAFDoc_DocumentTool::Set(document->Main(), false);
    XCAFDoc_DocumentTool::SetLengthUnit(document, 0.001);
    const auto transfer = [&](auto& reader, XSControl_Reader& plain) {
        parse(plain, plain_copy_of(path), format);
        reader.Transfer(document);
        return unread_faces(plain);
    };
    std::vector<Loss> lost;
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
    Document found = TreeReader(document).read(format == Format::iges);
    found.losses.insert(found.losses.begin(), lost.begin(), lost.end());
    return found;
}

/// The arguments are the version, the format, the file, and each limit.
Document read_as_asked(std::span<char* const> arguments) {
    if (arguments.size() != 3 + limits::adjustable.size() || arguments[0] != version()) {
        fail(ErrorCode::unsupported,
             "the program that reads by Open CASCADE is of another version");
    }
    for (std::size_t i = 0; i < limits::adjustable.size(); ++i) {
        value_or_fail(limits::adjust(static_cast<limits::Kind>(i),
                                     std::strtoull(arguments[3 + i], nullptr, 10)));
    }
    try {
        return read_file(arguments[2],
                         arguments[1] == std::string_view("step") ? Format::step : Format::iges);
    } catch (const Standard_Failure& /*failure*/) {
        fail(ErrorCode::invalid_input,
             "the geometry is too broken, or too degenerate, for Open CASCADE");
    }
}

}  // namespace
}  // namespace patchloom::cad

int main(int count, char** arguments) try {
    using namespace patchloom;
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    // Open CASCADE prints its own messages to standard output.
    std::FILE* const out = fdopen(dup(STDOUT_FILENO), "wb");
    dup2(STDERR_FILENO, STDOUT_FILENO);
    const std::string bytes = cad::archived(guarded<cad::Document>([&] {
        return cad::read_as_asked({arguments + 1, arguments + count});
    }));
    return out != nullptr && std::fwrite(bytes.data(), 1, bytes.size(), out) == bytes.size() &&
                   std::fclose(out) == 0
               ? 0
               : 1;
} catch (...) {
    return 1;
}
