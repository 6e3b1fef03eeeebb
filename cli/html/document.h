#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace unmill::cli {

/// Bytes that the page reads with `readBlock(name)`.
struct PageBlock {
    std::string name, bytes;
};

/// Throws Refusal, saying what to install, in a build without three.js.
void check_can_make_pages();

/// One HTML file with the styles and modules of cli/html/page/, three.js and the blocks. `body` names the
/// file there that has the markup. `title` may hold any bytes.
std::string html_document(std::string_view title, std::string_view body,
                          const std::vector<PageBlock>& blocks);

}  // namespace unmill::cli
