#include <algorithm>
#include <chrono>
#include <fstream>
#include <map>
#include <set>

#include <fmt/format.h>

#include "cli/convert.hpp"
#include "patchloom/cad/cad.hpp"
#include "patchloom/core/version.hpp"
#include "patchloom/io/write.hpp"
#include "support/paths.hpp"

namespace patchloom::demo {
namespace {

namespace fs = std::filesystem;

struct Job {
    fs::path input;
    fs::path stem;  ///< Of its output, within the folder.
};

/// In a folder only STEP and IGES are taken, since much else has the extensions of other inputs.
std::vector<Job> jobs_of(const Request& request) {
    std::vector<Job> jobs;
    std::error_code error;
    for (const fs::path& input : request.inputs) {
        if (!fs::is_directory(input, error)) {
            jobs.push_back({input, input.filename()});
            continue;
        }
        std::set<fs::path> files;
        for (fs::recursive_directory_iterator
                 entry(input, fs::directory_options::skip_permission_denied, error),
             end;
             entry != end; entry.increment(error)) {
            if (fs::equivalent(entry->path(), request.output_folder, error)) {
                entry.disable_recursion_pending();
            } else if (entry->is_regular_file(error) &&
                       !entry->path().filename().string().starts_with('.') &&
                       (cad::format_of(entry->path()) || cad::format_in(entry->path()))) {
                files.insert(entry->path());
            }
        }
        if (files.empty()) {
            throw Stopped({ErrorCode::invalid_input, "the folder holds no STEP or IGES file",
                           input.string()});
        }
        for (const fs::path& file : files) {
            jobs.push_back({file, file.lexically_relative(input)});
        }
    }
    // Files that would share an output keep their extensions, and then get numbers.
    std::map<std::string, int> uses;
    const auto short_name = [](const Job& job) {
        return folded(fs::path(job.stem).replace_extension().string());
    };
    std::ranges::for_each(jobs, [&](const Job& job) { ++uses[short_name(job)]; });
    std::set<std::string> taken;
    for (Job& job : jobs) {
        job.stem = path_of_text(unused_name(
            (uses[short_name(job)] == 1 ? job.stem.replace_extension() : job.stem).string(),
            taken));
    }
    return jobs;
}

/// What each output was made from and how, so that a change to either is noticed.
class Ledger {
public:
    explicit Ledger(const Request& request) : path_(request.output_folder / ".patchloom.json") {
        const TessellationOptions& asked = request.tessellation;
        settings_ = {version(),
                     asked.level,
                     asked.tolerance,
                     asked.angle,
                     asked.uvs,
                     request.tolerance_share,
                     request.joining.distance.value_or(-1),
                     request.joining.unify_orientation,
                     request.reader,
                     request.subdivide ? static_cast<int>(*request.subdivide) : -1,
                     request.back_end,
                     request.free_form,
                     request.strict,
                     request.per_part,
                     request.gltf.up,
                     request.gltf.face_ids,
                     request.gltf.edges};
        std::ifstream file(path_);
        entries_ = nlohmann::json::parse(file, nullptr, false);
        entries_ = entries_.is_object() ? entries_ : nlohmann::json::object();
    }

    [[nodiscard]] bool is_up_to_date(const std::string& name, const fs::path& input) const {
        const auto entry = entries_.find(name);
        if (entry == entries_.end() || !entry->is_object() ||
            entry->value("settings", nlohmann::json()) != settings_) {
            return false;
        }
        const nlohmann::json files = entry->value("files", nlohmann::json());
        return files.is_object() && files.contains(identity_of(input)) &&
               std::ranges::all_of(files.items(), [](const auto& file) {
                   return file.value() == stamp_of(path_of_text(file.key()));
               });
    }

    void note(const std::string& name, const Converted& made) {
        nlohmann::json files;
        for (const std::vector<fs::path>* list : {&made.inputs, &made.outputs}) {
            std::ranges::for_each(
                *list, [&](const fs::path& file) { files[identity_of(file)] = stamp_of(file); });
        }
        entries_[name] = {{"settings", settings_}, {"files", std::move(files)}};
        // Often enough that an interrupted run loses little, and not once for each of thousands.
        if (std::chrono::steady_clock::now() - saved_ > std::chrono::seconds(2)) {
            save();
        }
    }

    void save() {
        const std::string text = entries_.dump(1, ' ', false, Json::error_handler_t::replace);
        static_cast<void>(write_file(
            path_, std::as_bytes(std::span(text))));  // Without it, work is only done again.
        saved_ = std::chrono::steady_clock::now();
    }

private:
    static std::string identity_of(const fs::path& file) {
        std::error_code unknown;
        return fs::weakly_canonical(fs::absolute(file, unknown), unknown).string();
    }

