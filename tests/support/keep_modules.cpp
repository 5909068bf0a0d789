// Preloaded for the leak check. What a Vulkan driver keeps in its globals would look leaked once
// the loader has unloaded it.
extern "C" int dlclose(void* /*module*/) {
    return 0;
}
