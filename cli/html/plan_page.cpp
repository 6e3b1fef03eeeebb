#include "cli/html/plan_page.h"

#include <fmt/core.h>

#include <map>

#include "brep/measure/bounds.h"
#include "brep/parallel.h"
#include "brep/refusal.h"
#include "cli/html/document.h"
#include "cli/html/film.h"
#include "cli/html/part_data.h"

namespace unmill::cli {
namespace {

/// Frame 0 is the stock, frame N is operation N, and the last is the part.
struct Footage {
    Film shapes, removals;
    std::string fault = {};  ///< Why some frame is empty.
};

/// A face of a stage is tagged as the face of the part that it comes from.
Film::Tagger tagger_by_source(const Solid& part) {
    std::map<EntityNumber, std::int32_t> tags;
    for (const FaceId face : part.faces())
        for (const EntityNumber number : part.sources(face))
            tags.emplace(number, static_cast<std::int32_t>(face.index()));
    return [tags = std::move(tags)](const Solid& stage, FaceId face) {
        const std::vector<EntityNumber>& numbers = stage.sources(face);
        const auto found = numbers.empty() ? tags.end() : tags.find(numbers.front());
        return found == tags.end() ? Film::no_tag : found->second;
    };
}

Footage footage_of(const Solid& part, const Plan& plan) {
    const Box box = bounds_of(plan.stock.solid);
    Footage footage{Film(box), Film(box)};
    // The plan is still worth reading where a picture is missing, and the page says why it is.
    const auto attempt = [&](const auto& work) {
        try {
            work();
        } catch (const Refusal& refusal) {
            if (footage.fault.empty()) footage.fault = refusal.what();
        }
    };
    const auto shoot = [&](Film& film, std::size_t frame, std::span<const Solid> solids,
                           const Film::Tagger& tagger) {
        attempt([&] { film.add_frame(static_cast<std::int32_t>(frame), solids, tagger); });
    };
    const Film::Tagger by_id = [](const Solid&, FaceId face) {
        return static_cast<std::int32_t>(face.index());
    };
    const Film::Tagger untagged = [](const Solid&, FaceId) { return Film::no_tag; };
    const Film::Tagger by_source = tagger_by_source(part);

    shoot(footage.shapes, plan.operations.size() + 1, {&part, 1}, by_id);
    attempt([&] {
        for_each_stage(plan, [&](const Stage& stage) {
            shoot(footage.shapes, stage.operation + 1, {&stage.after, 1}, by_source);
            shoot(footage.removals, stage.operation + 1, stage.removal, untagged);
        });
    });
    shoot(footage.shapes, 0, {&plan.stock.solid, 1}, untagged);
    return footage;
}

std::vector<PageBlock> blocks_of(const PlannedSolid& planned, std::size_t index) {
    const Footage footage = footage_of(planned.solid, planned.plan);
    std::string data;
    JsonWriter json(data);
    json.object([&] {
        write_page_part(json, planned.solid, planned.plan.recognition);
        json.object("plan", [&] { write_page_plan(json, planned.solid, planned.plan); });
        json.field("meshFault", footage.fault);
    });
    return {{fmt::format("solid-{}", index), std::move(data)},
            {fmt::format("shapes-{}", index), footage.shapes.bytes()},
            {fmt::format("removals-{}", index), footage.removals.bytes()}};
}

std::string contents_of(const std::string& title, const std::vector<PlannedSolid>& solids,
                        const std::vector<std::string>& notes) {
    std::string data;
    JsonWriter json(data);
    json.object([&] {
        json.field("title", title);
        json.values("notes", notes);
        json.objects("solids", solids, [&](const PlannedSolid& planned) {
            json.field("name", planned.name);
            json.field("count", planned.count);
        });
    });
    return data;
}

}  // namespace

std::string plan_page(const std::string& title, const std::vector<PlannedSolid>& solids,
                      const std::vector<std::string>& notes) {
    check_can_make_pages();
    if (solids.empty()) throw Refusal(RefusalKind::bad_request, "a report needs at least one solid");
    std::vector<std::vector<PageBlock>> of_solids(solids.size());
    for_each_in_parallel(solids.size(), ItemCost::millisecond,
                         [&](std::size_t i) { of_solids[i] = blocks_of(solids[i], i); });
    std::vector<PageBlock> blocks{{"contents", contents_of(title, solids, notes)}};
    for (std::vector<PageBlock>& some : of_solids) std::ranges::move(some, std::back_inserter(blocks));
    return html_document(title, "plan/body.html", blocks);
}

}  // namespace unmill::cli
