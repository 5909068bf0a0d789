#include "support/loft_job.hpp"

#include <algorithm>

#include "patchloom/io/read.hpp"

namespace patchloom::demo {
namespace {

LoftOptions usable(LoftOptions options) {
    if (options.closed || options.method == LoftMethod::ruled) {
        options.start = options.end = {};  // The viewer keeps them, for when it switches back.
    }
    return options;
}

}  // namespace

Result<std::vector<Section>> LoftJob::read(const std::filesystem::path& first) const {
    if (more_files.empty()) {
        return read_sections(first);
    }
    std::vector<std::filesystem::path> files{first};
    files.insert(files.end(), more_files.begin(), more_files.end());
    return read_section_files(files);
}

bool LoftJob::is_biquadratic(std::span<const Section> sections) const {
    return options.method == LoftMethod::quadratic && options.profile == LoftProfile::automatic &&
           (!is_match_chosen || options.match == LoftMatch::index) && !options.solid &&
           !options.closed && !options.start.direction && !options.end.direction &&
           std::ranges::all_of(sections, [](const Section& s) { return s.holes.empty(); });
}

Result<PatchSet> LoftJob::build(std::span<const Section> sections) const {
    return is_biquadratic(sections) ? quadratic_loft(sections) : loft(sections, usable(options));
}

Result<Deformable> LoftJob::deformable(std::span<const Section> sections) const {
    return is_biquadratic(sections) ? deformable_quadratic_loft(sections)
                                    : deformable_loft(sections, usable(options));
}

}  // namespace patchloom::demo
