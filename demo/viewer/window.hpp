#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <glm/vec2.hpp>

struct GLFWwindow;

namespace patchloom::demo {

/// A GLFW window, and its events in the order that they came.
class Window {
public:
    struct Event {
        enum class Kind { move, press, release, scroll, key, drop, close };

        Kind kind;
        glm::dvec2 value{0};  ///< Where the cursor went, or how far the wheel turned.
        int code = 0;         ///< The button, or the key as Controls takes it.
        bool control = false;
        bool shift = false;
        std::string path{};
    };

    /// Throws Stopped.
    explicit Window(glm::uvec2 size);
    Window(const Window&) = delete;
    Window& operator=(const Window&) = delete;
    ~Window();

    /// Waits up to that long for anything to happen, and says whether it did.
    bool wait(double seconds);
    std::vector<Event> take_events() { return std::exchange(events_, {}); }

    [[nodiscard]] GLFWwindow* handle() const { return handle_; }

    /// In the cursor's units.
    [[nodiscard]] glm::dvec2 size() const;

    /// Zero while it is minimised.
    [[nodiscard]] glm::uvec2 pixels() const;

    /// How many times larger than usual the system wants things drawn, in pixels.
    [[nodiscard]] float content_scale() const;

    void restore();
    void set_title(const std::string& title);

private:
    static void add(GLFWwindow* handle, std::optional<Event> event = {});
    void listen();

    GLFWwindow* handle_ = nullptr;
    std::vector<Event> events_;
    bool stirred_ = false;
    std::string title_;
};

}  // namespace patchloom::demo
