// The C++ side of python_calls.py. Each line that it reads holds a tolerance and a file. It answers
// with the seconds from that file to arrays, and then those for meshing alone.
#include <chrono>
#include <iostream>

#include "bindings/models.hpp"

int main() {
    using namespace patchloom;
    using Clock = std::chrono::steady_clock;
    const auto seconds_since = [](Clock::time_point start) {
        return std::chrono::duration<double>(Clock::now() - start).count();
    };
    double tolerance = 0;
    for (std::string file; std::cin >> tolerance >> std::ws && std::getline(std::cin, file);) {
        bindings::Warnings warnings;
        const Clock::time_point start = Clock::now();
        const Assembly model = bindings::read_any_model(file, {}, false, warnings);
        const Clock::time_point read = Clock::now();
        const bindings::MeshedModel mesh(
            bindings::meshed(model, {.tolerance = tolerance}, false, warnings));
        const double meshing = seconds_since(read);
        static_cast<void>(mesh.flat(Seams::split));
        std::cout << seconds_since(start) << ' ' << meshing << std::endl;
    }
}
