#pragma once

#include <array>
#include <span>

#include "cad/document.hpp"
#include "cad/step/scan.hpp"

namespace patchloom::cad::step {

class File;

/// Reads one entity's attributes in turn. One of the wrong kind is Damage.
class Cursor {
public:
    Cursor(const File& file, const Record& record, const char* at)
        : file_(&file), record_(&record), at_(skip_space(at)) {}

    Cursor& skip(int count = 1);

    /// The entity is in the file.
    Id reference();

    /// A measure may have the name of its type round it.
    double real();
    std::size_t whole();
    bool logical();
    std::string text();

    /// Without its dots, in lower case.
    std::string enumeration();

    [[nodiscard]] bool is_at_reference() const { return *at_ == '#'; }
    [[nodiscard]] bool is_at_text() const { return *at_ == '\''; }
    [[nodiscard]] bool is_at_end() const { return *at_ == ')'; }

    /// Passes over the attribute if it has no value.
    bool is_unset();

    /// `read` takes one item each time.
    template <class Read>
    void list(const Read& read) {
        if (!is_unset()) {
            open_list();
            while (*at_ != ')') {
                read();
            }
            finish(at_ + 1);
        }
    }

    /// Items that are not references are passed over.
    std::vector<Id> references();
    std::vector<double> reals();

    /// A list of two numbers or three.
    glm::dvec3 triple();

    /// `complaint` follows the entity's number and line.
    [[noreturn]] void refuse(std::string_view complaint) const;

private:
    void open_list();
    void finish(const char* end);
    [[noreturn]] void expected(std::string_view what) const;

    const File* file_;
    const Record* record_;
    const char* at_;
};

/// An instance, simple or complex.
class Entity {
public:
    Entity(const File& file, const Record& record);

    [[nodiscard]] Id id() const { return record_->id; }
    [[nodiscard]] bool is(Type type) const;
    [[nodiscard]] bool is_known() const { return record_->type != Type::unknown; }
    [[nodiscard]] bool is_complex() const { return record_->is_complex; }

    /// At the attributes that this type adds to its supertype's. It is Damage if it is not one.
    [[nodiscard]] Cursor as(Type type) const;

    /// As the file spells it.
    [[nodiscard]] std::string type_name() const;

    /// Its number and line.
    [[nodiscard]] brep::Entity place() const;

    [[noreturn]] void refuse(std::string_view complaint) const;
    [[noreturn]] void refuse_as_not(std::string_view what) const;

    /// Sound, perhaps, but of a kind that is not read here.
    [[noreturn]] void refuse_as_unknown() const;

private:
    struct Part {
        Type type;
        const char* attributes;
    };

    const File* file_;
    const Record* record_;
    const char* name_;
    std::array<Part, 8> parts_;  // Those of known types. None that is read has more.
    std::size_t part_count_ = 0;
};

/// An exchange structure, scanned and indexed. Any number of threads may read it.
class File {
public:
    File(std::string text, const Work& work);

    [[nodiscard]] const Record* find(Id id) const;

    /// It must be in the file, as one that a Cursor gave is.
    [[nodiscard]] Entity operator[](Id id) const;
    [[nodiscard]] bool is(Id id, Type type) const { return (*this)[id].is(type); }

    /// In the file's order.
    [[nodiscard]] std::vector<Id> all(Type type) const;

    [[nodiscard]] const char* text_of(const Record& record) const { return &text_[record.start]; }
    [[nodiscard]] std::size_t size_of(Id id) const;
    [[nodiscard]] std::size_t size() const { return text_.size(); }
    [[nodiscard]] std::uint32_t line_of(const Record& record) const;

    /// References to entities that the file lacks, wherever they are.
    [[nodiscard]] std::vector<Error> dangling_references(const Work& work) const;

private:
    void index();

    std::string text_;
    std::vector<Record> records_;

    // By id, each record's place and one, if the ids are dense. If not, the places in order of id.
    std::vector<std::uint32_t> places_;
    bool is_dense_ = true;

    std::vector<std::uint32_t> lines_;  // At the start of each block of text.
};

}  // namespace patchloom::cad::step
