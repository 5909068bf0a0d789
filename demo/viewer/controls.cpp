#include "viewer/controls.hpp"

#include <utility>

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
        pressed_at_ = cursor_;
    } else {
        gesture_ = Gesture::turn;
    }
}

void Controls::move(glm::dvec2 cursor) {
    Orbit& orbit = work_.orbit;
    if (gesture_ == Gesture::turn) {
        orbit.turn(cursor - cursor_);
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
        } else if (key == 'd' && work_.question->kind == Question::Kind::unsaved) {
            work_.discard_edits();
        }
    } else if (key == escape) {
        work_.notice = {};
    } else if (control) {
        command(key, shift);
    } else {
        toggle(key);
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

}  // namespace patchloom::demo
