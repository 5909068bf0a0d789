#include "cad/step/file.hpp"
#include "cad/step/strings.hpp"
#include "core/number_from_chars.hpp"
#include "core/strings.hpp"

namespace patchloom::cad::step {
namespace {

const char* end_of_token(const char* at) {
    while (*at != ',' && *at != ')' && *at != '(' && *at != '/' && *at != '\'' && *at != 0) {
        ++at;
    }
    return at;
}

/// For a token that a line end or a space runs through.
std::string closed_up(const char* start, const char* end) {
    std::string token(start, end);
    std::erase_if(token, [](unsigned char c) { return c <= ' '; });
    return token;
}

template <class Number>
bool read_number(const char* start, const char* end, Number& value) {
    const auto whole_of = [&](std::string_view text) {
        text.remove_prefix(text.starts_with('+') ? 1 : 0);
        const auto [stop, error] = number_from_chars(text.data(), text.data() + text.size(), value);
        // Some writers' zero is 1.E-400.
        return stop == text.data() + text.size() &&
               (error == std::errc() || (error == std::errc::result_out_of_range &&
                                         text.find("E-") != std::string_view::npos));
    };
    const char* last = end;
    while (last > start && static_cast<unsigned char>(last[-1]) <= ' ') {
        --last;
    }
    return whole_of({start, last}) || whole_of(closed_up(start, last));
}

}  // namespace

void Cursor::refuse(std::string_view complaint) const {
    Entity(*file_, *record_).refuse(complaint);
}

void Cursor::expected(std::string_view what) const {
    refuse(*at_ == ')'
               ? fmt::format("ends where {} should be", what)
               : fmt::format("has '{}' where {} should be",
                             excerpt({at_, end_of_token(at_ + (*at_ != 0 ? 1 : 0))}), what));
}

void Cursor::finish(const char* end) {
    at_ = skip_space(end);
    if (*at_ == ',') {
        at_ = skip_space(at_ + 1);
    } else if (*at_ != ')') {
        expected("a comma");
    }
}

void Cursor::open_list() {
    if (*at_ != '(') {
        expected("a list");
    }
    at_ = skip_space(at_ + 1);
}

Cursor& Cursor::skip(int count) {
    for (; count > 0; --count) {
        const char* const end = *at_ == '\'' ? skip_string(at_) : skip_space(end_of_token(at_));
        if (*at_ == ')' || end == nullptr) {
            expected("an attribute");
        }
        finish(*end == '(' ? skip_list(end) : end);
    }
    return *this;
}

bool Cursor::is_unset() {
    const bool is_missing = *at_ == '$' || *at_ == '*';
    if (is_missing) {
        finish(at_ + 1);
    }
    return is_missing;
}

Id Cursor::reference() {
    Id id = 0;
    const char* const end = end_of_token(at_);
    if (*at_ != '#' || !read_number(at_ + 1, end, id)) {
        expected("a reference");
    }
    if (file_->find(id) == nullptr) {
        refuse(fmt::format("refers to #{}, which the file lacks", id));
    }
    finish(end);
    return id;
}

double Cursor::real() {
    const char* start = at_;
    const char* end = end_of_token(at_);
    const bool is_typed = *end == '(' && end != at_;
    if (is_typed) {
        start = skip_space(end + 1);
    }
    double value = 0;
    if (!read_number(start, is_typed ? end_of_token(start) : end, value) || !std::isfinite(value)) {
        expected("a number");
    }
    finish(is_typed ? skip_list(end) : end);
    return value;
}

std::size_t Cursor::whole() {
    const Cursor before = *this;
    const double value = real();
    if (!(value >= 0 && value < 1e15 && value == std::floor(value))) {
        before.expected("a whole number");
    }
    return static_cast<std::size_t>(value);
}

std::string Cursor::enumeration() {
    const char* const end = end_of_token(at_);
    const std::string word = closed_up(at_, end);
    if (word.size() < 3 || word.front() != '.' || word.back() != '.') {
        expected("a word between dots");
    }
    finish(end);
    return lower_case(std::string_view(word).substr(1, word.size() - 2));
}

bool Cursor::logical() {
    if (*at_ == '.' && at_[1] != 0 && at_[2] == '.') {
        const bool is_false = (at_[1] | 0x20) == 'f';
        finish(at_ + 3);
        return !is_false;
    }
    return is_unset() || !enumeration().starts_with('f');
}

std::string Cursor::text() {
    const char* const start = at_;
    skip();
    const char* const end = *start == '\'' ? skip_string(start) : nullptr;
    return end != nullptr ? decoded_string({start + 1, end - 1}) : "";
}

std::vector<Id> Cursor::references() {
    std::vector<Id> ids;
    list([&] {
        if (is_at_reference()) {
            ids.push_back(reference());
        } else {
            skip();
        }
    });
    return ids;
}

std::vector<double> Cursor::reals() {
    std::vector<double> values;
    list([&] { values.push_back(real()); });
    return values;
}

glm::dvec3 Cursor::triple() {
    glm::dvec3 point(0);
    int count = 0;
    list([&] { point[std::min(count++, 2)] = real(); });
    if (count < 2 || count > 3) {
        refuse(fmt::format("has {} coordinates", count));
    }
    return point;
}

}  // namespace patchloom::cad::step
