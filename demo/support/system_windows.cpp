#include <cstdio>
#include <cstdlib>

#include <io.h>
#include <windows.h>

#include "support/system.hpp"

namespace patchloom::demo {

std::filesystem::path program_folder() {
    std::wstring name(32'768, 0);  // The longest path that there is.
    name.resize(GetModuleFileNameW(nullptr, name.data(), static_cast<DWORD>(name.size())));
    return std::filesystem::path(name).parent_path();
}

std::filesystem::path user_cache_folder() {
    const wchar_t* const folder = _wgetenv(L"LOCALAPPDATA");
    return folder != nullptr ? folder : L"";
}

bool is_standard_error_a_terminal() {
    return _isatty(_fileno(stderr)) != 0;
}

void use_utf8_console() {
    // The console outlives the program, and is put back as it was.
    static const UINT before = GetConsoleOutputCP();
    SetConsoleOutputCP(CP_UTF8);
    std::atexit([] { SetConsoleOutputCP(before); });
}

// Windows has no exec, so this waits and passes the status on. The other program gets the very
// command line that this one did, which needs no quoting again.
std::error_code become_program(const std::string& name,
                               const std::vector<std::string>& /*arguments*/) {
    const std::filesystem::path program = program_folder() / (name + ".exe");
    std::wstring line = GetCommandLineW();
    STARTUPINFOW start{.cb = sizeof(STARTUPINFOW)};
    PROCESS_INFORMATION process{};
    if (CreateProcessW(program.c_str(), line.data(), nullptr, nullptr, TRUE, 0, nullptr, nullptr,
                       &start, &process) == FALSE) {
        return GetLastError() == ERROR_FILE_NOT_FOUND
                   ? std::make_error_code(std::errc::no_such_file_or_directory)
                   : std::error_code(static_cast<int>(GetLastError()), std::system_category());
    }
    DWORD status = 1;
    WaitForSingleObject(process.hProcess, INFINITE);
    GetExitCodeProcess(process.hProcess, &status);
    std::exit(static_cast<int>(status));
}

}  // namespace patchloom::demo
