// The output buffer as tightly packed triples of words.
//
// The optional feature scalarBlockLayout lets a triple be one store. GPU compilers join the three
// stores without it; lavapipe's does not.
layout(binding = 2, std430) writeonly buffer Singles { uint output_words[]; };

#if SCALAR_LAYOUT
#extension GL_EXT_scalar_block_layout : require
layout(binding = 2, scalar) writeonly buffer Triples { uvec3 triples[]; };

void write_triple(uint index, uvec3 triple) {
    triples[index] = triple;
}
#else
void write_triple(uint index, uvec3 triple) {
    output_words[3 * index] = triple.x;
    output_words[3 * index + 1] = triple.y;
    output_words[3 * index + 2] = triple.z;
}
#endif