    static nlohmann::json stamp_of(const fs::path& file) {
        std::error_code unknown;
        return {fs::file_size(file, unknown),
                fs::last_write_time(file, unknown).time_since_epoch().count()};
    }

    fs::path path_;
    nlohmann::json settings_;
    nlohmann::json entries_;
    std::chrono::steady_clock::time_point saved_ = std::chrono::steady_clock::now();
};

Json run_job(const Request& all, const Job& job, Ledger& ledger) {
    const std::string name = job.stem.string() + "." + all.format;
    Request request = all;
    request.input = job.input;
    request.output = all.output_folder / path_of_text(name);
    request.is_loft = is_table(job.input);
    Json row{{"input", request.input.string()},
             {"output", request.output.string()},
             {"status", "skipped"}};
    if (all.updates && ledger.is_up_to_date(name, job.input)) {
        return row;
    }
    const auto start = std::chrono::steady_clock::now();
    Console console(false);
    const auto refuse = [&](Error error) {
        error.file = error.file.empty() ? request.input.string() : error.file;
        console.fail(error);
        row.update({{"output", nullptr}, {"status", "failed"}, {"error", json_of(error)}});
    };
    try {
        std::error_code unknown;
        fs::create_directories(request.output.parent_path(), unknown);
        const Converted made = convert(request, console);
        row.update(made.result);
        row["status"] = console.lost_faces > 0 ? "partial" : "done";
        if (console.lost_faces == 0) {
            ledger.note(name, made);
        }
    } catch (const Stopped& stopped) {
        refuse(stopped.error);
    } catch (const std::bad_alloc&) {
        refuse({ErrorCode::out_of_memory, "out of memory"});
    }
    row["seconds"] =
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    row["warnings"] = console.warnings();
    return row;
}

std::string table_of(const Json& rows) {
    std::string text = fmt::format("{:<8} {:>10} {:>7} {:>8}  {}\n", "status", "triangles",
                                   "closed", "seconds", "file");
    for (const Json& row : rows) {
        const std::string note =
            row.contains("error") ? ": " + row["error"]["message"].get<std::string>() : "";
        text += fmt::format(
            "{:<8} {:>10} {:>7} {:>8}  {}\n", row["status"].get<std::string>(),
            row.contains("triangles") ? row["triangles"].dump() : "",
            !row.contains("closed") ? ""
            : row["closed"] == true ? "yes"
                                    : "no",
            row.contains("seconds") ? fmt::format("{:.2f}", row["seconds"].get<double>()) : "",
            printable(row["input"].get<std::string>() + note));
    }
    return text;
}

}  // namespace

void convert_many(const Request& request, Console& console) {
    Request sample = request;
    sample.output = "output." + request.format;
    check_format(sample);
    const std::vector<Job> jobs = jobs_of(request);
    if (std::error_code error; !fs::create_directories(request.output_folder, error) && error) {
        throw Stopped({ErrorCode::io_failure, "cannot make the folder: " + error.message(),
                       request.output_folder.string()});
    }
    // No output may replace any of the inputs, even one that has yet to be read.
    std::set<fs::path> inputs;
    std::error_code unknown;
    std::ranges::for_each(jobs, [&](const Job& job) {
        inputs.insert(fs::weakly_canonical(fs::absolute(job.input), unknown));
    });
    for (const Job& job : jobs) {
        const fs::path output =
            request.output_folder / path_of_text(job.stem.string() + "." + request.format);
        if (inputs.contains(fs::weakly_canonical(fs::absolute(output), unknown))) {
            check_spares(output, output);
        }
    }
    Ledger ledger(request);
    Json rows = Json::array();
    std::map<std::string, std::size_t> counts{
        {"done", 0}, {"partial", 0}, {"skipped", 0}, {"failed", 0}};
    for (const Job& job : jobs) {
        ++counts[rows.emplace_back(run_job(request, job, ledger))["status"].get<std::string>()];
    }
    ledger.save();
    console.has_failed = counts["failed"] > 0;
    console.lost_faces = counts["partial"];
    Json result(counts);
    result["files"] = rows;
    console.finish(
        result, table_of(rows) + fmt::format("{} done, {} partial, {} up to date, {} failed\n",
                                             counts["done"], counts["partial"], counts["skipped"],
                                             counts["failed"]));
}

}  // namespace patchloom::demo
