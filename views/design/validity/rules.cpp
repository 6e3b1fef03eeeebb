#include "views/design/validity/rules.h"

#include <fmt/core.h>

#include "views/text/words.h"

namespace unmill::design {
namespace {

/// The first five are in the order of Presence.
constexpr std::array face_words{"any",
                                "completely on",
                                "partly on",
                                "completely off",
                                "partly off",
                                "must be boundary",
                                "must not be boundary",
                                "conditional if on boundary",
                                "may be subdivided",
                                "may not be subdivided",
                                "may merge"};

ViolationKind read_interaction(const Value& value) {
    constexpr auto first = static_cast<std::size_t>(ViolationKind::splitting);
    if (value.as_string() == name_of(ViolationKind::topologic))
        value.refuse(
            "a topologic interaction is always forbidden; change the face's entry in boundary instead");
    std::vector<std::string> names;
    for (std::size_t kind = first; kind < static_cast<std::size_t>(ViolationKind::topologic); ++kind)
        names.emplace_back(name_of(static_cast<ViolationKind>(kind)));
    return static_cast<ViolationKind>(first + read_choice(value, "interaction", names));
}

/// What the entry does not speak of stays as it was inherited, except that `any` frees the face of all.
void amend_face(Validity& validity, const Value& entry) {
    const std::string& face = entry.key;
    const Value *presence = nullptr, *division = nullptr;
    const auto settle = [&](const Value*& earlier, const Value& word) {
        if (earlier != nullptr)
            word.refuse(
                fmt::format(R"({} cannot be both "{}" and "{}")", face, earlier->string, word.string));
        earlier = &word;
    };
    for (const Value* word : one_or_many(&entry)) {
        const std::size_t choice =
            read_choice(*word, "boundary constraint", {face_words.begin(), face_words.end()});
        if (word->string == "may merge") {
            validity.mergeable.insert(face);
        } else if (word->string.ends_with("subdivided")) {
            settle(division, *word);
        } else {
            settle(presence, *word);
            validity.boundary[face] = choice <= static_cast<std::size_t>(Presence::partly_off)
                                          ? static_cast<Presence>(choice)
                                      : word->string == "must not be boundary" ? Presence::completely_off
                                                                               : Presence::partly_on;
            validity.conditional.erase(face);
            if (word->string.starts_with("conditional")) validity.conditional.insert(face);
        }
    }
    if (division != nullptr || (presence != nullptr && presence->string == "any"))
        validity.undivided.erase(face);
    if (division != nullptr && division->string.starts_with("may not")) validity.undivided.insert(face);
    validity.boundary.try_emplace(face, Presence::any);
}

Zone zone_of(const Value& table, const Binder& binder) {
    Zone zone{read_choice(table.at("must_be"), "state of a volume", {"void", "material"}) == 1, {}};
    Value rest = table;
    erase_path(rest, "must_be");
    if (rest.items.empty()) return zone;
    if (lacks_profile(rest)) table.refuse(fmt::format("the volume {} needs a profile", table.key));
    zone.shape = std::make_shared<const Shape>(read_shape({rest}, {}, binder, nullptr));
    if (zone.shape->blend) table.refuse("a volume cannot be a chamfer or a fillet");
    if (!zone.shape->unknowns.empty())
        table.refuse("a volume's profile needs exact corners, and not near ones");
    return zone;
}

}  // namespace

std::string name_of(Presence presence) { return face_words.at(static_cast<std::size_t>(presence)); }

void Validity::amend(const Value& table, const Shape* shape) {
    for (const Value* kind : one_or_many(table.find("forbid"))) forbidden.insert(read_interaction(*kind));
    for (const Value* kind : one_or_many(table.find("allow"))) forbidden.erase(read_interaction(*kind));
    const Value* faces = table.find("boundary");
    if (faces == nullptr) return;
    for (const Value& face : faces->as_table()) {
        if (shape != nullptr && !shape->faces.contains(face.key))
            face.refuse(
                text::unknown_name("face", face.key, std::vector(shape->faces.begin(), shape->faces.end())));
        amend_face(*this, face);
    }
}

void Validity::amend_zones(const Value& table, const Binder& binder) {
    const Value* volumes = table.find("volumes");
    if (volumes == nullptr) return;
    for (const Value& volume : volumes->as_table()) {
        if (!is_plain_name(volume.key))
            volume.refuse("a volume's name takes only letters, digits and underscores");
        if (volume.type == Value::Type::string && volume.string == "any")
            zones.erase(volume.key);
        else
            zones[volume.key] = zone_of(volume, binder);
    }
}

}  // namespace unmill::design
