#include "io/obj_statements.hpp"

#include <algorithm>
#include <charconv>

#include "core/file_errors.hpp"
#include "core/strings.hpp"

namespace patchloom {

bool ObjStatements::append_line() {
    std::string_view text = trimmed(lines_.text().substr(0, lines_.text().find('#')));
    if (text.empty()) {
        return true;
    }
    const bool goes_on = text.ends_with('\\');
    text.remove_suffix(goes_on ? 1 : 0);
    for (text = trimmed(text); !text.empty();
         text = trimmed(text.substr(words_.back().text.size()))) {
        words_.push_back({text.substr(0, text.find_first_of(" \t")), lines_.number()});
    }
    return goes_on || words_.empty();
}

bool ObjStatements::next() {
    words_.clear();
    while (lines_.next() && append_line()) {
    }
    if (words_.empty()) {
        return false;
    }
    keyword_ = lower_case(words_.front().text);
    line_ = words_.front().line;
    words_.erase(words_.begin());
    return true;
}

std::string_view ObjStatements::word(std::size_t i) const {
    if (i >= words_.size()) {
        fail_at(line_, "'{}' is cut short: it needs more than {} values", keyword_, words_.size());
    }
    return words_[i].text;
}

double ObjStatements::number(std::size_t i) {
    const std::string_view text = word(i);
    return numbers_.read(text, words_[i].line);
}

std::size_t ObjStatements::index(std::size_t i, std::size_t count, std::string_view thing) const {
    const std::string_view text = word(i);
    return index_in({text, words_[i].line}, count, thing);
}

std::optional<std::size_t> ObjStatements::texture_index(std::size_t i, std::size_t count) const {
    const std::string_view text =
        word(i).substr(std::min(word(i).find('/'), word(i).size() - 1) + 1);
    return text.empty() || text[0] == '/'
               ? std::nullopt
               : std::optional(index_in({text, words_[i].line}, count, "vt"));
}

std::string ObjStatements::rest() const {
    std::string text;
    for (const Word& one : words_) {
        text.append(text.empty() ? "" : " ").append(one.text);
    }
    return text;
}

std::size_t ObjStatements::index_in(const Word& word, std::size_t count, std::string_view thing) {
    const std::string_view text = word.text.substr(0, word.text.find('/'));
    std::int64_t value = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
    const auto listed = static_cast<std::int64_t>(count);
    if (error != std::errc() || end != text.data() + text.size() || value == 0 || value > listed ||
        value < -listed) {
        fail_at(word.line, "there is no {} '{}': {} come before this line", thing, excerpt(text),
                count);
    }
    return static_cast<std::size_t>(value > 0 ? value - 1 : listed + value);
}

}  // namespace patchloom
