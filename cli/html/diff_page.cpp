#include "cli/html/diff_page.h"
#include "cli/html/part_data.h"

#include <fmt/core.h>

#include "brep/measure/bounds.h"
#include "brep/refusal.h"
#include "cli/html/document.h"
#include "cli/html/film.h"
#include "cli/output/changes/words.h"

namespace unmill::cli {
namespace {

using namespace comparison;

void write_rows(JsonWriter& json, std::string_view name, const ChangeRows& rows) {
    json.objects(name, rows, [&](const ChangeRow& row) {
        json.field("change", name_of(row.change));
        json.field("subject", row.subject);
        json.field("words", row.words);
        json.field("count", row.count);
        write_faces(json, "before", row.before);
        write_faces(json, "after", row.after);
    });
}

/// A solid that only one version has is all one change.
ChangeRows whole_rows(const SolidChanges& changes) {
    const auto faces_of = [](const std::optional<Subject>& subject) {
        return subject ? to_vector(subject->solid->faces()) : std::vector<FaceId>();
    };
    if (changes.before && changes.after) return {};
    return {{changes.change, "the whole solid", "", 1, faces_of(changes.before), faces_of(changes.after)}};
}

/// The changes are still worth reading where a picture is missing, and `fault` then says why it is.
std::string film_of(const std::optional<Subject>& subject, const Box& box, std::string& fault) {
    Film film(box);
    try {
        if (subject)
            film.add_frame(0, {subject->solid.get(), 1},
                           [](const Solid&, FaceId face) { return static_cast<std::int32_t>(face.index()); });
    } catch (const Refusal& refusal) {
        fault = refusal.what();
    }
    return film.bytes();
}

void add_blocks(const SolidChanges& changes, std::size_t index, std::vector<PageBlock>& blocks) {
    Box box;
    for (const std::optional<Subject>* subject : {&changes.before, &changes.after})
        if (*subject) box.extend(bounds_of(*(*subject)->solid));
    std::string fault, data;
    blocks.push_back({fmt::format("before-{}", index), film_of(changes.before, box, fault)});
    blocks.push_back({fmt::format("after-{}", index), film_of(changes.after, box, fault)});

    JsonWriter json(data);
    json.object([&] {
        json.field("verdict", verdict_on(changes));
        json.field("motion", changes.motion ? motion_text(*changes.motion) : "");
        json.field("meshFault", fault);
        json.object("views", [&] {
            for (const ViewChanges& view : changes.views) write_rows(json, view.name, feature_rows(view));
        });
        write_rows(json, "whole", whole_rows(changes));
        write_rows(json, "patterns", pattern_rows(changes));
        write_rows(json, "faces", face_rows(changes));
        write_rows(json, "plan", plan_rows(changes));
        json.field("totals", changes.plan ? totals_text(*changes.plan) : "");
    });
    blocks.push_back({fmt::format("solid-{}", index), std::move(data)});
}

}  // namespace

std::string diff_page(const Comparison& comparison) {
    check_can_make_pages();
    std::string contents;
    JsonWriter json(contents);
    json.object([&] {
        json.field("before", comparison.before.title);
        json.field("after", comparison.after.title);
        json.values("notes", notes_of(comparison));
        json.objects("solids", comparison.diff.solids, [&](const SolidChanges& changes) {
            json.field("name", comparison.name_of(changes));
            json.field("change", name_of(changes.change));
            json.field("count", changes.count);
        });
    });
    std::vector<PageBlock> blocks{{"contents", std::move(contents)}};
    for (std::size_t i = 0; i < comparison.diff.solids.size(); ++i)
        add_blocks(comparison.diff.solids[i], i, blocks);
    return html_document(comparison.before.title + " → " + comparison.after.title, "diff/body.html", blocks);
}

}  // namespace unmill::cli
