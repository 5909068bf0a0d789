#include "cad/step/file.hpp"

#include <algorithm>
#include <cstring>
#include <numeric>

#include "core/file_errors.hpp"
#include "core/parallel.hpp"
#include "core/strings.hpp"

namespace patchloom::cad::step {
namespace {

constexpr std::size_t line_block = 512;

std::uint32_t count_lines(std::string_view text) {
    std::uint32_t count = 0;
    for (const char c : text) {
        count += c == '\n' ? 1 : 0;
    }
    return count;
}

Id number_after(const char* mark) {
    Id id = 0;
    for (++mark; is_digit(*mark) && id < ~Id{0} / 16; ++mark) {
        id = 10 * id + static_cast<Id>(*mark - '0');
    }
    return id;
}

/// Whether a place in a record is outside its strings and comments.
bool is_in_the_open(const char* at, const char* place) {
    while (at != nullptr && at < place && *at != ';') {
        at = *at == '\'' ? skip_string(at) : skip_space(at + 1);
    }
    return at == place;
}

}  // namespace

Entity::Entity(const File& file, const Record& record) : file_(&file), record_(&record), parts_{} {
    const char* at = file.text_of(record) + 1;
    while (is_digit(*at)) {
        ++at;
    }
    name_ = skip_space(skip_space(at) + 1);
    if (!record.is_complex) {
        parts_[part_count_++] = {record.type, skip_space(skip_name(name_)) + 1};
        return;
    }
    name_ = skip_space(name_ + 1);
    for (at = name_; *at != ')' && *at != 0;) {
        const char* const end = skip_name(at);
        const Type type = type_named({at, end});
        if (type != Type::unknown && part_count_ < parts_.size()) {
            parts_[part_count_++] = {type, skip_space(end) + 1};
        }
        name_ = type == record.type ? at : name_;
        at = skip_space(skip_list(skip_space(end)));
    }
}

bool Entity::is(Type type) const {
    return std::any_of(parts_.begin(), parts_.begin() + part_count_,
                       [&](const Part& part) { return is_a(part.type, type); });
}

Cursor Entity::as(Type type) const {
    for (const Part& part : std::span(parts_).first(part_count_)) {
        if (record_->is_complex ? part.type == type : is_a(part.type, type)) {
            return Cursor(*file_, *record_, part.attributes)
                .skip(record_->is_complex ? 0 : inherited_attributes(type));
        }
    }
    refuse_as_not(name_of(type));
}

std::string Entity::type_name() const {
    return excerpt({name_, skip_name(name_)});
}

brep::Entity Entity::place() const {
    return {record_->id, file_->line_of(*record_), '#'};
}

void Entity::refuse(std::string_view complaint) const {
    throw Damage(
        {.message = fmt::format("{} {}", place().text(), complaint), .line = place().line});
}

void Entity::refuse_as_not(std::string_view what) const {
    std::string words(what);
    std::ranges::replace(words, '_', ' ');
    refuse(fmt::format("is of type {}, and not the {} that is needed", type_name(), words));
}

void Entity::refuse_as_unknown() const {
    fail(ErrorCode::unsupported, "{} is of type {}, which cannot be read", place().text(),
         type_name());
}

File::File(std::string text, const Work& work) : text_(std::move(text)) {
    try {
        records_ = scan(text_, work);
    } catch (const Failure& failure) {
        // Line ends mean nothing in the standard, so some writers break a line within a word.
        if (failure.error.code != ErrorCode::invalid_input) {
            throw;
        }
        std::string joined;
        joined.reserve(text_.size());
        std::size_t owed = 0;
        for (const char c : text_) {
            owed += c == '\n' ? 1 : 0;
            joined.append(c == '\n' || c == '\r' ? 0 : 1, c)
                .append(c == ';' ? std::exchange(owed, 0) : 0, '\n');
        }
        text_ = std::move(joined);
        Result<std::vector<Record>> again =
            guarded<std::vector<Record>>([&] { return scan(text_, work); });
        if (!again) {
            throw;
        }
        records_ = *std::move(again);
    }
    lines_.push_back(1);
    for (std::size_t start = 0; start < text_.size(); start += line_block) {
        lines_.push_back(lines_.back() +
                         count_lines(std::string_view(text_).substr(start, line_block)));
    }
    index();
}

void File::index() {
    if (records_.size() >= ~0U) {
        fail(ErrorCode::limit_exceeded, "the file has too many entities");
    }
    const auto refuse_twin = [&](const Record& first, const Record& second) {
        fail_at(line_of(second), "#{} is defined twice; the first is on line {}", first.id,
                line_of(first));
    };
    const Id highest = records_.empty() ? 0 : std::ranges::max(records_, {}, &Record::id).id;
    is_dense_ = highest < 12 * records_.size() + 1024;
    places_.resize(is_dense_ ? highest + 1 : records_.size());
    if (is_dense_) {
        for (std::uint32_t i = 0; i < records_.size(); ++i) {
            if (const std::uint32_t twin = std::exchange(places_[records_[i].id], i + 1);
                twin > 0) {
                refuse_twin(records_[twin - 1], records_[i]);
            }
        }
        return;
    }
    const auto id_at = [&](std::uint32_t place) { return records_[place].id; };
    std::iota(places_.begin(), places_.end(), 0);
    std::ranges::stable_sort(places_, {}, id_at);
    if (const auto twin = std::ranges::adjacent_find(places_, {}, id_at); twin != places_.end()) {
        refuse_twin(records_[twin[0]], records_[twin[1]]);
    }
}

const Record* File::find(Id id) const {
    if (is_dense_) {
        return id < places_.size() && places_[id] > 0 ? &records_[places_[id] - 1] : nullptr;
    }
    const auto found =
        std::ranges::lower_bound(places_, id, {}, [&](std::uint32_t i) { return records_[i].id; });
    return found != places_.end() && records_[*found].id == id ? &records_[*found] : nullptr;
}

Entity File::operator[](Id id) const {
    const Record* const record = find(id);
    if (record == nullptr) {
        throw Damage({.message = fmt::format("the file lacks #{}", id)});
    }
    return {*this, *record};
}

std::vector<Id> File::all(Type type) const {
    std::array<bool, 256> is_wanted{};
    for (std::size_t i = 0; i <= static_cast<std::size_t>(last_type); ++i) {
        is_wanted[i] = is_a(static_cast<Type>(i), type);
    }
    std::vector<Id> ids;
    for (const Record& record : records_) {
        if (is_wanted[static_cast<std::size_t>(record.type)]) {
            ids.push_back(record.id);
        }
    }
    return ids;
}

std::size_t File::size_of(Id id) const {
    const Record* const record = find(id);
    return record == nullptr
               ? 0
               : (record == &records_.back() ? text_.size() : record[1].start) - record->start;
}

std::uint32_t File::line_of(const Record& record) const {
    const std::size_t start = record.start;
    return lines_[start / line_block] + count_lines(std::string_view(text_).substr(
                                            start - start % line_block, start % line_block));
}

std::vector<Error> File::dangling_references(const Work& work) const {
    constexpr std::size_t grain = 1 << 14;
    constexpr std::size_t most_in_a_run = 100;
    std::vector<std::vector<Error>> found(records_.size() / grain + 1);
    parallel_for(records_.size(), grain, work.threads, [&](std::size_t first, std::size_t last) {
        std::vector<Error>& own = found[first / grain];
        const std::string_view text(text_.data(),
                                    last < records_.size() ? records_[last].start : text_.size());
        const Record* record = &records_[first];
        for (std::size_t at = text.find('#', record->start), tries = 0;
             at != std::string_view::npos && own.size() < most_in_a_run;
             at = text.find('#', at + 1)) {
            const Id id = number_after(&text[at]);
            if (find(id) != nullptr) {
                continue;
            }
            for (; record != &records_.back() && record[1].start <= at; ++record) {
                tries = 0;
            }
            // A string full of '#' must not be read again for each.
            if (++tries <= 8 && is_in_the_open(text_of(*record), &text[at])) {
                own.push_back({.message = fmt::format("#{} refers to #{}, which the file lacks",
                                                      record->id, id),
                               .line = line_of(*record)});
            }
        }
    });
    std::vector<Error> all;
    std::ranges::for_each(found,
                          [&](const auto& own) { all.insert(all.end(), own.begin(), own.end()); });
    return all;
}

}  // namespace patchloom::cad::step
