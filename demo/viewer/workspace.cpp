#include "viewer/workspace.hpp"

#include <algorithm>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "patchloom/patchloom.hpp"
#include "support/must.hpp"
#include "support/paths.hpp"

namespace patchloom::demo {

namespace {

/// Beside that file, and not yet there.
std::filesystem::path spare_name(const std::filesystem::path& path, const std::string& suffix,
                                 const std::string& extension) {
    std::error_code unknown;
    for (int number = 1;; ++number) {
        std::filesystem::path name =
            path.parent_path() / fmt::format("{}-{}{}{}", path.stem().string(), suffix,
                                             number > 1 ? std::to_string(number) : "", extension);
        if (!std::filesystem::exists(name, unknown)) {
            return name;
        }
    }
}

}  // namespace

bool Workspace::attempt(const std::function<void()>& work) {
    try {
        work();
        return true;
    } catch (const Stopped& stopped) {
        if (stopped.error.code == ErrorCode::device_lost) {
            throw;
        }
        notice = {Notice::Kind::error, stopped.what()};
        return false;
    }
}

void Workspace::frame_all() {
    inspection.follow(document);
    if (document.is_plain()) {
        orbit.frame(document.points(), document.bounds());
    } else {
        // Trims may leave little of the surfaces that the bounds hold.
        const std::vector<glm::dvec3> outline = outline_of(inspection.shown());
        Box box = outline.empty() ? document.bounds() : Box{outline[0], outline[0]};
        for (const glm::dvec3& point : outline) {
            box = {glm::min(box.min, point), glm::max(box.max, point)};
        }
        orbit.frame(outline, box);
    }
    framed_ = orbit;
}

void Workspace::isolate() {
    if (inspection.node()) {
        inspection.isolate();
        frame_all();
    }
}

void Workspace::report_warnings() {
    notice = {Notice::Kind::warning, fmt::format("{}", fmt::join(document.warnings(), "\n"))};
}

void Workspace::loft_again(const LoftOptions& options) {
    if (attempt([&] { document.loft_again(options); })) {
        report_warnings();
    }
}

void Workspace::after_edits_are_safe(std::function<void()> step) {
    waiting_ = std::move(step);
    if (document.is_edited()) {
        question = {Question::Kind::unsaved};
    } else {
        go_on();
    }
}

void Workspace::go_on() {
    question.reset();
    if (const std::function<void()> step = std::exchange(waiting_, nullptr)) {
        attempt(step);
    }
}

void Workspace::adopt(Document next) {
    opening_.reset();
    before_opening_.reset();
    document = std::move(next);
    start_afresh();
}

void Workspace::start_afresh() {
    settings.tolerance = static_cast<float>(1e-3 * document.bounds().diagonal());
    frozen.reset();
    inspection = Inspection(document);
    shows_parts = !document.is_plain() && !is_exhibit(document.path());
    settings.look.edges = settings.look.ambient_occlusion = std::ranges::any_of(
        document.parts().parts, [](const Part& part) { return part.patches->is_trimmed(); });
    frame_all();
    report_warnings();
}

void Workspace::open(const std::filesystem::path& path) {
    after_edits_are_safe([this, path] { begin_opening({path, is_table(path)}); });
}

void Workspace::begin_opening(const Document::Source& source) {
    // One that is read this soon needs no preview, which would only flicker.
    constexpr std::chrono::milliseconds a_moment(200);
    cancel_opening();
    if (source.is_loft || !cad::format_in(source.path)) {
        adopt(Document(source));
        return;
    }
    notice = {};
    opening_ = std::make_unique<Opening>(source);
    if (opening_->is_done(a_moment)) {
        follow_opening();
    }
}

// The user may already be looking round, and keeps the camera and the look.
void Workspace::show_next(Document next) {
    if (!before_opening_) {
        before_opening_ = std::exchange(document, std::move(next));
        start_afresh();
        return;
    }
    document = std::move(next);
    settings.tolerance = static_cast<float>(1e-3 * document.bounds().diagonal());
    // The parts come in another order each time.
    const SectionSettings section = inspection.section;
    inspection = Inspection(document);
    inspection.section = section;
    if (orbit.target == framed_.target && orbit.distance == framed_.distance) {
        frame_all();
    }
    report_warnings();
}

bool Workspace::follow_opening() {
    if (opening_ && opening_->is_done()) {
        try {
            show_next(opening_->take());
        } catch (const Stopped&) {
            cancel_opening();
            throw;
        }
        opening_.reset();
        before_opening_.reset();
        return true;
    }
    std::optional<Assembly> preview = opening_ ? opening_->take_preview() : std::nullopt;
    if (!preview) {
        return false;
    }
    show_next(Document(opening_->path(), *std::move(preview)));
    return true;
}

void Workspace::cancel_opening() {
    opening_.reset();
    if (before_opening_) {
        adopt(*std::move(before_opening_));
    }
}

void Workspace::offer_to_save(const std::string& fault) {
    opening_.reset();
    has_failed_ = true;
    notice = {};
    waiting_ = [this] { done = true; };
    question = {.kind = Question::Kind::device_failed, .fault = fault};
}

std::filesystem::path Workspace::rescue_edits() {
    const std::filesystem::path beside =
        is_exhibit(document.path()) ? document.path().filename() : document.path();
    for (const std::filesystem::path& place :
         {beside, std::filesystem::temp_directory_path() / beside.filename()}) {
        if (attempt([&] {
                document.save(spare_name(place, "rescued", document.extension_to_save()));
            })) {
            return document.path();
        }
    }
    throw Stopped({ErrorCode::io_failure, "could not save the edits: " + notice.text});
}

void Workspace::open(const Exhibit& exhibit) {
    after_edits_are_safe([this, exhibit] { adopt(open_exhibit(exhibit)); });
}

void Workspace::quit() {
    after_edits_are_safe([this] { done = true; });
}

void Workspace::save() {
    if (!document.owns_file()) {
        ask_file_name(FileJob::save);
    } else if (attempt([&] { do_job(FileJob::save, document.path()); })) {
        go_on();
    } else {
        cancel();
    }
}

void Workspace::ask_file_name(FileJob job) {
    if (opening_ && job != FileJob::open) {
        notice = {Notice::Kind::warning, title() + " is still being opened"};
        return;
    }
    if (job == FileJob::save && !attempt([&] { document.check_can_save(); })) {
        return;
    }
    const std::string kept = document.extension_to_save();
    const std::array<std::string, 4> endings{"", (document.owns_file() ? "" : "-edited") + kept,
                                             ".glb", ".png"};
    const bool in_gallery = document.is_animated() || is_exhibit(document.path());
    const std::string stem = job == FileJob::open ? "" : document.path().stem().string();
    const std::filesystem::path folder = in_gallery ? "" : document.path().parent_path();
    question = {Question::Kind::file_name, job,
                (folder / (stem + endings[static_cast<std::size_t>(job)])).string()};
}

bool Workspace::would_replace_change(const std::filesystem::path& path) const {
    std::error_code missing;
    return std::filesystem::equivalent(path, document.path(), missing) &&
           document.has_changed_on_disk();
}

void Workspace::do_job(FileJob job, const std::filesystem::path& path) {
    notice = {Notice::Kind::news, "Wrote " + path.string()};
    if (job == FileJob::save) {
        if (would_replace_change(path)) {
            const std::filesystem::path kept =
                spare_name(path, "on-disk", path.extension().string());
            if (std::error_code error; !std::filesystem::copy_file(path, kept, error)) {
                throw Stopped({ErrorCode::io_failure,
                               "could not keep the changed file: " + error.message(),
                               kept.string()});
            }
            notice.text += ", and kept what was there as " + kept.filename().string();
        }
        document.save(path);
    } else if (job == FileJob::screenshot) {
        if (extension_of(path) != ".png") {
            throw Stopped(
                {ErrorCode::invalid_argument, "the name must end in .png", path.string()});
        }
        take_screenshot(path);
    } else {
        check_spares(path, document.path());
        for (const std::string& file : document.parts().used_files) {
            check_spares(path, file);
        }
        const Fineness fineness = settings.fineness();
        const PartMeshes meshes = must(tessellate_parts(document.parts(),
                                                        {.level = fineness.level,
                                                         .tolerance = fineness.tolerance,
                                                         .uvs = has_texture(document.parts())},
                                                        tessellate));
        const Result<Verdict> written = write_judged(path, meshes);
        must(written);
        notice.text += fmt::format(": {} triangles", meshes.triangle_count());
        for (const std::string& warning : written.warnings()) {
            notice = {Notice::Kind::warning, notice.text + "\n" + warning};
        }
    }
}

void Workspace::accept() {
    const Question asked = question.value();
    std::error_code unknown;
    if (asked.kind == Question::Kind::unsaved || asked.kind == Question::Kind::device_failed) {
        save();
    } else if (asked.kind == Question::Kind::reload) {
        question.reset();
        reload();
    } else if (asked.job == FileJob::open) {
        open(asked.path);
    } else if (asked.kind == Question::Kind::file_name &&
               std::filesystem::exists(asked.path, unknown)) {
        question->kind = asked.job == FileJob::save && would_replace_change(asked.path)
                             ? Question::Kind::overwrite_changed
                             : Question::Kind::overwrite;
    } else if (attempt([&] { do_job(asked.job, asked.path); })) {
        go_on();
    } else {
        question = {Question::Kind::file_name, asked.job, asked.path,
                    std::exchange(notice, {}).text};
    }
}

void Workspace::cancel() {
    // There is no picture to go back to.
    if (has_failed_) {
        question = {.kind = Question::Kind::device_failed, .fault = std::exchange(notice, {}).text};
        return;
    }
    question.reset();
    waiting_ = nullptr;
}

void Workspace::reload() {
    if (attempt([&] { document.reload(); })) {
        report_warnings();
    }
}

bool Workspace::check_disk() {
    if (question || opening_ || !document.notice_change_on_disk()) {
        return false;
    }
    if (document.is_edited()) {
        question = {Question::Kind::reload};
    } else {
        reload();
    }
    return true;
}

}  // namespace patchloom::demo
