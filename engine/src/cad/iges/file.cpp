#include "cad/iges/file.hpp"

#include <algorithm>
#include <charconv>

#include "core/file_errors.hpp"
#include "core/number_from_chars.hpp"
#include "core/strings.hpp"
#include "core/text_file.hpp"

namespace patchloom::cad::iges {
namespace {

constexpr std::size_t card_width = 80;
constexpr std::size_t data_width = 72;

struct Card {
    char section;
    std::string_view data;
};

/// From the right, since a name that has changed its encoding moves the columns.
std::optional<Card> card_of(std::string_view line) {
    const std::size_t last = line.find_last_not_of(" \t\r\x1A");
    const std::size_t letter = line.find_last_not_of(" 0123456789", last);
    if (last == std::string_view::npos || letter == std::string_view::npos || letter == last ||
        last - letter > 7) {
        return std::nullopt;
    }
    const auto section = static_cast<char>(line[letter] & ~0x20);
    return std::string_view("SGDPTC").find(section) != std::string_view::npos
               ? std::optional(Card{section, line.substr(0, letter)})
               : std::nullopt;
}

/// Some files have no line ends at all.
template <class Visit>
void for_each_line(std::string_view text, const Visit& visit) {
    const bool has_ends = text.substr(0, 40 * card_width).find('\n') != std::string_view::npos;
    for (std::uint32_t number = 1; !text.empty(); ++number) {
        const std::string_view line = text.substr(0, has_ends ? text.find('\n') : card_width);
        text.remove_prefix(std::min(text.size(), line.size() + (has_ends ? 1 : 0)));
        if (!visit(line, number)) {
            return;
        }
    }
}

std::optional<long> whole_in(std::string_view field) {
    field = trimmed(field);
    field.remove_prefix(field.starts_with('+') ? 1 : 0);
    int value = 0;
    const auto [stop, error] = std::from_chars(field.data(), field.data() + field.size(), value);
    return field.empty() || (error == std::errc() && stop == field.data() + field.size())
               ? std::optional<long>(value)
               : std::nullopt;
}

/// By the flag, or by the name if that is 3.
double millimetres_in(long flag, const std::string& name) {
    constexpr std::array<std::pair<std::string_view, double>, 11> units{{{"in", 25.4},
                                                                         {"mm", 1},
                                                                         {"inch", 25.4},
                                                                         {"ft", 304.8},
                                                                         {"mi", 1609344},
                                                                         {"m", 1e3},
                                                                         {"km", 1e6},
                                                                         {"mil", 0.0254},
                                                                         {"um", 1e-3},
                                                                         {"cm", 10},
                                                                         {"uin", 25.4e-6}}};
    const auto named = std::ranges::find(units, lower_case(trimmed(name)),
                                         &std::pair<std::string_view, double>::first);
    if (flag >= 1 && flag <= std::ssize(units) && flag != 3) {
        return units[static_cast<std::size_t>(flag - 1)].second;
    }
    return named != units.end() ? named->second : flag == 0 && name.empty() ? units[0].second : 0;
}

}  // namespace

bool starts_as_iges(std::string_view text) {
    bool is_iges = false;
    for_each_line(text, [&](std::string_view line, std::uint32_t /*number*/) {
        const std::optional<Card> card = card_of(line);
        is_iges = card && (card->section == 'S' || card->section == 'G') &&
                  card->data.size() + 8 >= data_width &&
                  whole_in(line.substr(card->data.size() + 1, 7)) == 1;
        return !is_iges;
    });
    return is_iges;
}

void Entry::refuse(std::string_view complaint) const {
    throw Damage({.message = fmt::format("{} {}", place().text(), complaint), .line = line});
}

void Entry::refuse_as_not(std::string_view what) const {
    refuse(fmt::format("is of type {}, and not the {} that is needed", type, what));
}

Parameters::Parameters(const File& file, const Entry& entry, std::string text)
    : file_(&file), entry_(&entry), text_(std::move(text)) {}

std::string_view Parameters::next() {
    if (is_ended_) {
        entry_->refuse("has too few parameters");
    }
    const std::size_t start = std::min(text_.find_first_not_of(' ', at_), text_.size());
    std::size_t end = start;
    while (is_digit(text_[end])) {
        ++end;
    }
    // A string is its length, an H, and that many characters of any kind.
    if (end > start && (text_[end] == 'H' || text_[end] == 'h')) {
        const std::size_t after =
            end + 1 +
            static_cast<std::size_t>(
                whole_in(std::string_view(text_).substr(start, end - start)).value_or(0));
        const char following = text_[std::min(text_.find_first_not_of(' ', after), text_.size())];
        // People change a name, or its encoding, and not its length.
        end = following == file_->comma || following == file_->semicolon ? after : end;
    }
    for (end = std::min(end, text_.size());
         end < text_.size() && text_[end] != file_->comma && text_[end] != file_->semicolon;) {
        ++end;
    }
    is_ended_ = text_[end] != file_->comma;
    at_ = end + 1;
    return std::string_view(text_).substr(start, end - start);
}

double Parameters::real() {
    const std::string_view field = next();
    std::array<char, 64> digits{};
    std::size_t size = 0;
    for (const char c : field) {
        if (c != ' ' && size < digits.size() && (c != '+' || size > 0)) {
            digits[size++] = c == 'D' || c == 'd' ? 'E' : c;
        }
    }
    double value = 0;
    const auto [stop, error] = number_from_chars(digits.data(), digits.data() + size, value);
    const bool is_tiny = std::string_view(digits.data(), size).find("E-") != std::string_view::npos;
    if (stop != digits.data() + size || size == digits.size() || !std::isfinite(value) ||
        (error == std::errc::result_out_of_range && !is_tiny)) {
        entry_->refuse(fmt::format("has '{}' where a number should be", excerpt(field)));
    }
    return value;
}

long Parameters::whole() {
    const double value = real();
    if (!(std::abs(value) < 2e9)) {
        entry_->refuse(fmt::format("has {} where a count or a pointer should be", value));
    }
    return static_cast<long>(value);
}

std::size_t Parameters::count() {
    const long value = whole();
    if (value < 0 || static_cast<std::size_t>(value) > text_.size()) {
        entry_->refuse(fmt::format("has a count of {}, and too few parameters for that", value));
    }
    return static_cast<std::size_t>(value);
}

std::string Parameters::text() {
    const std::string_view field = next();
    const std::size_t mark = field.find_first_of("Hh");
    return mark == std::string_view::npos ? "" : utf8_of(trimmed(field.substr(mark + 1)));
}

const Entry* Parameters::optional_entry() {
    const long pointer = whole();
    return pointer == 0 ? nullptr : &file_->at(pointer, *entry_);
}

const Entry& Parameters::entry() {
    return file_->at(whole(), *entry_);
}

Parameters& Parameters::skip(std::size_t count) {
    for (; count > 0; --count) {
        next();
    }
    return *this;
}

File::File(std::string text) : text_(std::move(text)) {
    if (!starts_as_iges(std::string_view(text_).substr(0, 1 << 14))) {
        fail_at(1, "this is not an IGES file, or not in the usual form with lines of 80 columns");
    }
    std::string globals;
    std::string_view first_of_entry;
    std::uint32_t global_line = 0;
    std::uint32_t last_line = 0;
    bool has_ended = false;
    for_each_line(text_, [&](std::string_view line, std::uint32_t number) {
        const std::optional<Card> card = card_of(line);
        last_line = number;
        if (!card) {
            if (global_line > 0 && line.find_first_not_of(" \t\r") != std::string_view::npos) {
                fail_at(number,
                        "the line has no section letter and number at its end: the file is cut "
                        "short, or broken");
            }
        } else if (card->section == 'G') {
            globals.append(card->data);
            global_line = global_line > 0 ? global_line : number;
        } else if (card->section == 'D' && first_of_entry.empty()) {
            first_of_entry = card->data;
        } else if (card->section == 'D') {
            read_entry(std::exchange(first_of_entry, {}), card->data, number - 1);
        } else if (card->section == 'P') {
            // Column 65 should be blank, but one writer puts commas there.
            const std::size_t width =
                card->data.size() - std::min<std::size_t>(card->data.size(), 7);
            const bool spills =
                width > 0 && card->data[width - 1] != ' ' && card->data[width - 1] != '0';
            lines_.push_back(
                {card->data.substr(0, spills || width == 0 ? width : width - 1),
                 static_cast<std::uint32_t>(whole_in(card->data.substr(width)).value_or(0))});
        }
        has_ended = card && card->section == 'T';
        return !has_ended;
    });
    const auto is_beyond = [&](const Entry& entry) {
        return entry.parameters > std::ssize(lines_);
    };
    if (!has_ended) {
        const auto cut = std::ranges::find_if(entries_, is_beyond);
        fail_at(last_line, "the file is cut short{}",
                cut == entries_.end() ? "" : ", before the parameters of " + cut->place().text());
    }
    read_globals(globals, global_line);
}

void File::read_entry(std::string_view first, std::string_view second, std::uint32_t line) {
    constexpr std::size_t width = 8;
    const auto number = static_cast<std::uint32_t>(2 * entries_.size() + 1);
    const auto field = [&](std::string_view card, std::size_t place, std::size_t size = 8) {
        const std::optional<long> value =
            place + size <= card.size() ? whole_in(card.substr(place, size)) : std::nullopt;
        if (!value) {
            fail_at(line, "the directory entry D{} is broken", number);
        }
        return *value;
    };
    const long use = field(first, 8 * width + 4, 2);
    entries_.push_back({.number = number,
                        .line = line,
                        .type = static_cast<int>(field(first, 0)),
                        .form = static_cast<int>(field(second, 4 * width)),
                        .parameters = field(first, width),
                        .transform = field(first, 6 * width),
                        .colour = field(second, 2 * width),
                        .is_blanked = field(first, 8 * width, 2) == 1,
                        .is_dependent = field(first, 8 * width + 2, 2) % 2 == 1,
                        .is_geometry = use != 1 && use != 5});
}

void File::read_globals(std::string_view text, std::uint32_t line) {
    // The first two fields may name the delimiters that end them.
    std::string_view rest = trimmed(text);
    for (char* const delimiter : {&comma, &semicolon}) {
        if (rest.size() > 3 && (rest.starts_with("1H") || rest.starts_with("1h"))) {
            *delimiter = rest[2];
            rest.remove_prefix(3);
        }
        rest = trimmed(rest.substr(std::min(rest.find(comma), rest.size() - 1) + 1));
    }
    std::vector<std::string> fields;
    const Entry section{.line = line};
    for (Parameters in(*this, section, std::string(rest)); !in.is_at_end();) {
        fields.emplace_back(in.next());
    }
    fields.resize(std::max<std::size_t>(fields.size(), 17));
    const auto field = [&](std::size_t number) {
        return Parameters(*this, section, fields[number - 3]);
    };
    const Result<double> size =
        guarded<double>([&] { return millimetres_in(field(14).whole(), field(15).text()); });
    if (!size || *size == 0) {
        fail_at(line, "the global section names no known unit: fields 14 and 15 are '{}' and '{}'",
                excerpt(fields[11]), excerpt(fields[12]));
    }
    const Result<double> scale = guarded<double>([&] { return field(13).real(); });
    millimetres = *size / (scale && *scale > 0 ? *scale : 1);
    const Result<double> least = guarded<double>([&] { return field(19).real(); });
    resolution = least ? std::abs(*least) * millimetres : 0;
}

const Entry& File::at(long pointer, const Entry& from) const {
    if (pointer < 1 || pointer % 2 == 0 || pointer / 2 >= std::ssize(entries_)) {
        from.refuse(fmt::format("refers to D{}, which the file lacks", pointer));
    }
    return entries_[static_cast<std::size_t>(pointer / 2)];
}

Parameters File::parameters(const Entry& entry) const {
    if (entry.parameters < 1 || entry.parameters > std::ssize(lines_)) {
        entry.refuse("has no parameters in the file");
    }
    const auto first = lines_.begin() + (entry.parameters - 1);
    std::string text;
    for (auto line = first; line != lines_.end() && line->owner == first->owner; ++line) {
        text.append(line->text);
    }
    Parameters in(*this, entry, std::move(text));
    if (const long type = in.whole(); type != entry.type) {
        entry.refuse(
            fmt::format("is of type {}, but its parameters are of type {}", entry.type, type));
    }
    return in;
}

}  // namespace patchloom::cad::iges
