// The frame loop. It sleeps unless something has happened.
#include <chrono>

#include <fmt/format.h>
#include <glm/common.hpp>

#include "cli/commands.hpp"
#include "support/paths.hpp"
#include "viewer/annotations.hpp"
#include "viewer/controls.hpp"
#include "viewer/dialog.hpp"
#include "viewer/markers.hpp"
#include "viewer/overlay.hpp"
#include "viewer/panel.hpp"
#include "viewer/stage.hpp"
#include "viewer/widgets.hpp"

namespace patchloom::demo {
namespace {

constexpr double seconds_between_disk_checks = 0.5;
constexpr double seconds_between_progress = 0.1;

// ImGui takes a frame or two to settle after an event.
constexpr int settling_frames = 3;

/// What the command line asks of a model, which must be open.
void apply_to_model(const Request& request, Workspace& work) {
    work.settings.look.edges |= request.picture.look.edges;
    work.settings.look.ambient_occlusion |= request.picture.look.ambient_occlusion;
    if (const float tolerance = request.view().tolerance; tolerance > 0) {
        work.settings.tolerance = tolerance;
    }
    if (request.section) {
        work.inspection.cut_at(request.section->in(work.document.bounds()));
    }
}

/// In place, since what it waits for points to it.
void start(const Request& request, std::optional<Workspace>& made) {
    const Document::Source source{request.input, request.is_loft, request.joining,
                                  request.loft,  request.reader,  request.subdivide};
    const bool is_cad = !request.input.empty() && !request.is_loft && cad::format_in(request.input);
    Workspace& work = made.emplace(request.input.empty() || is_cad ? open_exhibit(gallery.front())
                                                                   : Document(source));
    work.orbit.viewpoint = request.picture.viewpoint;
    if (is_cad) {
        work.begin_opening(source);
    }
    const gpu::View view = request.view();
    Settings& settings = work.settings;
    settings.look.mode = request.picture.look.mode;
    settings.look.wireframe = request.picture.look.wireframe;
    settings.show_net = request.picture.net;
    settings.pipeline = request.pipeline.value_or(gpu::Pipeline::compute);
    settings.fractional = request.fractional;
    settings.measure = view.level > 0       ? Measure::level
                       : view.tolerance > 0 ? Measure::tolerance
                                            : Measure::pixels;
    settings.pixels = view.pixels;
    settings.level = view.level > 0 ? static_cast<int>(view.level) : settings.level;
    if (work.opening() == nullptr) {
        apply_to_model(request, work);
    }
}

class Viewer {
public:
    /// Without `draws`, it shows only the workspace's question.
    Viewer(const Request& request, Workspace& work, bool draws)
        : request_(request),
          work_(work),
          draws_(draws),
          first_opening_(work.opening()),
          window_(request.picture.size),
          graphics_(window_, request.device) {
        work_.take_screenshot = [this](const std::filesystem::path& path) {
            must(write_png(path, stage_.picture()));
        };
    }
    Viewer(const Viewer&) = delete;
    Viewer& operator=(const Viewer&) = delete;

    // Not through Vulkan-Hpp, which would throw if the device is lost.
    ~Viewer() { VULKAN_HPP_DEFAULT_DISPATCHER.vkDeviceWaitIdle(graphics_.context.device); }

    void run() {
        for (int frames_owed = settling_frames; !work_.done;) {
            const bool visible = window_.pixels().x > 0 && window_.pixels().y > 0;
            const bool busy = visible && (frames_owed > 0 || stage_.is_busy() || is_playing());
            const bool is_opening = work_.opening() != nullptr;
            if (window_.wait(busy         ? 0
                             : is_opening ? seconds_between_progress
                                          : seconds_between_disk_checks) ||
                !visible) {
                frames_owed = settling_frames;
            }
            frames_owed =
                follow_opening() ? settling_frames : std::max(frames_owed, is_opening ? 1 : 0);
            frames_owed = check_disk() ? settling_frames : frames_owed;
            if (!visible) {
                handle_events();
            } else if ((busy || frames_owed > 0) && draw_frame()) {
                frames_owed = std::max(frames_owed - 1, 0);
            }
        }
    }

private:
    using Clock = std::chrono::steady_clock;

    [[nodiscard]] bool is_playing() const { return work_.playing && work_.document.is_animated(); }

    /// A fault in the file that the command line named ends the program, as it does any command.
    bool follow_opening() {
        // The window comes first, and each preview is drawn before the next is taken.
        if (panel_width_ == 0 || stage_.is_making_scene()) {
            return false;
        }
        bool has_news = false;
        if (first_opening_ == nullptr || first_opening_ != work_.opening()) {
            first_opening_ = nullptr;
            return !work_.attempt([&] { has_news = work_.follow_opening(); }) || has_news;
        }
        has_news = work_.follow_opening();
        if (work_.opening() == nullptr) {
            apply_to_model(request_, work_);
        }
        return has_news;
    }

    /// Whether there is anything new to show.
    bool check_disk() {
        if (controls_.is_dragging() ||
            Clock::now() - last_check_ <
                std::chrono::duration<double>(0.9 * seconds_between_disk_checks)) {
            return false;
        }
        last_check_ = Clock::now();
        return work_.check_disk();
    }

