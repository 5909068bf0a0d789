#include "bench/peers/true_error.hpp"

#include <set>

#include <BRepAdaptor_Curve.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <GeomAPI_ProjectPointOnSurf.hxx>
#include <IGESControl_Reader.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <Poly_Triangulation.hxx>
#include <STEPControl_Reader.hxx>
#include <ShapeAnalysis_Surface.hxx>
#include <StepData_StepModel.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TransferBRep.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>

#include "patch/brep.hpp"
#include "patchloom/cad/cad.hpp"

namespace patchloom::demo {
namespace {

class FaceGauge {
public:
    /// It first measures the file's own edges and vertices, as Open CASCADE has them.
    FaceGauge(const TopoDS_Face& face, double tolerance)
        : surface_(BRep_Tool::Surface(face)), tolerance_(tolerance) {
        constexpr int steps = 24;
        for (TopExp_Explorer edge(face, TopAbs_EDGE); edge.More(); edge.Next()) {
            if (!BRep_Tool::Degenerated(TopoDS::Edge(edge.Current()))) {
                const BRepAdaptor_Curve curve(TopoDS::Edge(edge.Current()));
                for (int i = 0; i <= steps; ++i) {
                    const double t =
                        std::lerp(curve.FirstParameter(), curve.LastParameter(), 1.0 * i / steps);
                    gap_ = std::max(gap_, distance_to(curve.Value(t)));
                }
            }
        }
        for (TopExp_Explorer vertex(face, TopAbs_VERTEX); vertex.More(); vertex.Next()) {
            gap_ = std::max(gap_, distance_to(BRep_Tool::Pnt(TopoDS::Vertex(vertex.Current()))));
        }
    }

    void add_triangle(const std::array<gp_XYZ, 3>& corners) {
        worst_ = std::max(worst_, distance_to((corners[0] + corners[1] + corners[2]) / 3));
        for (std::size_t k = 0; k < 3; ++k) {
            worst_ = std::max(worst_, distance_to((corners[k] + corners[(k + 1) % 3]) / 2));
        }
    }

    [[nodiscard]] TrueError error() const { return {worst_, worst_ - gap_}; }

private:
    double distance_to(const gp_Pnt& point) {
        last_ = last_ ? surface_.NextValueOfUV(*last_, point, 1e-9, tolerance_)
                      : surface_.ValueOfUV(point, 1e-9);
        double apart = surface_.Value(*last_).Distance(point);
        // That quick search may settle in the wrong place.
        if (apart > tolerance_) {
            const GeomAPI_ProjectPointOnSurf thorough(point, surface_.Surface());
            apart = thorough.NbPoints() > 0 ? std::min(apart, thorough.LowerDistance()) : apart;
        }
        return apart;
    }

    ShapeAnalysis_Surface surface_;
    double tolerance_;
    std::optional<gp_Pnt2d> last_;
    double worst_ = 0;
    double gap_ = 0;
};

}  // namespace

OcctFile::OcctFile(const std::filesystem::path& path) {
    Message::DefaultMessenger()->ChangePrinters().Clear();
    const auto read = [&](XSControl_Reader&& reader) {
        reader.ReadFile(path.c_str());
        reader.TransferRoots();
        BRep_Builder().MakeCompound(shape);
        BRep_Builder().Add(shape, reader.OneShape());
        const Handle(Transfer_TransientProcess) process =
            reader.WS()->TransferReader()->TransientProcess();
        const auto step = Handle(StepData_StepModel)::DownCast(reader.Model());
        for (int i = 1; i <= reader.Model()->NbEntities(); ++i) {
            const Handle(Standard_Transient) entity = reader.Model()->Value(i);
            if (const TopExp_Explorer face(TransferBRep::ShapeResult(process, entity), TopAbs_FACE);
                face.More()) {
                faces[static_cast<std::uint64_t>(step ? step->IdentLabel(entity) : 2 * i - 1)] =
                    TopoDS::Face(face.Current());
            }
        }
    };
    if (cad::format_in(path) == cad::Format::step) {
        read(STEPControl_Reader());
    } else {
        read(IGESControl_Reader());
    }
}

void TrueError::add(const TrueError& other) {
    *this = {std::max(whole, other.whole), std::max(less_gaps, other.less_gaps),
             unmatched_faces + other.unmatched_faces};
}

TrueError error_of(const PatchSet& set, const Mesh& mesh, const OcctFile& file) {
    TrueError all;
    auto piece = mesh.patches.begin();
    for (const brep::Face& face : brep::trimmed_faces(set)) {
        const auto theirs = file.faces.find(face.entity.number);
        std::optional<FaceGauge> gauge;
        if (theirs != file.faces.end()) {
            gauge.emplace(theirs->second, mesh.fineness.tolerance);
        }
        for (; piece != mesh.patches.end() && piece->patch < face.first_patch + face.patch_count;
             ++piece) {
            for (std::uint32_t i = 0; gauge && i < piece->triangle_count; ++i) {
                const auto corner = [&](int k) {
                    const glm::dvec3 p =
                        mesh.origin +
                        glm::dvec3(mesh.positions[mesh.triangles[piece->first_triangle + i][k]]);
                    return gp_XYZ(p.x, p.y, p.z);
                };
                gauge->add_triangle({corner(0), corner(1), corner(2)});
            }
        }
        all.add(gauge ? gauge->error() : TrueError{.unmatched_faces = 1});
    }
    return all;
}

TrueError error_of(const OcctFile& file, double tolerance) {
    TrueError all;
    std::set<const TopoDS_TShape*> seen;
    for (TopExp_Explorer found(file.shape, TopAbs_FACE); found.More(); found.Next()) {
        const TopoDS_Face& face = TopoDS::Face(found.Current());
        TopLoc_Location place;
        const Handle(Poly_Triangulation) mesh = BRep_Tool::Triangulation(face, place);
        if (!mesh || !seen.insert(face.TShape().get()).second) {
            continue;
        }
        FaceGauge gauge(face, tolerance);
        for (int i = 1; i <= mesh->NbTriangles(); ++i) {
            const auto corner = [&](int k) {
                return mesh->Node(mesh->Triangle(i)(k)).Transformed(place).XYZ();
            };
            gauge.add_triangle({corner(1), corner(2), corner(3)});
        }
        all.add(gauge.error());
    }
    return all;
}

}  // namespace patchloom::demo
