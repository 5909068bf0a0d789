# A project that knows Patchloom only as an installed package, and builds the examples with it.
cmake_minimum_required(VERSION 3.22)
project(consumer LANGUAGES CXX)
find_package(patchloom 0.1 REQUIRED COMPONENTS gpu)
add_subdirectory("${EXAMPLES}" examples)
