#include "viewer/window.hpp"

#include <algorithm>
#include <cstdlib>

#include <GLFW/glfw3.h>
#include <fmt/format.h>

#include "support/must.hpp"

namespace patchloom::demo {
namespace {

/// By the keyboard's own layout. 0 for a key with no use.
int character_of(int key, int scancode) {
    if (key >= GLFW_KEY_0 && key <= GLFW_KEY_9) {
        return key;
    }
    switch (key) {
        case GLFW_KEY_ESCAPE:
            return 27;
        case GLFW_KEY_ENTER:
        case GLFW_KEY_KP_ENTER:
            return '\n';
        case GLFW_KEY_SPACE:
            return ' ';
        default:
            break;
    }
    const char* name = glfwGetKeyName(key, scancode);
    if (name != nullptr && name[0] > 0) {
        return name[0];
    }
    return key >= GLFW_KEY_A && key <= GLFW_KEY_Z ? key - GLFW_KEY_A + 'a' : 0;
}

[[noreturn]] void fail_to_open() {
    const char* cause = nullptr;
    glfwGetError(&cause);
    const std::string message =
        fmt::format("cannot open a window ({}); 'patchloom render' needs none",
                    cause != nullptr ? cause : "no display");
    glfwTerminate();
    throw Stopped({ErrorCode::no_device, message});
}

}  // namespace

Window::Window(glm::uvec2 size) {
#if defined(GLFW_PLATFORM_X11) && defined(__linux__)
    // From 3.4, GLFW may try Wayland first, whose library prints an error if there is no session.
    const char* const wayland = std::getenv("WAYLAND_DISPLAY");
    if ((wayland == nullptr || *wayland == 0) &&
        glfwPlatformSupported(GLFW_PLATFORM_X11) == GLFW_TRUE) {
        glfwInitHint(GLFW_PLATFORM, GLFW_PLATFORM_X11);
    }
#endif
    if (glfwInit() == GLFW_FALSE) {
        fail_to_open();
    }
    glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
    glfwWindowHint(GLFW_SCALE_TO_MONITOR, GLFW_TRUE);
    handle_ = glfwCreateWindow(static_cast<int>(size.x), static_cast<int>(size.y), "Patchloom",
                               nullptr, nullptr);
    if (handle_ == nullptr) {
        fail_to_open();
    }
    glfwSetWindowUserPointer(handle_, this);
    listen();
}

Window::~Window() {
    glfwTerminate();
}

void Window::add(GLFWwindow* handle, std::optional<Event> event) {
    Window& window = *static_cast<Window*>(glfwGetWindowUserPointer(handle));
    window.stirred_ = true;
    if (!event) {
        return;
    }
    // Only the last of a run of moves matters, and a drag may be costly.
    if (event->kind == Event::Kind::move && !window.events_.empty() &&
        window.events_.back().kind == Event::Kind::move) {
        window.events_.pop_back();
    }
    window.events_.push_back(*std::move(event));
}

void Window::listen() {
    using Kind = Event::Kind;
    glfwSetCursorPosCallback(handle_, [](GLFWwindow* w, double x, double y) {
        add(w, Event{Kind::move, {x, y}});
    });
    glfwSetScrollCallback(handle_, [](GLFWwindow* w, double x, double y) {
        add(w, Event{Kind::scroll, {x, y}});
    });
    glfwSetMouseButtonCallback(handle_, [](GLFWwindow* w, int button, int action, int held) {
        add(w, Event{.kind = action == GLFW_PRESS ? Kind::press : Kind::release,
                     .code = button,
                     .shift = (held & GLFW_MOD_SHIFT) != 0});
    });
    glfwSetKeyCallback(handle_, [](GLFWwindow* w, int key, int scancode, int action, int held) {
        add(w, Event{.kind = Kind::key,
                     .code = action == GLFW_PRESS ? character_of(key, scancode) : 0,
                     .control = (held & (GLFW_MOD_CONTROL | GLFW_MOD_SUPER)) != 0,
                     .shift = (held & GLFW_MOD_SHIFT) != 0});
    });
    glfwSetDropCallback(handle_, [](GLFWwindow* w, int count, const char** paths) {
        if (count > 0) {
            add(w, Event{.kind = Kind::drop, .path = paths[0]});
        }
    });
    glfwSetWindowCloseCallback(handle_, [](GLFWwindow* w) { add(w, Event{Kind::close}); });
    glfwSetWindowRefreshCallback(handle_, [](GLFWwindow* w) { add(w); });
    glfwSetWindowIconifyCallback(handle_, [](GLFWwindow* w, int) { add(w); });
    glfwSetCursorEnterCallback(handle_, [](GLFWwindow* w, int) { add(w); });
    glfwSetFramebufferSizeCallback(handle_, [](GLFWwindow* w, int, int) { add(w); });
    glfwSetWindowContentScaleCallback(handle_, [](GLFWwindow* w, float, float) { add(w); });
}

bool Window::wait(double seconds) {
    if (seconds > 0 && !stirred_) {
        glfwWaitEventsTimeout(seconds);
    } else {
        glfwPollEvents();
    }
    return std::exchange(stirred_, false);
}

glm::dvec2 Window::size() const {
    glm::ivec2 size;
    glfwGetWindowSize(handle_, &size.x, &size.y);
    return size;
}

glm::uvec2 Window::pixels() const {
    glm::ivec2 size;
    glfwGetFramebufferSize(handle_, &size.x, &size.y);
    return glfwGetWindowAttrib(handle_, GLFW_ICONIFIED) == GLFW_TRUE ? glm::ivec2(0) : size;
}

float Window::content_scale() const {
    float scale = 1;
    glfwGetWindowContentScale(handle_, &scale, nullptr);
    return std::clamp(scale, 1.0F, 8.0F);
}

void Window::restore() {
    if (pixels().x == 0) {
        glfwRestoreWindow(handle_);
    }
}

void Window::set_title(const std::string& title) {
    if (std::exchange(title_, title) != title) {
        glfwSetWindowTitle(handle_, title.c_str());
    }
}

}  // namespace patchloom::demo
