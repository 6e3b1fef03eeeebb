#include <array>

#include "brep/measure/bounds.h"
#include "brep/measure/mass.h"
#include "brep/topology/validate.h"
#include "cli/commands/commands.h"
#include "cli/commands/shared/solids.h"
#include "cli/output/escape.h"
#include "cli/output/geometry.h"
#include "cli/output/text.h"
#include "regions/convexity.h"

namespace unmill::cli {
namespace {

/// In the order of the alternatives of Surface.
constexpr std::array surface_names{"plane",  "cylinder", "cone",     "sphere", "torus",
                                   "spline", "extruded", "revolved", "offset"};
static_assert(surface_names.size() == std::variant_size_v<Surface>);

/// One way in which two of the file's faces meet.
struct Contact {
    std::array<EntityNumber, 2> faces;
    EdgeConvexity convexity;

    auto operator<=>(const Contact&) const = default;
};

struct Inspection {
    Flaws flaws;
    Mass mass;
    Box box;
    std::vector<EntityNumber> faces;
    std::array<std::size_t, surface_names.size()> faces_by_surface{};
    std::vector<Contact> contacts;
};

std::vector<Contact> contacts_of(const Solid& solid) {
    std::vector<Contact> contacts;
    for (const EdgeId edge : solid.edges()) {
        const FaceId left = solid.face_of(forward(edge)), right = solid.face_of(backward(edge));
        if (left == right) continue;  // A seam.
        const EdgeConvexity convexity = convexity_of(solid, edge);
        for (const EntityNumber a : solid.sources(left))
            for (const EntityNumber b : solid.sources(right))
                if (a != b) contacts.push_back({{std::min(a, b), std::max(a, b)}, convexity});
    }
    std::sort(contacts.begin(), contacts.end());
    contacts.erase(std::unique(contacts.begin(), contacts.end()), contacts.end());
    return contacts;
}

Inspection inspect(const Solid& solid) {
    Inspection found{.flaws = flaws_of(solid),
                     .mass = mass_of(solid),
                     .box = bounds_of(solid),
                     .faces = numbers_of(solid, to_vector(solid.faces())),
                     .contacts = contacts_of(solid)};
    for (const FaceId face : solid.faces()) ++found.faces_by_surface.at(solid.surface_of(face).index());
    return found;
}

void write_inspection_json(JsonWriter& json, const Body& body, const Inspection& found) {
    json.field("valid", found.flaws.empty());
    json.values("flaws", found.flaws);
    json.field("volume", found.mass.volume);
    json.field("area", found.mass.area);
    json.field("tolerance", body.solid.tolerance().length());
    json.object("box", [&] {
        write_vector(json.key("min"), found.box.min());
        write_vector(json.key("max"), found.box.max());
    });
    json.objects("placements", body.placements,
                 [&](const Transform& placement) { write_frame(json, transformed(Frame{}, placement)); });
    json.object("surfaces", [&] {
        for (std::size_t kind = 0; kind < surface_names.size(); ++kind)
            if (found.faces_by_surface[kind] > 0)
                json.field(surface_names[kind], found.faces_by_surface[kind]);
    });
    json.values("faces", found.faces);
    json.objects("edges", found.contacts, [&](const Contact& contact) {
        json.values("faces", contact.faces);
        json.field("convexity", name_of(contact.convexity));
    });
}

std::string surfaces_text(const Inspection& found) {
    std::vector<std::string> counts;
    for (std::size_t kind = 0; kind < surface_names.size(); ++kind)
        if (found.faces_by_surface[kind] > 0)
            counts.push_back(fmt::format("{} {}", found.faces_by_surface[kind], surface_names[kind]));
    return listed(counts, counts.size());
}

std::string contacts_text(const Inspection& found) {
    std::vector<std::string> counts;
    for (const auto kind : {EdgeConvexity::convex, EdgeConvexity::concave, EdgeConvexity::smooth})
        if (const auto count = std::ranges::count(found.contacts, kind, &Contact::convexity); count > 0)
            counts.push_back(fmt::format("{} {}", count, name_of(kind)));
    return counts.empty() ? "none" : listed(counts);
}

void write_inspection_text(Report& report, const Body& body, const Inspection& found) {
    report.line("  Solid   {}, tolerance {:.2g} mm", found.flaws.empty() ? "valid" : "NOT VALID",
                body.solid.tolerance().length());
    for (const std::string& flaw : found.flaws) report.line("  Flaw    {}", printable(flaw));
    report.line("  Size    {} mm", size_text(found.box.sizes()));
    report.line("  Volume  {} mm³", amount(found.mass.volume));
    report.line("  Area    {} mm²", amount(found.mass.area));
    report.line("  Faces   {}: {}", found.faces.size(), surfaces_text(found));
    report.line("  Edges   {}", contacts_text(found));
}

void write_total(Report& report, const StepFile& file, const std::vector<Inspection>& inspections) {
    Mass total;
    std::size_t placed = 0;
    for (std::size_t i = 0; i < inspections.size(); ++i) {
        const std::size_t count = file.bodies[i].placements.size();
        total.volume += static_cast<double>(count) * inspections[i].mass.volume;
        total.area += static_cast<double>(count) * inspections[i].mass.area;
        placed += count;
    }
    if (report.settings().json) {
        report.json().field("volume", total.volume);
        report.json().field("area", total.area);
    } else if (placed > 1) {
        report.line("\n  In all  {} placed solids, {} mm³, {} mm²", placed, amount(total.volume),
                    amount(total.area));
    }
}

void answer_inspect(Report& report) {
    const StepFile file = read_input(report, {.normalise = false});
    const std::vector<Inspection> inspections = work_on_solids(report, file, inspect);
    write_solids(report, file, inspections, write_inspection_json, write_inspection_text);
    write_total(report, file, inspections);
}

}  // namespace

Command inspect_command() {
    return {.name = "inspect",
            .summary = "Check and measure the solids, as the file has them",
            .examples = {"inspect part.step", "inspect --json parts/ > solids.jsonl"},
            .answer = answer_inspect};
}

}  // namespace unmill::cli
