#include "core/file_errors.hpp"
#include "io/output_file.hpp"
#include "patchloom/io/write.hpp"
#include "patchloom/mesh/untrimmed.hpp"

namespace patchloom {
namespace {

void write_bpt(OutputFile& file, const PatchSet& set) {
    if (set.is_rational()) {
        fail(ErrorCode::invalid_input, ".bpt cannot hold weights; write free-form .obj instead");
    }
    file.print(FMT_COMPILE("{}\n"), set.patches().size());
    for (const Patch& patch : set.patches()) {
        file.print(FMT_COMPILE("{} {}\n"), patch.degree_v, patch.degree_u);
        for (const std::uint32_t index : set.net(patch)) {
            const glm::dvec3& point = set.points()[index];
            file.print(FMT_COMPILE("{} {} {}\n"), point.x, point.y, point.z);
        }
    }
}

void write_free_form(OutputFile& file, const PatchSet& set) {
    file.put_text("# Patchloom\n");
    std::size_t written = 0;
    for (const Patch& patch : set.patches()) {
        const auto net = set.net(patch);
        for (std::size_t i = 0; i < net.size(); ++i) {
            const glm::dvec3& point = set.points()[net[i]];
            file.print(FMT_COMPILE("v {} {} {}"), point.x, point.y, point.z);
            if (patch.rational) {
                file.print(FMT_COMPILE(" {}"), set.weights(patch)[i]);
            }
            file.put_text("\n");
        }
        // OBJ's parameters must rise, so those of a patch that was turned over are negated.
        const glm::dvec2 sign(patch.domain.min.x < patch.domain.max.x ? 1 : -1,
                              patch.domain.min.y < patch.domain.max.y ? 1 : -1);
        const glm::dvec2 from = sign * patch.domain.min;
        const glm::dvec2 to = sign * patch.domain.max;
        file.put_text(patch.rational ? "cstype rat bezier\n" : "cstype bezier\n");
        file.print(FMT_COMPILE("deg {} {}\nsurf {} {} {} {}"), patch.degree_u, patch.degree_v,
                   from.x, to.x, from.y, to.y);
        for (std::size_t i = 0; i < net.size(); ++i) {
            file.print(FMT_COMPILE(" {}"), ++written);
        }
        file.print(FMT_COMPILE("\nparm u {} {}\nparm v {} {}\nend\n"), from.x, to.x, from.y, to.y);
    }
}

}  // namespace

Status write_patches(const std::filesystem::path& path, const PatchSet& set) {
    if (set.is_trimmed()) {
        const Result<PatchSet> whole = untrimmed(set);
        const Status written = whole ? write_patches(path, *whole) : whole.error();
        return written
                   ? Status(Done{},
                            {"the trimmed faces were replaced by whole patches, fitted to them"})
                   : written;
    }
    return guarded_file<Done>(path, [&] {
        OutputFile file(path);
        if (output_format(path) == OutputFormat::obj) {
            write_free_form(file, set);
        } else {
            write_bpt(file, set);
        }
        file.commit();
        return Done{};
    });
}

}  // namespace patchloom
