// How compute shaders share a mesh out. Both GLSL and C++, as job.glsl is.

// No run takes more steps than this. It keeps tasks short, lets one word mark a run's doubtful
// normals, and stays far below the 65,535 iterations after which lavapipe ends a shader's loops.
const uint run_length = 32;

const uint ring_mark = 0x8000;

struct StoredTask {
    uint plan;
    uint part_and_index;  // 16 bits each.
};

struct DoubtfulRun {
    uint plan;
    uint first_vertex;  // Within the patch.
    uint stride;  // 0 if first_vertex is the number of a loose one.
    uint marks;  // Bit k: the run's k-th vertex is doubtful.
};

// Before the indices of the edges' lines come two VkDrawIndexedIndirectCommand. The shared edges fill
// the room from its start, and the open ones from its end.
const uint line_command_words = 5;
