// What a user of Open CASCADE would run: read a file, mesh it on all cores, and write binary STL.
// It is a program of its own, so that its time and memory hold nothing of Patchloom's.
#include <cstdio>
#include <cstdlib>
#include <numbers>
#include <string_view>

#include <BRepMesh_IncrementalMesh.hxx>
#include <IGESControl_Reader.hxx>
#include <STEPControl_Reader.hxx>
#include <StlAPI_Writer.hxx>
#include <TopoDS_Shape.hxx>

namespace {

template <class Reader>
TopoDS_Shape read_with(const char* file) {
    Reader reader;
    reader.ReadFile(file);
    reader.TransferRoots();
    return reader.OneShape();
}

}  // namespace

int main(int count, char** arguments) try {
    if (count != 6) {
        static_cast<void>(
            std::fputs("usage: occt-stl step|iges INPUT OUTPUT TOLERANCE DEGREES\n", stderr));
        return 2;
    }
    const TopoDS_Shape shape = arguments[1] == std::string_view("step")
                                   ? read_with<STEPControl_Reader>(arguments[2])
                                   : read_with<IGESControl_Reader>(arguments[2]);
    constexpr bool relative = false;
    constexpr bool in_parallel = true;
    const BRepMesh_IncrementalMesh mesher(
        shape, std::strtod(arguments[4], nullptr), relative,
        std::strtod(arguments[5], nullptr) * std::numbers::pi / 180, in_parallel);
    StlAPI_Writer writer;
    writer.ASCIIMode() = false;
    return writer.Write(shape, arguments[3]) ? 0 : 1;
} catch (...) {
    return 1;
}
