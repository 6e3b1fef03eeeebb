# Writes OUTPUT, the source of `page_assets`, from the files below PAGE and from THREE and THREE_NOTICE.
cmake_minimum_required(VERSION 3.25)

set(entries "")
set(count 0)
function(embed name path)
    file(READ "${path}" text)
    math(EXPR count "${count} + 1")
    set(count ${count} PARENT_SCOPE)
    set(entries "${entries}        {\"${name}\"sv, R\"unmill_asset(${text})unmill_asset\"sv},\n" PARENT_SCOPE)
endfunction()

if(THREE AND THREE_NOTICE)
    file(GLOB_RECURSE names RELATIVE "${PAGE}" "${PAGE}/*.html" "${PAGE}/*.css" "${PAGE}/*.js")
    foreach(name IN LISTS names)
        embed("${name}" "${PAGE}/${name}")
    endforeach()
    embed(three "${THREE}")
    embed(three-notice "${THREE_NOTICE}")
endif()

file(WRITE "${OUTPUT}" "#include <array>

#include \"cli/html/assets.h\"

std::span<const unmill::cli::Asset> unmill::cli::page_assets() {
    using namespace std::literals;
    static constexpr std::array<Asset, ${count}> assets{{
${entries}    }};
    return assets;
}
")
