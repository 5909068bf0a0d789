// No cracks rests on `precise` reaching the driver, and an optimiser can drop it.
#include <map>
#include <set>

#include "gpu/kernels.hpp"
#include "support/checks.hpp"
#include "test_gpu_spirv.hpp"

namespace patchloom::test {
namespace {

// From the SPIR-V specification.
enum Op : std::uint32_t {
    op_constant = 43,
    op_load = 61,
    op_store = 62,
    op_access_chain = 65,
    op_decorate = 71,
    op_shuffle = 79,
    op_construct = 80,
    op_extract = 81,
    op_insert = 82,
    op_copy = 83,
    op_add = 129,
    op_subtract = 131,
    op_multiply = 133,
    op_divide = 136,
    op_scale = 142,
    op_select = 169,
    op_phi = 245,
};
constexpr std::uint32_t no_contraction = 42;

/// Which values each value is made from, as far as sums and products and the moving of them go.
struct DataFlow {
    explicit DataFlow(gpu::Spirv code) {
        for (std::size_t at = 5; at < code.size(); at += code[at] >> 16) {
            add(code[at] & 0xFFFF, code.subspan(at + 1, (code[at] >> 16) - 1));
        }
    }

    void add(std::uint32_t op, gpu::Spirv words) {
        const auto from = [&](std::size_t count) {
            sources[words[1]].assign(&words[2], &words[2] + count);
        };
        if (op == op_decorate && words[1] == no_contraction) {
            precise.insert(words[0]);
        } else if (op == op_store) {
            sources[bases.contains(words[0]) ? bases[words[0]] : words[0]].push_back(words[1]);
        } else if (op == op_add || op == op_subtract || op == op_multiply || op == op_scale) {
            arithmetic.insert(words[1]);
            from(2);
        } else if (op == op_access_chain) {
            bases[words[1]] = bases.contains(words[2]) ? bases[words[2]] : words[2];
            from(1);
        } else if (op == op_load || op == op_extract || op == op_copy) {
            from(1);
        } else if (op == op_shuffle || op == op_insert) {
            from(2);
        } else if (op == op_construct || op == op_select || op == op_phi) {
            from(words.size() - 2);
        }
        // A fourth component is extracted, or in a module that is not optimised, loaded.
        if (((op == op_extract || op == op_constant) && words.back() == 3) ||
            ((op == op_access_chain || op == op_load) && fourths.contains(words.back()))) {
            fourths.insert(words[1]);
        } else if (op == op_divide && precise.contains(words[1]) && fourths.contains(words[3])) {
            curve_sums.push_back(words[3]);
        }
    }

    /// The sums and products behind each point of a curve, which ends in a precise division by w.
    [[nodiscard]] std::vector<std::uint32_t> curve_arithmetic() {
        std::set<std::uint32_t> seen;
        std::vector<std::uint32_t> found;
        for (std::vector<std::uint32_t> open = curve_sums; !open.empty();) {
            const std::uint32_t value = open.back();
            open.pop_back();
            if (seen.insert(value).second) {
                open.insert(open.end(), sources[value].begin(), sources[value].end());
                found.insert(found.end(), arithmetic.count(value), value);
            }
        }
        return found;
    }

    std::map<std::uint32_t, std::vector<std::uint32_t>> sources;
    std::map<std::uint32_t, std::uint32_t> bases;
    std::set<std::uint32_t> precise;
    std::set<std::uint32_t> arithmetic;
    std::set<std::uint32_t> fourths;
    std::vector<std::uint32_t> curve_sums;
};

void check_precise(gpu::Spirv code) {
    DataFlow flow(code);
    const std::vector<std::uint32_t> steps = flow.curve_arithmetic();
    // A difference, a term, and a step of Horner's sum.
    CHECK(steps.size() >= 9);
    CHECK(std::ranges::count_if(steps, [&](auto step) { return !flow.precise.contains(step); }) ==
          0);
}

}  // namespace

TEST_CASE("every step to a point of an edge is precise, in the SPIR-V that ships") {
    for (const bool scalar_layout : {false, true}) {
        for (const std::uint32_t degree : {3U, 25U}) {
            INFO("degree ", degree);
            check_precise(
                spirv_of(gpu::Kernel::side_vertices, {.highest_degree = degree}, scalar_layout));
        }
        check_precise(spirv_of(gpu::Kernel::cell_vertices, {}, scalar_layout));
        check_precise(spirv_of(gpu::Kernel::small_patches, {}, scalar_layout));
    }
    for (const auto stage :
         {VK_SHADER_STAGE_TESSELLATION_EVALUATION_BIT, VK_SHADER_STAGE_MESH_BIT_EXT}) {
        for (std::uint32_t outputs = 0; outputs < 4; ++outputs) {
            INFO("stage ", stage, ", outputs ", outputs);
            check_precise(gpu::last_stage_spirv(stage, outputs));
        }
    }
}

TEST_CASE("and in a host's own shader of one degree, which glslc could unroll") {
    check_precise(spirv::own_tese);
}

}  // namespace patchloom::test
