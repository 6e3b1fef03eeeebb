#include "views/design/format/library.h"

#include <fmt/format.h>

#include <algorithm>

#include "brep/limits.h"
#include "brep/refusal.h"
#include "views/design/hierarchy/members.h"
#include "views/text/words.h"

namespace unmill::design {
namespace {

namespace fs = std::filesystem;

using Source = FeatureClass::Source;

constexpr int newest_format = 1;

constexpr std::string_view standard_library =
#include "standard_library.inc"
    ;

void check_format(const Value& root) {
    const Value* format = root.find("format");
    if (format == nullptr)
        root.refuse(fmt::format("the file must start with \"format = {}\"", newest_format));
    if (format->as_number() > newest_format)
        format->refuse(
            fmt::format("format {} is newer than this unmill, which reads format {}; update unmill",
                        format->as_number(), newest_format));
    if (format->as_number() != newest_format)
        format->refuse(fmt::format("there is no format {}", format->as_number()));
}

void check_lineage(std::size_t depth, const Value& table) {
    if (depth > limits::inheritance_depth.most) limits::inheritance_depth.refuse(table.where());
}

/// Gathers the tables of all files first, so that neither their order nor that of the files matters.
class LibraryReader {
public:
    /// `source` is that of the outermost file. The classes of `earlier` are kept where they come out the
    /// same.
    explicit LibraryReader(Source source, Library earlier = {})
        : source_(source), earlier_(std::move(earlier)) {}

    void add_file(const Value& root, const fs::path& path) {
        check_format(root);
        open_.push_back(fs::weakly_canonical(fs::absolute(path)));
        for (const Value* name : one_or_many(root.find("libraries"))) import(*name, path.parent_path());
        open_.pop_back();
        const Value* classes = root.find("classes");
        if (classes == nullptr) return;
        for (const Value& table : classes->as_table())
            add_class(table, open_.empty() ? source_ : Source::library);
    }

    void add_class(const Value& table, Source source) {
        check_name(table.key, table);
        if (const auto [other, is_new] = tables_.emplace(table.key, table); !is_new)
            table.refuse(
                fmt::format("the class {} is already defined at {}", table.key, other->second.where()));
        sources_[table.key] = source;
    }

    /// The classes of `standard` may be inherited, and give way to others of their names.
    Library finish(Library standard) {
        library_ = std::move(standard);
        for (const auto& entry : tables_) read(entry.second);
        check_nesting(library_);
        return std::move(library_);
    }

private:
    void import(const Value& name, const fs::path& folder) {
        const fs::path path = folder / name.as_string();
        text::File file;
        try {
            file = text::read_file(path);
        } catch (const Refusal& refusal) {
            if (refusal.kind() != RefusalKind::too_large) name.refuse(refusal.what());
            throw;
        }
        const fs::path identity = fs::weakly_canonical(fs::absolute(path));
        if (std::ranges::find(open_, identity) != open_.end())
            name.refuse(
                fmt::format("the libraries import each other in a circle, through \"{}\"", name.string));
        if (!imported_.insert(identity).second) return;
        if (open_.size() > limits::import_depth.most) limits::import_depth.refuse(name.where());
        const Value root = text::parse_toml(file.text, path.string());
        check_format(root);
        allow_only(root, {"format", "libraries", "classes"});
        add_file(root, path);
    }

    void read(const Value& table) {
        if (done_.contains(table.key)) return;
        if (!begun_.insert(table.key).second)
            table.refuse(fmt::format("the class {} inherits from itself", table.key));
        check_lineage(begun_.size() - done_.size() - 1, table);
        std::shared_ptr<const FeatureClass> base;
        if (const Value* parent = table.find("inherits")) {
            const auto own = tables_.find(parent->as_string());
            if (own != tables_.end() && (own->first != table.key || !library_.contains(table.key)))
                read(own->second);
            if (!library_.contains(parent->string)) {
                std::vector<std::string> known = keys_of(library_);
                std::ranges::copy(keys_of(tables_), std::back_inserter(known));
                parent->refuse(text::unknown_name("class", parent->string, known));
            }
            base = library_.at(parent->string);
        }
        std::size_t ancestors = 0;
        for (const FeatureClass* above = base.get(); above != nullptr; above = above->base.get()) ++ancestors;
        check_lineage(ancestors, table);
        library_[table.key] = class_of(table, base);
        done_.insert(table.key);
    }

    std::shared_ptr<const FeatureClass> class_of(const Value& table,
                                                 const std::shared_ptr<const FeatureClass>& base) {
        const auto old = earlier_.find(table.key);
        if (old != earlier_.end() && old->second->base == base &&
            old->second->source == sources_.at(table.key) && same_value(old->second->table, table))
            return old->second;
        FeatureClass made = read_class(table, base ? *base : FeatureClass());
        made.source = sources_.at(table.key);
        made.table = table;
        made.base = base;
        return std::make_shared<const FeatureClass>(std::move(made));
    }

    Source source_;
    Library earlier_;
    std::map<std::string, Source> sources_;
    std::map<std::string, Value> tables_;
    std::vector<fs::path> open_;
    std::set<fs::path> imported_;
    std::set<std::string> begun_, done_;
    Library library_;
};

Library library_of(const Value& root, const fs::path& path, Source source, Library standard) {
    LibraryReader reader(source);
    reader.add_file(root, path);
    return reader.finish(std::move(standard));
}

const Library& standard_classes() {
    static const Library standard = library_of(text::parse_toml(standard_library, "standard.toml"),
                                               "standard.toml", Source::standard, {});
    return standard;
}

}  // namespace

Library read_library(const Value& root, const fs::path& path) {
    return library_of(root, path, Source::own, standard_classes());
}

Library with_own_classes(const Library& library, const Value& classes) {
    LibraryReader reader(Source::own, library);
    for (const auto& entry : library)
        if (entry.second->source == Source::library) reader.add_class(entry.second->table, Source::library);
    for (const Value& table : classes.as_table()) reader.add_class(table, Source::own);
    return reader.finish(standard_classes());
}

void check_name(const std::string& name, const Value& where) {
    if (!is_plain_name(name))
        where.refuse(fmt::format(
            "\"{}\" cannot be a name: use letters, digits and underscores, with no digit first, and not pi",
            name));
}

bool is_reserved_key(std::string_view name) {
    constexpr std::array keys{"class",         "origin",     "x_axis",     "y_axis",   "z_axis",   "profile",
                              "holes",         "edges",      "until",      "boundary", "allow",    "forbid",
                              "prevails_over", "attributes", "tolerances", "within",   "formerly", "features",
                              "instances",     "pattern",    "datums",     "when",     "path",     "extent",
                              "volumes",       "relations"};
    return std::ranges::find(keys, name) != keys.end();
}

}  // namespace unmill::design
