#include <sstream>

#include "fuzz/targets.hpp"
#include "support/checks.hpp"
#include "support/scratch_folder.hpp"

namespace patchloom::test {

TEST_CASE("the seeds, and each input that once showed a fault, give a sound model or an error") {
    fuzz::lower_limits();
    for (const char* folder : {"/seeds", "/found"}) {
        for (const auto& file :
             std::filesystem::directory_iterator(PATCHLOOM_FUZZ_FOLDER + std::string(folder))) {
            const std::string name = file.path().filename().string();
            std::ostringstream bytes;
            bytes << std::ifstream(file.path(), std::ios::binary).rdbuf();
            CAPTURE(name);
            CHECK_NOTHROW(fuzz::targets().at(name.substr(0, name.find('-')))(bytes.str()));
        }
    }
}

}  // namespace patchloom::test
