#include "io/scene/json_tree.hpp"

#include <algorithm>
#include <utility>

#include <nlohmann/json.hpp>

#include "core/file_errors.hpp"
#include "patchloom/core/limits.hpp"

namespace patchloom::scenes {
namespace {

/// The parser does not say where it is, but its iterator can.
struct WatchedIterator {
    using iterator_category = std::input_iterator_tag;
    using value_type = char;
    using difference_type = std::ptrdiff_t;
    using pointer = const char*;
    using reference = const char&;

    reference operator*() const { return *at; }
    WatchedIterator& operator++() {
        *reached = ++at;
        return *this;
    }
    bool operator==(const WatchedIterator& other) const { return at == other.at; }

    const char* at;
    const char** reached;
};

class TreeBuilder {
public:
    explicit TreeBuilder(std::string_view text) : text_(text), reached_(text.data()) {}

    Value build() && {
        nlohmann::json::sax_parse(WatchedIterator{text_.data(), &reached_},
                                  WatchedIterator{text_.data() + text_.size(), &reached_}, this,
                                  nlohmann::json::input_format_t::json, true, true);
        return std::move(open_[0].items.at(0));
    }

    bool null() { return add({}); }
    bool boolean(bool value) {
        return add({.kind = Value::Kind::boolean, .number = value ? 1.0 : 0.0});
    }
    bool number_integer(std::int64_t value) { return add_number(static_cast<double>(value)); }
    bool number_unsigned(std::uint64_t value) { return add_number(static_cast<double>(value)); }
    bool number_float(double value, const std::string& /*text*/) { return add_number(value); }
    static bool binary(nlohmann::json::binary_t& /*bytes*/) { return false; }
    bool start_object(std::size_t /*size*/) { return open(Value::Kind::object); }
    bool start_array(std::size_t /*size*/) { return open(Value::Kind::list); }
    bool end_object() { return close(); }
    bool end_array() { return close(); }

    bool key(std::string& name) {
        key_ = std::move(name);
        return true;
    }

    bool string(std::string& text) {
        // A quote within it has a backslash before it, and the one that opens it has none.
        std::size_t begin = offset() - 1;
        do {
            begin = text_.rfind('"', begin - 1);
        } while (begin > 0 && text_[begin - 1] == '\\');
        return add(
            {.kind = Value::Kind::text, .text = std::move(text), .begin = begin, .end = offset()});
    }

    bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                     const std::exception& error) {
        const std::string_view all = error.what();
        const std::size_t dash = all.find(" - ");
        const std::string_view cause =
            all.substr(dash != std::string_view::npos ? dash + 3 : all.find("] ") + 2);
        fail_at(line_at(std::max<std::size_t>(offset(), 1) - 1), "this is not JSON: {}",
                cause.substr(0, std::min<std::size_t>(cause.find("; last read"), 100)));
    }

private:
    [[nodiscard]] std::size_t offset() const {
        return static_cast<std::size_t>(reached_ - text_.data());
    }

    std::size_t line_at(std::size_t place) {
        for (; counted_ < place; ++counted_) {
            line_ += text_[counted_] == '\n' ? 1 : 0;
        }
        return line_;
    }

    bool add_number(double value) {
        // The parser has looked one character beyond it.
        const std::size_t end = text_.find_last_of("0123456789", offset() - 1) + 1;
        return add({.kind = Value::Kind::number,
                    .number = value,
                    .begin = text_.find_last_not_of("0123456789+-.eE", end - 1) + 1,
                    .end = end});
    }

    bool add(Value value) {
        value.key = std::exchange(key_, {});
        value.line = line_at(offset() - 1);
        open_.back().items.push_back(std::move(value));
        return true;
    }

    bool open(Value::Kind kind) {
        if (open_.size() > limits::current(limits::Kind::nesting)) {
            fail_limit_at(line_at(offset()), "brackets may be nested at most {} deep",
                          limits::current(limits::Kind::nesting));
        }
        open_.push_back({.kind = kind, .key = std::exchange(key_, {}), .line = line_at(offset())});
        return true;
    }

    bool close() {
        open_[open_.size() - 2].items.push_back(std::move(open_.back()));
        open_.pop_back();
        return true;
    }

    std::string_view text_;
    const char* reached_;
    std::size_t counted_ = 0;
    std::size_t line_ = 1;
    std::string key_;
    std::vector<Value> open_ = std::vector<Value>(1);
};

}  // namespace

Value parse_json(std::string_view text) {
    return TreeBuilder(text).build();
}

std::string json_string(std::string_view text) {
    return nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

}  // namespace patchloom::scenes
