// The passes that make a deformable model's patches. Both GLSL and C++, as job.glsl is.
//
//     binding 0  values   the host's points; with weights, those again as (w P, w); the other slots
//     binding 1  words    a StencilPass for each pass, and then the arrays that they name
//     binding 2  points   the patches' control points
//     binding 3  block    the prototype's nets and edges, if it has weights

const uint lifting_pass = 0;  // An item is one of the host's points.
const uint stencil_pass = 1;  // It is a run. Its word is where its rows start, and the next where they end.
const uint point_pass = 2;  // It is a control point. Its word is its slot.
const uint weight_pass = 3;  // It is a net or an edge, with three words: to where, how many, from which slots.

// A term is a slot, and a weight as two floats.
const uint term_words = 3;

struct StencilPass {
    vec4 origin_high;
    vec4 origin_low;
    uint kind;
    uint item_count;
    uint items_at;  // In words.
    uint groups_per_row;  // A long dispatch is folded into rows.
    uint rows_at;  // In words: where each row's terms start.
    uint first_slot;  // Among the values. It is 0 unless there are weights.
    uint first_row;  // Likewise.
    uint unused;
};
