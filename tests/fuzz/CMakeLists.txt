# libFuzzer programs, which scripts/fuzz runs. Only the product's libraries are traced for coverage.
add_library(fuzz_support OBJECT mutator.cpp planning.cpp)
target_link_libraries(fuzz_support PUBLIC unmill::views)

foreach(format step model)
    add_executable(fuzz_${format} ${format}.cpp)
    target_link_libraries(fuzz_${format} PRIVATE fuzz_support)
    target_link_options(fuzz_${format} PRIVATE -fsanitize=fuzzer)
endforeach()
