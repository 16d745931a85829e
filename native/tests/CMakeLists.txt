cmake_minimum_required(VERSION 3.16)
project(hpcsplit_tests C)
find_package(hpcsplit REQUIRED)
find_package(Threads REQUIRED)
add_executable(c_api_tests main.c physics.c misuse.c levels.c single.c calls.c)
target_compile_options(c_api_tests PRIVATE -Wall -Wextra -Werror)
target_link_libraries(c_api_tests PRIVATE hpcsplit::hpcsplit Threads::Threads m)

# The tests of the released functions again, as a program that was compiled against the released header.
add_executable(released_header_tests main.c physics.c misuse.c)
target_include_directories(released_header_tests BEFORE PRIVATE ../../tests/Released/c)
target_compile_definitions(released_header_tests PRIVATE RELEASED_HEADER)
target_compile_options(released_header_tests PRIVATE -Wall -Wextra -Werror)
target_link_libraries(released_header_tests PRIVATE hpcsplit::hpcsplit Threads::Threads m)
