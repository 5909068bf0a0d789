#include "spline/stencil.hpp"

#include <algorithm>
#include <cmath>

#include "core/failure.hpp"

namespace patchloom {
namespace {

/// Of a row's greatest weight: less is what rounding leaves of terms that cancel.
constexpr double negligible_weight = 1e-14;

/// One shader invocation makes a run, and lavapipe ends its loops after 65,535 iterations.
constexpr std::size_t most_terms_in_run = 8192;

/// 6 GiB of terms, well within their 32-bit addresses.
constexpr std::size_t most_terms = std::size_t{1} << 29;

struct StagedRun {
    std::uint32_t first_row = 0;
    std::uint32_t end_row = 0;
    std::uint32_t stage = 0;
};

/// Each comes one stage after the last that it reads. Those with no live row are left out.
std::vector<StagedRun> staged_runs(const StencilRows& rows, const std::vector<bool>& starts_run,
                                   const std::vector<bool>& is_live) {
    std::vector<std::uint32_t> ready_at(rows.slot_count());
    std::vector<StagedRun> runs;
    for (std::uint32_t row = 0; row < rows.count();) {
        StagedRun run{row};
        bool is_needed = false;
        do {
            is_needed = is_needed || is_live[row];
            for (std::uint32_t k = rows.starts[row]; k < rows.starts[row + 1] && is_live[row];
                 ++k) {
                run.stage = std::max(run.stage, ready_at[rows.slots[k]]);
            }
        } while (++row < rows.count() && !starts_run[row]);
        run.end_row = row;
        std::fill_n(&ready_at[rows.input_count + run.first_row], row - run.first_row,
                    run.stage + 1);
        if (is_needed) {
            runs.push_back(run);
        }
    }
    std::ranges::stable_sort(runs, {}, &StagedRun::stage);
    return runs;
}

}  // namespace

Stencil& Stencil::operator*=(double factor) {
    std::ranges::for_each(terms_, [&](Term& term) { term.weight *= factor; });
    return *this;
}

Stencil& Stencil::add(const Stencil& other, double sign) {
    builder_ = builder_ != nullptr ? builder_ : other.builder_;
    std::vector<Term> sum;
    sum.reserve(terms_.size() + other.terms_.size());
    auto own = terms_.begin();
    for (const Term& term : other.terms_) {
        for (; own != terms_.end() && own->slot < term.slot; ++own) {
            sum.push_back(*own);
        }
        const bool is_shared = own != terms_.end() && own->slot == term.slot;
        sum.push_back({term.slot, sign * term.weight + (is_shared ? (own++)->weight : 0)});
    }
    sum.insert(sum.end(), own, terms_.end());
    terms_ = std::move(sum);
    return *this;
}

StencilBuilder::StencilBuilder(std::size_t input_count)
    : rows_{static_cast<std::uint32_t>(input_count)} {}

std::uint32_t StencilBuilder::add(std::span<const Term> terms) {
    double greatest = 0;
    for (const Term& term : terms) {
        greatest = std::max(greatest, std::abs(term.weight));
    }
    const std::size_t first = rows_.slots.size();
    for (const Term& term : terms) {
        if (std::abs(term.weight) > negligible_weight * greatest) {
            rows_.slots.push_back(term.slot);
            rows_.weights.push_back(term.weight);
        }
    }
    const std::size_t count = rows_.slots.size() - first;
    if (count == 1 && std::abs(rows_.weights.back() - 1) < negligible_weight) {
        const std::uint32_t copied = rows_.slots.back();
        rows_.slots.pop_back();
        rows_.weights.pop_back();
        return copied;
    }
    if (rows_.slots.size() > most_terms) {
        fail(ErrorCode::limit_exceeded, "the model's stencils need more than the limit of {} terms",
             most_terms);
    }
    starts_run_.push_back(open_recurrences_ == 0 || terms_in_run_ == 0 ||
                          terms_in_run_ > most_terms_in_run);
    terms_in_run_ = (starts_run_.back() ? 0 : terms_in_run_) + count + 1;
    rows_.starts.push_back(static_cast<std::uint32_t>(rows_.slots.size()));
    return static_cast<std::uint32_t>(rows_.slot_count() - 1);
}

std::vector<glm::dvec4> StencilBuilder::evaluate(std::vector<glm::dvec4> inputs) const {
    inputs.resize(rows_.slot_count());
    rows_.apply(0, rows_.count(), inputs);
    return inputs;
}

std::vector<bool> StencilBuilder::rows_leading_to(
    std::span<const std::span<std::uint32_t>> wanted) const {
    std::vector<bool> is_live(rows_.count());
    const auto need = [&](std::uint32_t slot) {
        if (slot >= rows_.input_count) {
            is_live[slot - rows_.input_count] = true;
        }
    };
    for (const std::span<std::uint32_t> slots : wanted) {
        std::ranges::for_each(slots, need);
    }
    for (std::uint32_t row = rows_.count(); row-- > 0;) {
        if (is_live[row]) {
            std::for_each(rows_.slots.begin() + rows_.starts[row],
                          rows_.slots.begin() + rows_.starts[row + 1], need);
        }
    }
    return is_live;
}

StencilTable StencilBuilder::finish(std::span<const std::span<std::uint32_t>> wanted) const {
    const std::vector<bool> is_live = rows_leading_to(wanted);
    std::vector<std::uint32_t> new_slots(rows_.count());
    const auto renumbered = [&](std::uint32_t slot) {
        return slot < rows_.input_count ? slot : new_slots[slot - rows_.input_count];
    };
    StencilTable table{{rows_.input_count}};
    for (const StagedRun& run : staged_runs(rows_, starts_run_, is_live)) {
        for (std::uint32_t row = run.first_row; row < run.end_row; ++row) {
            if (!is_live[row]) {
                continue;
            }
            for (std::uint32_t k = rows_.starts[row]; k < rows_.starts[row + 1]; ++k) {
                table.rows.slots.push_back(renumbered(rows_.slots[k]));
                table.rows.weights.push_back(rows_.weights[k]);
            }
            new_slots[row] = static_cast<std::uint32_t>(table.rows.slot_count());
            table.rows.starts.push_back(static_cast<std::uint32_t>(table.rows.slots.size()));
        }
        table.run_starts.push_back(table.rows.count());
        table.stage_starts.resize(run.stage + 2);
        table.stage_starts.back() = static_cast<std::uint32_t>(table.run_starts.size() - 1);
    }
    table.rows.slots.shrink_to_fit();
    table.rows.weights.shrink_to_fit();
    for (const std::span<std::uint32_t> slots : wanted) {
        std::ranges::transform(slots, slots.begin(), renumbered);
    }
    return table;
}

Recurrence::Recurrence(StencilBuilder* builder) : builder_(builder) {
    if (builder_ != nullptr && builder_->open_recurrences_++ == 0) {
        builder_->terms_in_run_ = 0;
    }
}

Recurrence::~Recurrence() {
    if (builder_ != nullptr) {
        --builder_->open_recurrences_;
    }
}

}  // namespace patchloom
