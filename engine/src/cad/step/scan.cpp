// Threads start at places that look like the start of an entity. That is only a guess, since a
// string or a comment may look the same. It is confirmed when the stretch before ends exactly
// there.
#include "cad/step/scan.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <optional>

#include "core/file_errors.hpp"
#include "core/parallel.hpp"
#include "core/strings.hpp"

namespace patchloom::cad::step {
namespace {

enum CharKind : std::uint8_t { other_char = 0, name_char = 1, plain_char = 2 };

/// Plain characters are all that may stand between brackets and strings.
constexpr std::array<std::uint8_t, 256> char_kinds = [] {
    std::array<std::uint8_t, 256> kinds{};
    for (std::size_t c = 0; c < 128; ++c) {
        const bool is_letter = (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
        if (is_letter || is_digit(static_cast<char>(c)) || c == '_' || c == '!') {
            kinds[c] = name_char | plain_char;
        }
    }
    for (const char c : std::string_view(" \t\r\n\f#,.+-$*\"@<>")) {
        kinds[static_cast<unsigned char>(c)] = plain_char;
    }
    return kinds;
}();

const char* skip_all(const char* at, CharKind kind) {
    const auto is_kind = [&](int i) {
        return (char_kinds[static_cast<unsigned char>(at[i])] & kind) != 0;
    };
    for (;; at += 4) {
        for (int i = 0; i < 4; ++i) {
            if (!is_kind(i)) {
                return at + i;
            }
        }
    }
}

bool starts_word(const char* at, std::string_view word) {
    return lower_case({at, skip_name(at)}) == word;
}

/// The line is counted only for a fault that is real, and not for one after a wrong guess.
struct SyntaxFault {
    const char* place;
    std::string cause;
};

class Scanner {
public:
    Scanner(std::string_view text, const char* start) : at(start), text_(text) {}

    /// Stops at the first statement that starts at or after `end`.
    void scan_to(const char* end) {
        for (at = skip_space(at); at < end && !has_ended; at = skip_space(at)) {
            start_ = at;
            id_ = 0;
            if (*at == '#') {
                scan_entity();
            } else {
                scan_section_mark();
            }
        }
    }

    const char* at;
    std::vector<Record> records;
    bool has_ended = false;

private:
    [[noreturn]] void refuse(std::string_view cause) const {
        const std::string where = id_ > 0 ? fmt::format(" in #{}", id_) : "";
        if (at == nullptr || at >= text_.data() + text_.size()) {
            throw SyntaxFault{start_, fmt::format("the file is cut short{}", where)};
        }
        throw SyntaxFault{at, fmt::format("the syntax is broken{}: {}", where, cause)};
    }

    void expect(char wanted) {
        at = skip_space(at);
        if (*at != wanted) {
            refuse(fmt::format("expected '{}'", wanted));
        }
        ++at;
    }

    void scan_list() {
        expect('(');
        for (std::size_t depth = 1; depth > 0;) {
            at = skip_all(at, plain_char);
            if (*at == '(' || *at == ')') {
                depth = *at++ == '(' ? depth + 1 : depth - 1;
            } else if (*at == '\'') {
                if (at = skip_string(at); at == nullptr) {
                    refuse("");
                }
            } else if (*at == '/' && at[1] == '*') {
                at = skip_space(at);
            } else {
                refuse(*at == ';' || *at == '='
                           ? "a bracket or a string is not closed"
                           : fmt::format("'{}' does not belong here", excerpt({at, 1})));
            }
        }
    }

    Type scan_part() {
        const char* const name = at;
        at = skip_name(at);
        if (at == name) {
            refuse("expected the name of a type");
        }
        const Type type = type_named({name, at});
        scan_list();
        return type;
    }

    void scan_entity() {
        for (++at; is_digit(*at) && id_ < ~Id{0} / 16; ++at) {
            id_ = 10 * id_ + static_cast<Id>(*at - '0');
        }
        if (at == start_ + 1) {
            refuse("expected an entity's number");
        }
        expect('=');
        at = skip_space(at);
        Record record{id_, static_cast<std::uint64_t>(start_ - text_.data()) & (~0ULL >> 9),
                      *at == '(', Type::unknown};
        if (record.is_complex) {
            for (at = skip_space(at + 1); *at != ')'; at = skip_space(at)) {
                record.type = std::max(Type{record.type}, scan_part());
            }
            ++at;
        } else {
            record.type = scan_part();
        }
        expect(';');
        records.push_back(record);
    }

    /// The header's entities have no numbers, and pass as marks do.
    void scan_section_mark() {
        has_ended = starts_word(at, "end");
        if (starts_word(at, "anchor") || starts_word(at, "reference")) {
            at = text_.data() +
                 std::min(text_.find("ENDSEC", static_cast<std::size_t>(at - text_.data())),
                          text_.size());
        }
        if (skip_name(at) == at) {
            refuse("expected an entity, as in #1=NAME(...);");
        }
        at = skip_space(skip_name(at));
        if (*at == '(') {
            // People edit the header by hand, and nothing in it matters here.
            while (*at != 0 && *at != ';') {
                const char* const after = *at == '\'' ? skip_string(at) : at + 1;
                at = skip_space(after != nullptr ? after : at + 1);
            }
        }
        if (!has_ended) {
            expect(';');
        }
    }

    std::string_view text_;
    const char* start_ = nullptr;  // Of the statement being read.
    Id id_ = 0;
};

/// After a semicolon that ends a line, at a '#'.
const char* likely_start(std::string_view text, std::size_t from) {
    for (std::size_t end = text.find(';', from); end != std::string_view::npos;
         end = text.find(';', end + 1)) {
        if (const std::size_t next = text.find_first_not_of(" \r\n", end + 1);
            next != std::string_view::npos && text[next] == '#') {
            return &text[next];
        }
    }
    return text.data() + text.size();
}

std::size_t line_at(std::string_view text, const char* place) {
    return 1 + static_cast<std::size_t>(std::count(text.data(), place, '\n'));
}

std::vector<Record> scan_from(std::string_view text, std::size_t first, const Work& work) {
    // Small enough to share out a small file, and large enough to pay for a thread.
    constexpr std::size_t stretch_bytes = 1 << 18;
    std::vector<const char*> starts{text.data() + first};
    while (starts.back() < text.data() + text.size()) {
        starts.push_back(likely_start(
            text, static_cast<std::size_t>(starts.back() - text.data()) + stretch_bytes));
    }
    std::vector<std::optional<Scanner>> guesses(starts.size() - 1);
    parallel_for(guesses.size(), 1, work.threads, [&](std::size_t i, std::size_t /*last*/) {
        work.stop_if_cancelled();
        try {
            Scanner scanner(text, starts[i]);
            scanner.scan_to(starts[i + 1]);
            guesses[i] = std::move(scanner);
        } catch (const SyntaxFault& /*fault*/) {
            // It is met again below, if it is real.
        }
    });
    Scanner all(text, starts[0]);
    std::size_t count = 0;
    std::ranges::for_each(guesses,
                          [&](const auto& guess) { count += guess ? guess->records.size() : 0; });
    all.records.reserve(count);
    for (std::size_t i = 0; i < guesses.size() && !all.has_ended; ++i) {
        if (const std::optional<Scanner> guess = std::move(guesses[i]);
            guess && all.at == starts[i]) {
            all.records.insert(all.records.end(), guess->records.begin(), guess->records.end());
            all.at = guess->at;
            all.has_ended = guess->has_ended;
        } else {
            all.scan_to(starts[i + 1]);
        }
    }
    const std::size_t last = all.records.empty() ? first : std::size_t{all.records.back().start};
    if (!all.has_ended && lower_case(text.substr(last)).find("endsec") == std::string::npos) {
        throw SyntaxFault{text.data() + last, all.records.empty()
                                                  ? "the file is cut short"
                                                  : fmt::format("the file is cut short after #{}",
                                                                all.records.back().id)};
    }
    return std::move(all.records);
}

}  // namespace

const char* skip_more_space(const char* at) {
    for (;; ++at) {
        if (*at == '/' && at[1] == '*') {
            const char* const end = std::strstr(at + 2, "*/");
            at = end != nullptr ? end + 1 : at + std::strlen(at) - 1;
        } else if (static_cast<unsigned char>(*at) > ' ' || *at == 0) {
            return at;
        }
    }
}

// An apostrophe in a string should be doubled, but some writers forget. So one ends the string only
// where an attribute could end.
const char* skip_string(const char* at) {
    for (++at; *at != 0; ++at) {
        if (*at != '\'') {
            continue;
        }
        if (at[1] == '\'') {
            ++at;
            continue;
        }
        const char* const next = skip_space(at + 1);
        const char* const later = *next == ')' ? skip_space(next + 1) : next;
        if (*later == ',' || *later == ')' || *later == ';' ||
            (*next == ')' && skip_name(later) != later && *skip_space(skip_name(later)) == '(')) {
            return at + 1;
        }
    }
    return nullptr;
}

const char* skip_name(const char* at) {
    return skip_all(at, name_char);
}

const char* skip_list(const char* at) {
    for (std::size_t depth = 0; at != nullptr && *at != 0; at = skip_all(at, plain_char)) {
        if (*at == '\'') {
            const char* const after = skip_string(at);
            at = after != nullptr ? after : at + 1;
        } else if (*at == '/' && at[1] == '*') {
            at = skip_space(at);
        } else if (*at++ == '(') {
            ++depth;
        } else if (depth-- <= 1) {
            break;
        }
    }
    return at;
}

std::vector<Record> scan(std::string_view text, const Work& work) {
    const std::string start = lower_case(text.substr(0, 1 << 14));
    std::size_t mark = start.find("iso-10303-21");
    while (mark != std::string::npos && *skip_space(&text[mark] + 12) != ';') {
        mark = start.find("iso-10303-21", mark + 1);
    }
    if (mark == std::string::npos) {
        fail_at(1, "this is not a STEP file: it does not start with ISO-10303-21;");
    }
    try {
        return scan_from(
            text,
            static_cast<std::size_t>(skip_space(skip_space(&text[mark] + 12) + 1) - text.data()),
            work);
    } catch (const SyntaxFault& fault) {
        fail_at(line_at(text, fault.place), "{}", fault.cause);
    }
}

}  // namespace patchloom::cad::step
