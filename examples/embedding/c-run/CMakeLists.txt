# cmake -S . -B build -DCMAKE_PREFIX_PATH=<checkout>/artifacts/native && cmake --build build
cmake_minimum_required(VERSION 3.16)
project(run C)
find_package(hpcsplit REQUIRED)
add_executable(run run.c)
target_link_libraries(run PRIVATE hpcsplit::hpcsplit)
