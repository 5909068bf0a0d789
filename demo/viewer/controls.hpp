#pragma once

#include "viewer/workspace.hpp"

namespace patchloom::demo {

enum class Button { left, other };

/// Turns the pointer and the keys into what the workspace does. Places are as Orbit takes them.
class Controls {
public:
    explicit Controls(Workspace& workspace) : work_(workspace) {}

    void press(Button button, bool shift);
    void move(glm::dvec2 cursor);
    void release();
    void scroll(double steps);

    /// A lower-case letter, a digit, a space, a new line or escape.
    void key(char key, bool control, bool shift);

    [[nodiscard]] bool is_dragging() const { return gesture_ == Gesture::drag; }

    /// The handle that is held, or that a press would take.
    [[nodiscard]] std::optional<std::size_t> handle() const;

    double reach = 9;

private:
    enum class Gesture { none, turn, pan, drag };

    void command(char key, bool shift);
    void toggle(char key);
    void inspect(char key);

    Workspace& work_;
    Gesture gesture_ = Gesture::none;
    glm::dvec2 cursor_{-100};
    std::size_t held_ = 0;
    glm::dvec2 pressed_at_{0};
    bool is_click_ = false;  // The cursor has hardly moved since the press.
    glm::dvec3 held_from_{0};
};

}  // namespace patchloom::demo
