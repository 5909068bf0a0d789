#include "io/numbers.hpp"

#include <algorithm>
#include <cmath>

#include "core/file_errors.hpp"
#include "core/number_from_chars.hpp"
#include "core/strings.hpp"
#include "patchloom/core/limits.hpp"

namespace patchloom {
namespace {

std::optional<double> parse_plain(std::string_view text) {
    double value = 0;
    const auto [end, error] = number_from_chars(text.data(), text.data() + text.size(), value);
    if (error != std::errc() || end != text.data() + text.size()) {
        return std::nullopt;
    }
    return value;
}

bool could_group_thousands(std::string_view text) {
    text.remove_prefix(is_digit(text.front()) ? 0 : 1);
    const std::size_t comma = text.find(',');
    return comma >= 1 && comma <= 3 && text.front() != '0' && text.size() == comma + 4 &&
           std::count_if(text.begin(), text.end(), is_digit) + 1 == std::ssize(text);
}

}  // namespace

std::optional<double> parse_number(std::string_view text) {
    if (text.starts_with('+') && !text.starts_with("+-")) {
        text.remove_prefix(1);
    }
    if (const auto value = parse_plain(text)) {
        return value;
    }
    std::string plain(text);
    for (char& c : plain) {
        c = c == ',' ? '.' : c == 'D' || c == 'd' ? 'e' : c;  // Fortran writes 1.5D+03.
    }
    return parse_plain(plain);
}

double CoordinateReader::read(std::string_view text, std::size_t line) {
    const std::optional<double> value = parse_number(text);
    if (!value || !std::isfinite(*value)) {
        fail_at(line, "'{}' is not a {}number", excerpt(text), value ? "finite " : "");
    }
    if (std::abs(*value) > limits::max_coordinate) {
        fail_limit_at(line, "{} is past the limit of {} for a coordinate", excerpt(text),
                      limits::max_coordinate);
    }
    const std::size_t mark = text.find_first_of(".,");
    if (mark == std::string_view::npos) {
        return *value;
    }
    const bool comma = text[mark] == ',';
    Sighting& same = comma ? first_comma_ : first_point_;
    const Sighting& other = comma ? first_point_ : first_comma_;
    if (other.line > 0) {
        fail_at(line,
                "'{}' and '{}' on line {} have different decimal marks; use one mark, and no "
                "separator for thousands",
                excerpt(text), other.text, other.line);
    }
    if (same.line == 0) {
        same = {excerpt(text), line};
    }
    comma_is_surely_decimal_ |= comma && !could_group_thousands(text);
    return *value;
}

std::optional<std::string> CoordinateReader::doubt() const {
    if (first_comma_.line == 0 || comma_is_surely_decimal_) {
        return std::nullopt;
    }
    return fmt::format(
        "line {}: the comma in '{}', and those after it, were read as decimal marks; if they group "
        "thousands, remove them",
        first_comma_.line, first_comma_.text);
}

}  // namespace patchloom
