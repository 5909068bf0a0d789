#pragma once

#include <filesystem>
#include <string>

#include "patchloom/gpu/context.hpp"

namespace patchloom::demo {

/// Keeps compiled pipelines between runs, in the user's cache folder. A file that is damaged, or a
/// folder that cannot be written, only costs the time to compile them again.
class PipelineCache {
public:
    explicit PipelineCache(const gpu::Context& context);
    PipelineCache(const PipelineCache&) = delete;
    PipelineCache& operator=(const PipelineCache&) = delete;
    ~PipelineCache();

    /// As given, with the cache.
    [[nodiscard]] const gpu::Context& context() const { return context_; }

private:
    void save() const;

    gpu::Context context_;
    std::filesystem::path file_;
    std::string loaded_;
};

}  // namespace patchloom::demo
