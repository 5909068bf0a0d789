#include "io/number_stream.hpp"

#include <algorithm>
#include <cmath>

#include "core/file_errors.hpp"
#include "core/strings.hpp"

namespace patchloom {
namespace {

constexpr auto npos = std::string_view::npos;

bool could_be_decimal_comma(std::string_view word) {
    const std::size_t comma = word.find(',');
    return comma > 0 && comma < word.size() - 1 && word.find(',', comma + 1) == npos &&
           word.find('.') == npos;
}

void split_at_commas(std::string_view word, std::vector<std::string_view>& words) {
    while (!word.empty()) {
        const std::string_view part = word.substr(0, word.find(','));
        if (!part.empty()) {
            words.push_back(part);
        }
        word.remove_prefix(std::min(word.size(), part.size() + 1));
    }
}

/// A comma is a decimal mark only where something else parts the numbers: "1,5 2 3", not "1,5".
void split_line(std::string_view line, std::vector<std::string_view>& words) {
    const auto is_gap = [](char c) { return is_blank(c) || c == ';' || c == '"'; };
    line = trimmed(line.substr(0, std::min(line.find('#'), line.find("//"))));
    const bool has_gaps = std::any_of(line.begin(), line.end(), is_gap);
    words.clear();
    for (const auto* start = line.begin(); start != line.end();) {
        const auto* end = std::find_if(start, line.end(), is_gap);
        const std::string_view word(start, end);
        if (!word.empty() && has_gaps && could_be_decimal_comma(word)) {
            words.push_back(word);
        } else {
            split_at_commas(word, words);
        }
        start = std::find_if_not(end, line.end(), is_gap);
    }
}

}  // namespace

NumberStream::NumberStream(std::string_view text) : lines_(text) {
    const auto is_number = [](std::string_view word) { return parse_number(word).has_value(); };
    next_line();
    while (!std::all_of(words_.begin(), words_.end(), is_number)) {
        next_line();
    }
}

void NumberStream::next_line() {
    words_.clear();
    next_ = 0;
    while (words_.empty() && lines_.next()) {
        split_line(lines_.text(), words_);
    }
    if (!words_.empty()) {
        line_ = lines_.number();
    }
}

void NumberStream::advance(std::size_t count) {
    next_ += count;
    if (at_end()) {
        next_line();
    }
}

std::uint64_t NumberStream::whole_number(std::string_view what) {
    if (at_end()) {
        fail_at(line_, "the file is cut short: it ends where {} should be", what);
    }
    const std::optional<double> value = parse_number(words_[next_]);
    if (!value || !(*value >= 0 && *value < 1e19) || std::floor(*value) != *value) {
        fail_at(line_, "'{}' is not {}", excerpt(words_[next_]), what);
    }
    advance(1);
    return static_cast<std::uint64_t>(*value);
}

glm::dvec3 NumberStream::point() {
    glm::dvec3 point(0);
    const std::size_t present = std::min<std::size_t>(left_on_line(), 3);
    for (std::size_t i = 0; i < present; ++i) {
        point[static_cast<int>(i)] = coordinates_.read(words_[next_ + i], line_);
    }
    if (present < 3) {
        fail_at(line_, "a point needs x, y and z, but the numbers on this line come to {}",
                words_.size());
    }
    advance(3);
    return point;
}

}  // namespace patchloom
