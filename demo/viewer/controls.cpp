#include "viewer/controls.hpp"

#include <algorithm>
#include <utility>

#include <glm/matrix.hpp>

#include "render/drawing_stages.hpp"

namespace patchloom::demo {

std::optional<std::size_t> Controls::handle() const {
    if (is_dragging()) {
        return held_;
    }
    const bool can_pick =
        work_.settings.show_net && gesture_ == Gesture::none && !work_.question && cursor_.x >= 0;
    return can_pick ? work_.orbit.pick(work_.document.handles(), cursor_, reach) : std::nullopt;
}

void Controls::press(Button button, bool shift) {
    if (gesture_ != Gesture::none) {
        return;
    }
    if (button != Button::left || shift) {
        gesture_ = Gesture::pan;
    } else if (const auto picked = handle()) {
        gesture_ = Gesture::drag;
        held_ = *picked;
        held_from_ = work_.document.handles()[held_];
    } else {
        gesture_ = Gesture::turn;
    }
    pressed_at_ = cursor_;
    is_click_ = gesture_ == Gesture::turn;
}

void Controls::move(glm::dvec2 cursor) {
    Orbit& orbit = work_.orbit;
    if (gesture_ == Gesture::turn) {
        // A hand that clicks shakes a little, and that must not turn the model.
        if (!is_click_ || glm::distance(cursor, pressed_at_) > reach / 3) {
            orbit.turn(cursor - (std::exchange(is_click_, false) ? pressed_at_ : cursor_));
        }
    } else if (gesture_ == Gesture::pan) {
        orbit.pan(cursor - cursor_);
    } else if (is_dragging()) {
        work_.attempt([&] {
            work_.document.drag(held_, held_from_ + orbit.step_for(cursor - pressed_at_,
                                                                   orbit.on_screen(held_from_).z));
        });
    }
    cursor_ = cursor;
}

void Controls::release() {
    if (std::exchange(is_click_, false) && !work_.is_blank()) {
        work_.attempt([&] {
            work_.inspection.follow(work_.document);
            work_.inspection.click(work_.orbit, pressed_at_, reach);
        });
    }
    if (std::exchange(gesture_, Gesture::none) == Gesture::drag) {
        work_.attempt([&] {
            work_.document.finish_drag();
            work_.report_warnings();
        });
    }
}

void Controls::scroll(double steps) {
    if (!is_dragging()) {
        work_.orbit.zoom(steps, cursor_, work_.document.bounds());
    }
}

void Controls::key(char key, bool control, bool shift) {
    constexpr char escape = 27;
    if (is_dragging()) {
        if (key == escape) {
            gesture_ = Gesture::none;
            work_.document.cancel_drag();
        }
    } else if (work_.question) {
        if (key == escape) {
            work_.cancel();
        } else if (key == '\n') {
            work_.accept();
        } else if (key == 'd' && work_.question->can_discard()) {
            work_.discard_edits();
        }
    } else if (key == escape && work_.opening() != nullptr) {
        work_.cancel_opening();
    } else if (key == escape) {
        work_.notice = {};
        work_.inspection.clear_selection();
    } else if (control) {
        command(key, shift);
    } else {
        toggle(key);
        work_.attempt([&] { inspect(key); });
    }
}

void Controls::command(char key, bool shift) {
    switch (key) {
        case 'o':
            return work_.ask_file_name(FileJob::open);
        case 's':
            return shift ? work_.ask_file_name(FileJob::save) : work_.save();
        case 'e':
            return work_.ask_file_name(FileJob::export_mesh);
        case 'p':
            return work_.ask_file_name(FileJob::screenshot);
        case 'z':
            return shift ? work_.document.redo() : work_.document.undo();
        case 'y':
            return work_.document.redo();
        case 'f':
            work_.shows_parts = work_.wants_search = true;
            return;
        case 'q':
            return work_.quit();
        default:
            return;
    }
}

void Controls::toggle(char key) {
    Settings& settings = work_.settings;
    settings.look.wireframe ^= key == 'w';
    settings.look.open_edges ^= key == 'e';
    settings.look.edges ^= key == 'l';
    settings.look.ambient_occlusion ^= key == 'a';
    work_.shows_parts ^= key == 'p';
    settings.show_net ^= key == 'n';
    work_.orbit.orthographic ^= key == 'o';
    work_.playing ^= key == ' ';
    if (key >= '1' && key - '1' < std::ssize(mode_names)) {
        settings.look.mode = static_cast<Mode>(key - '1');
    } else if (key == 't') {
        settings.pipeline =
            all_pipelines[(static_cast<std::size_t>(settings.pipeline) + 1) % all_pipelines.size()];
    } else if (key == 'm' && work_.document.is_loft()) {
        LoftOptions options = work_.document.loft_options();
        options.method = static_cast<LoftMethod>((static_cast<std::size_t>(options.method) + 1) %
                                                 method_names.size());
        work_.loft_again(options);
    } else if (key == 'f') {
        work_.frame_all();
    } else if (key == 'c') {
        work_.toggle_freeze();
    }
}

void Controls::inspect(char key) {
    Inspection& inspection = work_.inspection;
    const std::optional<std::uint32_t> node = inspection.node();
    if ((key == 'h' || key == 'x') && node) {
        inspection.toggle(*node, key == 'h' ? &PartState::is_hidden : &PartState::is_transparent);
    } else if (key == 'i') {
        work_.isolate();
    } else if (key == 'u') {
        inspection.show_all();
    } else if (key == 'd') {
        inspection.use(static_cast<Tool>((static_cast<int>(inspection.tool()) + 1) % 3));
    } else if (key == 'b') {
        inspection.explode(inspection.explosion() > 0 ? 0 : 1);
        work_.frame_all();
    } else if (key == 's' && inspection.section.is_on) {
        inspection.section.is_on = false;
    } else if (key == 's') {
        const glm::dvec3 facing = glm::abs(glm::transpose(work_.orbit.viewpoint.turn())[2]);
        inspection.cut_across(
            std::ranges::max(std::array{0, 1, 2}, {}, [&](int axis) { return facing[axis]; }),
            work_.orbit);
    } else if (key == 'v') {
        const auto* const now = std::ranges::find_if(
            standard_views, [&](const StandardView& view) { return work_.orbit.is_at(view); });
        work_.orbit.turn_to(standard_views.end() - now > 1 ? now[1] : standard_views[0]);
        work_.frame_all();
    }
}

}  // namespace patchloom::demo
