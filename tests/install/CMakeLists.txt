# A user's project, which scripts/try-installs builds outside the checkout against an installed unmill.
cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES CXX)

find_package(unmill 0.1 REQUIRED)
add_executable(consumer consumer.cpp)
target_link_libraries(consumer PRIVATE unmill::unmill)
