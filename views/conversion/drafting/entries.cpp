#include "views/conversion/drafting/entries.h"

#include <fmt/core.h>

#include "views/conversion/comparison.h"
#include "views/conversion/drafting/classes.h"

namespace unmill::conversion {
namespace {

std::vector<Mark> marks_of(const Source& source, const Volume& volume) {
    const SolidQuery& query = source.part().query();
    const double inwards = (volume.is_additive ? -10 : 10) * source.gap();
    std::vector<Mark> marks;
    for (const FaceId face : query.faces_near(volume.box)) {
        const auto is_made = [&](const Axis& sample) {
            return volume.contains(sample.at(inwards)) && !volume.contains(sample.at(-inwards));
        };
        if (!source.is_cap(face, volume.motion) && !source.wall_of(face, volume.motion)) continue;
        std::vector<Axis> samples = query[face].samples(8);
        if (std::ranges::none_of(samples, is_made) && source.part().links(face).size() < 200)
            samples = rim_samples(query, face, 4 * source.clearance());
        if (const auto found = std::ranges::find_if(samples, is_made); found != samples.end())
            marks.push_back({face, *found});
    }
    return marks;
}

void classify(const Source& source, Entry& entry) {
    for (const auto reader : {read_as_round, read_as_box, read_as_slot}) {
        Entry tried = entry;
        if (!reader(source, tried)) continue;
        entry = std::move(tried);
        return;
    }
    read_as_profile(source, entry);
}

std::string type_of(const Entry& entry) {
    if (entry.seed != nullptr) return std::string(name_of(entry.seed->type));
    for (const char* type : {"hole", "pocket", "slot", "step", "groove", "boss", "turned"})
        if (entry.class_name.find(type) != std::string::npos) return type;
    if (entry.class_name.ends_with("passage")) return "pocket";
    return entry.is_additive() ? "pad" : "cut";
}

/// A feature keeps the id that its view gives it. Others are numbered after those.
void name(std::vector<Entry>& entries, const std::vector<Seed>& seeds, Reading reading) {
    std::set<std::string> reserved, used;
    for (const Seed& seed : seeds) reserved.insert(model_id(seed.id));
    std::map<const Seed*, std::string> stems;
    for (Entry& entry : entries) {
        const bool is_base = &entry == &entries.front();
        entry.type = is_base ? (reading == Reading::design ? "base" : "stock") : type_of(entry);
        std::string stem = is_base ? entry.type : stems[entry.seed];
        if (stem.empty() && entry.seed != nullptr) stem = model_id(entry.seed->id);
        for (int i = 1; stem.empty(); ++i)
            if (const std::string id = fmt::format("{}_{}", entry.type, i); reserved.insert(id).second)
                stem = id;
        if (entry.seed != nullptr) stems[entry.seed] = stem;
        entry.id = stem;
        for (int i = 2; !used.insert(entry.id).second; ++i) entry.id = fmt::format("{}_{}", stem, i);
    }
}

/// Equal classes are defined once, and different ones are numbered.
void name_classes(std::vector<Entry>& entries) {
    std::map<std::string, std::vector<std::string>> texts;
    for (Entry& entry : entries) {
        if (entry.own_class.empty()) continue;
        std::vector<std::string>& known = texts[entry.class_name];
        const auto place = std::ranges::find(known, entry.own_class) - known.begin();
        if (place == std::ssize(known)) known.push_back(entry.own_class);
        if (place > 0) entry.class_name += fmt::format("_{}", place + 1);
    }
}

}  // namespace

std::string model_id(std::string view_id) {
    std::ranges::replace(view_id, '-', '_');
    return view_id;
}

std::vector<Entry> entries_of(const Source& source, const std::vector<Seed>& seeds,
                              const std::vector<Piece>& pieces, Reading reading) {
    std::vector<Entry> entries;
    for (std::size_t i = pieces.size(); i-- > 0;) {
        Entry entry(pieces[i].volume);
        if (pieces[i].seed) entry.seed = &seeds[*pieces[i].seed];
        if (!entries.empty())
            entry.layer = std::max<std::size_t>(
                1, entries.back().layer + (entries.back().is_additive() != entry.is_additive() ? 1 : 0));
        entry.marks = marks_of(source, entry.volume);
        classify(source, entry);
        entries.push_back(std::move(entry));
    }
    const auto rank = [](const Entry& entry) {
        const bool is_blend = entry.seed != nullptr && entry.seed->is_blend();
        const bool is_hole = entry.seed != nullptr && entry.seed->type == FeatureType::hole;
        return std::tuple(is_blend, is_hole, entry.layer, entry.seed != nullptr, entry.seed);
    };
    std::ranges::stable_sort(entries.begin() + 1, entries.end(), {}, rank);
    name(entries, seeds, reading);
    name_classes(entries);
    for (Entry& entry : entries)
        for (const Entry& other : entries)
            if (entry.is_additive() && !other.is_additive() && other.layer < entry.layer &&
                other.volume.box.intersects(entry.volume.box))
                entry.prevails_over.insert(other.id);
    return entries;
}

}  // namespace unmill::conversion
