#include <algorithm>

#include "views/design/hierarchy/draft.h"

namespace unmill::design {
namespace {

bool is_among(const std::string& key, std::initializer_list<const char*> keys) {
    return std::ranges::find(keys, key) != keys.end();
}

bool is_part_of_word(char c) { return c == '.' || c == path_mark || is_plain_name(std::string{'_', c}); }

/// A word counts as a name only if the item mentions what it would stand for.
class Speller {
public:
    Speller(const Definition& item, const Respelling& respelling) : item_(item), respelling_(respelling) {}

    /// `given` is the feature's key that the value is under, in its table or in a case of its `when`.
    void walk(Value& value, const std::string& given) const {
        if (value.type == Value::Type::string) value.string = rewritten(value.string, value.key, given);
        for (Value& each : value.items) {
            const bool is_key = value.type == Value::Type::table && (given.empty() || given == "when");
            if (each.key != "name" && each.key != "attributes" &&
                !(is_key && is_among(each.key, {"class", "tolerances", "boundary", "allow", "forbid",
                                                "nature", "formerly", "step", "file", "names"})))
                walk(each, is_key ? each.key : given);
        }
    }

private:
    std::string rewritten(const std::string& text, const std::string& key, const std::string& given) const {
        std::string result;
        for (auto at = text.begin(); at != text.end();) {
            const auto end = std::max(std::find_if_not(at, text.end(), is_part_of_word), at + 1);
            const std::string word(at, end);
            const auto next = std::find_if(end, text.end(), [](char c) { return c != ' '; });
            const Mention* mention = next != text.end() && *next == '(' ? nullptr : mention_of(word, given);
            result += mention != nullptr ? respelling_(*mention, key).value_or(word) : word;
            at = end;
        }
        return result;
    }

    const Mention* mention_of(const std::string& word, const std::string& given) const {
        for (const Mention& mention : item_.mentions)
            if (mention.kind == Mention::Kind::feature &&
                mention.reference.item == sibling_of(item_.id, word) &&
                (mention.key == given || mention.key == "when" || given == "meets"))
                return &mention;
        if (item_.type && word != given && given != "holds" &&
            std::ranges::count(item_.type->parameters, word, &Parameter::name) > 0)
            return nullptr;
        const auto found = std::ranges::find(item_.mentions, seen_from(item_.id, word), &Mention::reference);
        return found != item_.mentions.end() ? &*found : nullptr;
    }

    const Definition& item_;
    const Respelling& respelling_;
};

}  // namespace

Value respelt(Value entry, const Definition& item, const Respelling& respelling) {
    Speller(item, respelling).walk(entry, "");
    return entry;
}

}  // namespace unmill::design
