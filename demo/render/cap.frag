#version 450
// A cap's plane writes only its depth.

void main() {}
