/* Marks what the shared library exports. Everything else in it is hidden. */
#pragma once

#if defined(PATCHLOOM_EXPORTS) && defined(_WIN32)
#define PATCHLOOM_API __declspec(dllexport)
#elif defined(PATCHLOOM_EXPORTS)
#define PATCHLOOM_API __attribute__((visibility("default")))
#elif defined(PATCHLOOM_SHARED) && defined(_WIN32)
#define PATCHLOOM_API __declspec(dllimport)
#else
#define PATCHLOOM_API
#endif
