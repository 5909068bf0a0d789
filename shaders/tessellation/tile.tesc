#version 450
#include "patchloom/tile_control.glsl"

void main() {
    set_tile_levels();
}
