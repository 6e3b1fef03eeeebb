#include "views/design/objects/needed_files.h"

#include <set>

#include "brep/refusal.h"
#include "views/design/objects/links.h"
#include "views/text/text_file.h"

namespace unmill::design {

std::vector<std::filesystem::path> files_needed_by(const std::filesystem::path& model) {
    std::vector<std::filesystem::path> needed, unread{model};
    std::set<std::filesystem::path> seen;
    while (!unread.empty()) {
        const std::filesystem::path path = std::move(unread.back());
        unread.pop_back();
        std::error_code missing;
        if (!is_regular_file(path, missing) || !seen.insert(canonical(path, missing)).second) continue;
        try {
            Value root = text::parse_toml(text::read_file(path).text, path.string());
            unlink(root, [&](const Value& file) { needed.push_back(path_of(file)); });
            for (const Value* name : one_or_many(root.find("libraries")))
                unread.push_back(needed.emplace_back(path_of(*name)));
        } catch (const Refusal&) {
            continue;  // Reading the model tells the cause.
        }
    }
    return needed;
}

}  // namespace unmill::design
