#include "views/conversion/drafting/text.h"

#include <fmt/format.h>

#include "views/text/toml.h"

namespace unmill::conversion {
namespace {

std::string list_of(const std::set<std::string>& names) {
    return fmt::format("[\"{}\"]", fmt::join(names, "\", \""));
}

std::string opening(const Heading& heading) {
    std::string comment = heading.comment;
    std::ranges::replace_if(
        comment, [](unsigned char letter) { return letter < ' ' || letter == 0x7f; }, ' ');
    return fmt::format("# {}\nformat = 1\n", comment);
}

/// In a class's text, `@` stands for its name.
std::string own_classes(const std::vector<Entry>& entries, const std::string& prefix) {
    std::string text;
    std::set<std::string> done;
    for (const Entry& entry : entries) {
        if (entry.own_class.empty() || !done.insert(entry.class_name).second) continue;
        std::string body = "\n[classes.@]\n" + entry.own_class;
        for (std::size_t at = 0; (at = body.find('@')) != std::string::npos;)
            body.replace(at, 1, prefix + entry.class_name);
        text += body;
    }
    return text;
}

/// `prefix` is that of the classes that the file defines. With one, sizes are the parameters of the class
/// round them.
std::string table_of(const Entry& entry, const std::string& prefix) {
    Keys keys{{"class", in_quotes((entry.own_class.empty() ? "" : prefix) + entry.class_name)}};
    keys.insert(keys.end(), entry.relations.begin(), entry.relations.end());
    for (const auto& [name, value] : entry.parameters)
        if (name != entry.derived)
            keys.emplace_back(name, prefix.empty() ? written(value) : in_quotes(entry.id + "_" + name));
    keys.insert(keys.end(), entry.pose.begin(), entry.pose.end());
    keys.insert(keys.end(), entry.shape.begin(), entry.shape.end());
    if (!entry.prevails_over.empty()) keys.emplace_back("prevails_over", list_of(entry.prevails_over));
    for (const auto& [face, presence] : entry.boundary)
        keys.emplace_back("boundary." + face, in_quotes(presence));
    if (!entry.allow.empty()) keys.emplace_back("allow", list_of(entry.allow));
    std::string text;
    for (const auto& [key, value] : keys) text += fmt::format("{} = {}\n", key, value);
    return text;
}

/// The mouth of a groove stays where it is, whichever of its diameter and its depth is changed.
std::string mouth_constraint(const Entry& entry) {
    if (!entry.mouth ||
        std::ranges::any_of(entry.relations, [](const auto& key) { return key.first == "mouth"; }))
        return "";
    return fmt::format("\n[constraints.{0}_mouth]\nrequire = \"{0}.diameter {1} 2 * {0}.depth = {2}\"\n",
                       entry.id, entry.class_name == "shaft_groove" ? '+' : '-', written(2 * *entry.mouth));
}

}  // namespace

std::string model_text(const Heading& heading, const std::vector<Entry>& entries) {
    std::string text = opening(heading);
    if (heading.tolerance > Tolerance::finest)
        text += fmt::format("tolerance = {}\n", written(heading.tolerance));
    if (!heading.shortfall.empty())
        text += fmt::format("partial = {}\n", text::toml_string(heading.shortfall));
    for (const Entry& entry : entries)
        text += fmt::format("\n[features.{}]\n{}{}", entry.id, table_of(entry, ""), mouth_constraint(entry));
    return text + own_classes(entries, "");
}

std::string library_text(const Heading& heading, const std::vector<Entry>& entries, const std::string& name) {
    std::string text = opening(heading);
    if (heading.tolerance > Tolerance::finest)
        text += fmt::format("# A model that uses it needs: tolerance = {}\n", written(heading.tolerance));
    if (!heading.shortfall.empty()) text += fmt::format("# Partial: {}\n", heading.shortfall);
    text += fmt::format(
        "\n[classes.{}]\ninterface = {{ attach = [\"bottom\"], stands_alone = true }}\n"
        "datums.bottom = {{ point = [0, 0, 0], normal = [0, 0, -1] }}\n",
        name);
    for (const Entry& entry : entries)
        for (const auto& [size, value] : entry.parameters)
            if (size != entry.derived)
                text +=
                    fmt::format("parameters.{}_{} = {{ default = {} }}\n", entry.id, size, written(value));
    for (const Entry& entry : entries)
        text += fmt::format("\n[classes.{}.features.{}]\n{}", name, entry.id, table_of(entry, name + "_"));
    return text + own_classes(entries, name + "_");
}

}  // namespace unmill::conversion
