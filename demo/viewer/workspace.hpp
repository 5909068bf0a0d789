#pragma once

#include "patchloom/gpu/live_surface.hpp"
#include "render/look.hpp"
#include "viewer/gallery.hpp"
#include "viewer/inspection.hpp"
#include "viewer/opening.hpp"

namespace patchloom::demo {

enum class Measure { pixels, tolerance, level };

struct Settings {
    Look look{.open_edges = true};
    bool show_net = false;
    gpu::Pipeline pipeline = gpu::Pipeline::compute;
    bool fractional = false;
    Measure measure = Measure::pixels;
    float pixels = 0.5F;
    float tolerance = 0;
    int level = 8;

    [[nodiscard]] Fineness fineness() const {
        return {measure == Measure::level ? static_cast<std::uint32_t>(level) : 0,
                measure == Measure::tolerance ? tolerance : 0};
    }

    bool operator==(const Settings& other) const = default;
};

enum class FileJob { open, save, export_mesh, screenshot };

/// What the user must answer before anything else.
struct Question {
    enum class Kind { file_name, overwrite, unsaved, reload, overwrite_changed, device_failed };

    Kind kind = Kind::file_name;
    FileJob job = FileJob::open;
    std::string path{};
    std::string fault{};  ///< In the last answer.
    bool shown = false;

    [[nodiscard]] bool can_discard() const {
        return kind == Kind::unsaved || kind == Kind::device_failed;
    }
};

struct Notice {
    enum class Kind { news, warning, error };

    Kind kind = Kind::news;
    std::string text{};
};

/// All that the viewer knows and does, but for the window. Failures become notices.
class Workspace {
public:
    explicit Workspace(Document first) : document(std::move(first)) { start_afresh(); }

    /// These three first ask about unsaved edits.
    void open(const std::filesystem::path& path);
    void open(const Exhibit& exhibit);
    void quit();

    /// A CAD file is read on another thread, and its parts are shown as they come.
    void begin_opening(const Document::Source& source);

    /// Null, unless one is being read.
    [[nodiscard]] const Opening* opening() const { return opening_.get(); }

    /// Takes what that has read since. Says whether there was anything, and throws Stopped if it
    /// failed.
    bool follow_opening();

    /// Goes back to the model that was open before.
    void cancel_opening();

    /// Whether a file is being read that has shown nothing yet.
    [[nodiscard]] bool is_blank() const { return opening_ && !before_opening_; }

    /// The name of the file.
    [[nodiscard]] std::string title() const {
        return (opening_ ? opening_->path() : document.path()).filename().string();
    }

    /// Asks whether to save the edits, and then is done whatever the answer.
    void offer_to_save(const std::string& fault);

    /// Saves the edits under a new name, for when no question can be shown. Returns that name.
    std::filesystem::path rescue_edits();

    /// Asks for a name, unless the file is one that it wrote.
    void save();
    void ask_file_name(FileJob job);

    /// Takes the question's path, or does what it offers.
    void accept();
    void discard_edits() { go_on(); }
    void cancel();

    /// Reloads a file that has changed, or asks to. Says whether it had.
    bool check_disk();

    void loft_again(const LoftOptions& options);
    void report_warnings();
    void frame_all();
    void isolate();
    void toggle_freeze() { frozen = frozen ? std::nullopt : std::optional(orbit); }

    /// Whether it succeeded.
    bool attempt(const std::function<void()>& work);

    Document document;
    Inspection inspection{document};
    Settings settings;
    Orbit orbit;
    std::optional<Orbit> frozen;  ///< The camera to cut for.
    bool playing = true;
    std::optional<Question> question;
    Notice notice;
    bool shows_parts = false;  ///< Which page of the panel.
    bool wants_search = false;
    bool done = false;
    std::function<void(const std::filesystem::path&)> take_screenshot;

private:
    void after_edits_are_safe(std::function<void()> step);
    void go_on();
    void adopt(Document next);
    void start_afresh();
    void show_next(Document next);
    void reload();
    [[nodiscard]] bool would_replace_change(const std::filesystem::path& path) const;
    void do_job(FileJob job, const std::filesystem::path& path);

    std::function<void()> waiting_;
    std::unique_ptr<Opening> opening_;
    std::optional<Document> before_opening_;  // While a preview stands in its place.
    Orbit framed_;                            // As frame_all() left it.
    bool has_failed_ = false;
};

}  // namespace patchloom::demo