    void handle(const Window::Event& event) {
        using Kind = Window::Event::Kind;
        const bool on_picture =
            cursor_.x >= 0 && !work_.question && !ImGui::GetIO().WantCaptureMouse;
        switch (event.kind) {
            case Kind::move:
                return controls_.move(cursor_ = event.value - glm::dvec2(panel_width_, 0));
            case Kind::press:
                return on_picture ? controls_.press(event.code == 0 ? Button::left : Button::other,
                                                    event.shift)
                                  : void();
            case Kind::release:
                return controls_.release();
            case Kind::scroll:
                return on_picture ? controls_.scroll(event.value.y) : void();
            case Kind::key:
                if (ImGui::GetIO().WantTextInput && !work_.question) {
                    return;
                }
                return controls_.key(static_cast<char>(event.code), event.control, event.shift);
            case Kind::drop:
                controls_.release();
                return work_.open(event.path);
            case Kind::close:
                controls_.release();
                window_.restore();  // In case it must ask about edits.
                return work_.quit();
        }
    }

    void handle_events() {
        for (const Window::Event& event : window_.take_events()) {
            handle(event);
        }
    }

    /// Turns off what the device lacks, and says so.
    void keep_to_the_device() {
        Settings& settings = work_.settings;
        if (const auto lack = lack_of(settings.pipeline, graphics_.context)) {
            settings.pipeline = gpu::Pipeline::compute;
            work_.notice = {Notice::Kind::warning, graphics_.name + " has no " + *lack +
                                                       ", so the compute pipeline is used"};
        }
        if (settings.look.wireframe && !graphics_.has_wireframe) {
            settings.look.wireframe = false;
            work_.notice = {Notice::Kind::warning, graphics_.name + " cannot draw wireframes"};
        }
    }

    void update() {
        const bool first = panel_width_ == 0;
        panel_width_ = panel_width();
        controls_.reach = ems(0.5F);
        work_.orbit.size = glm::max(window_.size() - glm::dvec2(panel_width_, 0), 1.0);
        if (first) {
            work_.frame_all();
        }
        // The dialog takes what was typed before the key that accepts it is handled.
        if (is_dialog_open()) {
            show_dialog(work_);
        }
        handle_events();
        work_.inspection.follow(work_.document);
        show_panel(work_, inspect_page_, stage_.statistics(), graphics_.name);
        keep_to_the_device();
        if (is_playing()) {
            work_.document.animate(animation_seconds_ += std::min(ImGui::GetIO().DeltaTime, 0.25F));
        }
        work_.inspection.follow(work_.document);
        window_.set_title(
            fmt::format("{}{} - Patchloom", work_.title(), work_.document.is_edited() ? "*" : ""));
    }

    bool draw_frame() {
        if (!overlay_ || overlay_->content_scale() != window_.content_scale()) {
            graphics_.device->waitIdle();
            overlay_.emplace(window_, graphics_, presenter_.render_pass());
        }
        const vk::CommandBuffer commands = presenter_.begin(window_.pixels());
        if (!commands) {
            return false;
        }
        stage_.begin_frame();
        Overlay::begin();
        const bool had_dialog = is_dialog_open();
        update();
        const glm::uvec2 whole = presenter_.size();
        const glm::uvec2 size(
            std::clamp(std::round(whole.x * work_.orbit.size.x / window_.size().x), 1.0,
                       1.0 * whole.x),
            whole.y);
        const bool has_picture = draws_ && !work_.is_blank();
        if (has_picture) {
            work_.attempt([&] { stage_.record(commands, work_, size, window_.content_scale()); });
            for (const std::string& lost : stage_.take_lost_faces()) {
                work_.notice = {Notice::Kind::warning, work_.notice.text +
                                                           (work_.notice.text.empty() ? "" : "\n") +
                                                           "could not mesh " + lost};
            }
            show_annotations(work_, stage_.legend(), controls_.handle());
        }
        show_markers(work_, stage_.is_making_scene());
        // Dear ImGui 1.86 aborts if a window appears after a modal one in the frame that opens it.
        if (!had_dialog) {
            show_dialog(work_);
        }
        presenter_.finish(has_picture ? stage_.image(size) : nullptr, size,
                          [&] { Overlay::draw(commands); });
        return true;
    }

    const Request& request_;
    Workspace& work_;
    bool draws_;
    const Opening* first_opening_;
    InspectPage inspect_page_;
    Controls controls_{work_};
    Window window_;
    Graphics graphics_;
    Presenter presenter_{graphics_};
    Stage stage_{graphics_};
    std::optional<Overlay> overlay_;
    glm::dvec2 cursor_{-1};
    double panel_width_ = 0;

    double animation_seconds_ = 0;
    Clock::time_point last_check_ = Clock::now();
};

/// The device's fault that ended it, if one did.
std::optional<Error> run_window(const Request& request, Workspace& work, bool draws) {
    try {
        Viewer(request, work, draws).run();
        return std::nullopt;
    } catch (const vk::SystemError& error) {
        return Error{ErrorCode::device_failure, fmt::format("Vulkan failed ({})", error.what())};
    } catch (const Stopped& stopped) {
        if (!work.document.is_edited()) {
            throw;
        }
        return stopped.error;
    }
}

}  // namespace

// After a failure the question is asked in a new window, on a new device.
void view_command(const Request& request, Console& /*console*/) {
    std::optional<Workspace> made;
    start(request, made);
    Workspace& work = made.value();
    std::optional<Error> fault = run_window(request, work, true);
    if (fault && work.document.is_edited()) {
        work.offer_to_save(fault->message);
        if (run_window(request, work, false) && work.document.is_edited()) {
            fault->message += "; your edits were saved as " + work.rescue_edits().string();
        }
    }
    if (fault) {
        throw Stopped(*fault);
    }
}

}  // namespace patchloom::demo
