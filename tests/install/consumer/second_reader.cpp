// It needs the program that holds Open CASCADE's readers, and is told nothing of where that is.
#include <fstream>
#include <iostream>

#include <patchloom/patchloom.hpp>

int main() {
    using namespace patchloom;
    const Assembly ball{{{std::make_shared<PatchSet>(*solids::sphere({0, 0, 0}, 1))}}};
    std::ofstream("ball.step") << *cad::step_text(ball);
    const Result<Assembly> back = cad::read_with("ball.step", {.reader = CadReader::occt});
    std::cout << (back ? "read" : back.error().describe()) << '\n';
    return back ? 0 : 1;
}
