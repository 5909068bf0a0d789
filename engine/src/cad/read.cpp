// Chooses the reader. Ours always reads the file's structure first, since it alone can say where a
// broken one is at fault.
#include "cad/iges/read.hpp"

#include <algorithm>

#include "brep/build.hpp"
#include "cad/occt_process.hpp"
#include "cad/source.hpp"
#include "cad/step/read.hpp"
#include "core/file_errors.hpp"

namespace patchloom::cad {
namespace {

struct Parsed {
    Format format;
    Document document;
};

Parsed parse(const std::filesystem::path& path, const Work& work) {
    Source source(path);
    std::optional<Format> format = format_of_text(source.text);
    format = format ? format : format_of(path);
    if (!format) {
        fail_at(1, "this is not a STEP or IGES file");
    }
    return {*format, format == Format::step ? step::read(std::move(source.text), path, work)
                                            : iges::read(std::move(source.text))};
}

Outcome read_by_occt(const std::filesystem::path& path, Format format, ReadOptions options) {
    options.on_parts = nullptr;
    Outcome outcome =
        realise(read_in_occt_process(path, format, {options.threads, options.cancel}), options);
    outcome.model.reader = CadReader::occt;
    return outcome;
}

/// Open CASCADE crashes on a damaged file, or leaves parts of it out without a word.
void refuse_damage(Document document, const Work& work) {
    if (document.first_damage) {
        throw Failure(*document.first_damage);
    }
    for (const Prototype& prototype : document.prototypes) {
        work.stop_if_cancelled();
        std::ranges::move(prototype.load().losses, std::back_inserter(document.losses));
    }
    if (const auto loss = std::ranges::find_if(document.losses, &Loss::is_damage);
        loss != document.losses.end()) {
        fail(ErrorCode::invalid_input, "{}: {}; --reader native can read the rest", loss->what,
             loss->why);
    }
}

/// What is wrong with it, in a few words. Empty, if nothing is.
std::string shortfall_of(const Outcome& outcome) {
    const std::vector<std::string>& lost = outcome.model.lost_faces;
    return !lost.empty()                 ? "could not convert " + lost[0]
           : outcome.model.parts.empty() ? "found no surface"
           : outcome.open_solids > 0     ? "left a solid open"
                                         : "";
}

Outcome read_by_either(const std::filesystem::path& path, const ReadOptions& options) {
    const Work work{options.threads, options.cancel};
    auto [format, document] = parse(path, work);
    if (options.reader == CadReader::occt) {
        std::vector<std::string> used_files = document.used_files;
        refuse_damage(std::move(document), work);
        Outcome theirs = read_by_occt(path, format, options);
        theirs.model.used_files = std::move(used_files);
        return theirs;
    }
    const bool has_damage = document.first_damage.has_value();
    Outcome ours = realise(std::move(document), options);
    ours.model.reader = CadReader::native;
    const std::string shortfall = shortfall_of(ours);
    if (options.reader == CadReader::native || shortfall.empty() || has_damage || ours.is_damaged) {
        return ours;
    }
    Result<Outcome> theirs =
        guarded<Outcome>([&, kind = format] { return read_by_occt(path, kind, options); });
    work.stop_if_cancelled();
    const auto faults = [](const Outcome& own) {
        return std::tuple(own.model.parts.empty(), own.model.lost_faces.size(), own.open_solids);
    };
    // Fewer faults mean nothing if it has only passed over what we could not read.
    if (!theirs || faults(*theirs) >= faults(ours) ||
        theirs->face_count < ours.face_count + (ours.model.lost_faces.empty() ? 0 : 1)) {
        return ours;
    }
    theirs->warnings.insert(
        theirs->warnings.begin(),
        fmt::format("it was read by Open CASCADE, since Patchloom's own reader {}", shortfall));
    theirs->model.used_files = std::move(ours.model.used_files);
    return *std::move(theirs);
}

}  // namespace

Result<Assembly> read_with(const std::filesystem::path& path, const ReadOptions& options) {
    return guarded_file<Assembly>(path, [&]() -> Result<Assembly> {
        brep::check_join_options(options.join);
        Outcome outcome = read_by_either(path, options);
        if (outcome.model.parts.empty()) {
            const std::vector<std::string>& notes =
                outcome.model.lost_faces.empty() ? outcome.warnings : outcome.model.lost_faces;
            fail(ErrorCode::invalid_input, "found no surface{}",
                 notes.empty() ? "" : "; " + notes[0]);
        }
        return {std::move(outcome.model), std::move(outcome.warnings)};
    });
}

Result<Assembly> read(const std::filesystem::path& path, const JoinOptions& options) {
    return read_with(path, {.join = options});
}

}  // namespace patchloom::cad
