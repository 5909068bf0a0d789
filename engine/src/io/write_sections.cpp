#include <algorithm>
#include <cctype>
#include <set>

#include "core/file_errors.hpp"
#include "io/output_file.hpp"
#include "patchloom/io/write.hpp"

namespace patchloom {
namespace {

/// Words and numbers, which need no quotes and start no formula or comment.
bool is_plain(std::string_view name) {
    const auto is_wordlike = [](unsigned char c) { return std::isalnum(c) != 0 || c >= 0x80; };
    const auto is_inner = [&](unsigned char c) {
        return is_wordlike(c) || c == ' ' || c == '.' || c == '_' || c == '-';
    };
    const bool negative_number =
        name.starts_with('-') && name.find_first_not_of("0123456789.", 1) == std::string_view::npos;
    return !name.empty() && (is_wordlike(name.front()) || negative_number) &&
           is_wordlike(name.back()) && std::all_of(name.begin(), name.end(), is_inner);
}

}  // namespace

Status write_sections(const std::filesystem::path& path, std::span<const Section> sections) {
    return guarded_file<Done>(path, [&] {
        std::set<std::string_view> names;
        const bool named =
            std::all_of(sections.begin(), sections.end(), [&](const Section& section) {
                return is_plain(section.name) && names.insert(section.name).second;
            });
        if (!std::ranges::all_of(sections, &std::vector<Curve>::empty, &Section::curves)) {
            fail(ErrorCode::invalid_argument, "a table holds points, and cannot hold curves");
        }
        const bool has_holes = std::ranges::any_of(
            sections, [](const Section& section) { return !section.holes.empty(); });
        OutputFile file(path);
        file.put_text(has_holes ? "section,loop,x,y,z\n" : "section,x,y,z\n");
        for (std::size_t i = 0; i < sections.size(); ++i) {
            const std::string name = named ? sections[i].name : std::to_string(i + 1);
            for (std::size_t loop = 0; loop <= sections[i].holes.size(); ++loop) {
                const std::string labels = has_holes ? fmt::format("{},{}", name, loop) : name;
                for (const glm::dvec3& point :
                     loop == 0 ? sections[i].points : sections[i].holes[loop - 1]) {
                    file.put_text(labels);
                    file.print(FMT_COMPILE(",{},{},{}\n"), point.x, point.y, point.z);
                }
            }
        }
        file.commit();
        return Done{};
    });
}

}  // namespace patchloom
