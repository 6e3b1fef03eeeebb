#include "views/conversion/drafting/draft.h"

#include <fmt/format.h>

#include "brep/refusal.h"
#include "views/conversion/comparison.h"
#include "views/conversion/drafting/blends.h"
#include "views/conversion/drafting/entries.h"
#include "views/conversion/drafting/placing.h"
#include "views/conversion/drafting/text.h"
#include "views/conversion/drafting/trial.h"
#include "views/conversion/editing/bench.h"

namespace unmill::conversion {
namespace {

/// Each step makes the model more like a designer's, and is kept only if the part stays the same.
class Drafter {
public:
    Drafter(const Brief& brief, const std::vector<Piece>& pieces)
        : brief_(brief),
          source_(brief.source),
          is_class_(!brief.options.as_class.empty()),
          pose_(is_class_ ? Frame() : source_.home()),
          entries_(entries_of(source_, brief.seeds, pieces, brief.options.reading)) {
        const Solid made = transformed(combined(pieces, source_.gap()), pose_.placement());
        mass_ = mass_of(made);
        for (const FaceId face : made.faces())
            std::ranges::copy(FaceQuery(made, face).samples(1), std::back_inserter(normals_));
        const std::string& title = brief.options.title;
        heading_ = {fmt::format("{}, as a {} reads it.", title.empty() ? "A part" : title,
                                brief.options.reading == Reading::design ? "designer" : "machinist"),
                    source_.gap()};
    }

    Draft run() {
        place();
        name_edges();
        if (brief_.options.reading == Reading::design && brief_.options.finds_patterns) add_patterns();
        if (brief_.options.reading == Reading::manufacturing)
            for (const Entry& entry : entries_)
                if (entry.layer > 0 && entry.is_additive() && entry.class_name != entry.type)
                    throw Refusal(RefusalKind::unsupported,
                                  fmt::format("{} would have to add material", entry.id));
        trial_->thin(entries_);
        constexpr int most_rounds = 6;
        for (int round = 0; round < most_rounds && trial_->relax(entries_); ++round)
            trial_ = std::make_unique<Trial>(model_text(heading_, entries_));
        return proved();
    }

private:
    bool adopt(const std::vector<Entry>& entries) {
        try {
            auto trial = std::make_unique<Trial>(model_text(heading_, entries));
            obstacle_ = "its features, once placed, make another shape";
            if (!trial->is_like(mass_, normals_, source_.clearance() / 2)) return false;
            trial_ = std::move(trial);
            return true;
        } catch (const Refusal& refusal) {
            obstacle_ = refusal.what();
            return false;
        }
    }

    void place() {
        std::vector<Entry> related = entries_;
        relate(source_, pose_, related);
        if (adopt(related)) {
            entries_ = std::move(related);
            return;
        }
        for (Entry& entry : entries_) store_pose(pose_, entry);
        if (!adopt(entries_)) throw Refusal(RefusalKind::unsupported, obstacle_);
    }

    FaceNames face_names() const {
        const SolidQuery query(*trial_->product().solid);
        FaceNames names;
        names.resize(brief_.solid.all<Face>().capacity());
        for (const FaceId face : source_.part().faces())
            names[face] = names_at(trial_->product(), query,
                                   transformed(source_.part().sample(face), pose_.placement()),
                                   source_.clearance() / 2);
        return names;
    }

    void name_edges() {
        const std::vector<EdgeBlend> blends = blends_of(source_, entries_, face_names());
        std::vector<EdgeBlend> kept;
        std::vector<std::span<const EdgeBlend>> waiting{blends};
        constexpr std::size_t most_trials = 60;
        for (std::size_t i = 0; i < std::min(most_trials, waiting.size()) && !blends.empty(); ++i) {
            const std::span<const EdgeBlend> group = waiting[i];
            std::vector<EdgeBlend> tried = kept;
            tried.insert(tried.end(), group.begin(), group.end());
            if (adopt(with_blends(entries_, tried))) {
                kept = std::move(tried);
            } else if (group.size() > 1) {
                waiting.push_back(group.first(group.size() / 2));
                waiting.push_back(group.subspan(group.size() / 2));
            }
        }
        entries_ = with_blends(std::move(entries_), kept);
    }

    void add_patterns() {
        std::vector<Entry> repeated = entries_;
        repeat(source_, pose_, brief_.recognition, repeated);
        if (repeated.size() == entries_.size()) return;
        if (adopt(repeated)) entries_ = std::move(repeated);
    }

    std::string text() const {
        return is_class_ ? library_text(heading_, entries_, brief_.options.as_class)
                         : model_text(heading_, entries_);
    }

    /// As a user would read it, with nothing kept from the trials.
    design::Product built() const {
        if (!is_class_) return design::Model::parse(text()).product();
        return design::Model::parse(fmt::format("tolerance = {}\n{}\n[features.part]\nclass = \"{}\"\n",
                                                written(source_.gap()), text(), brief_.options.as_class))
            .product();
    }

    Draft proved() {
        const Solid copy = transformed(*built().solid, pose_.placement().inverse());
        const Differences differences = differences_of(source_.part().query(), copy, source_.clearance());
        Draft draft{{.text = {}, .features = {}, .is_partial = !differences.are_none},
                    0,
                    true,
                    are_joined_alike(brief_.solid, copy)};
        if (!differences.are_none) {
            if (!brief_.is_partial) throw Refusal(RefusalKind::unsupported, "its text makes another shape");
            draft.conversion.unexpressed = numbers_of(brief_.solid, differences.faces);
            heading_.shortfall = "it does not give " + faces_in_words(draft.conversion.unexpressed);
        }
        draft.conversion.text = text();
        for (const Entry& entry : entries_) {
            Faces faces;
            for (const Mark& mark : entry.marks) faces.push_back(mark.face);
            auto sizes = entry.parameters;
            for (auto& size : sizes)
                size.second = round_number_near(size.second, Tolerance::finest / 20).value_or(size.second);
            std::erase_if(sizes, [&](const auto& size) {
                if (entry.seed == nullptr) return false;
                const bool lies_across = size.first == "depth" && entry.class_name == "extruded_cut" &&
                                         !Tolerance::parallel(entry.frame.z, entry.seed->frame.z);
                return lies_across ||
                       !same_size(size_named(entry.seed->parameters, size.first).value_or(size.second),
                                  size.second);
            });
            draft.conversion.features.push_back(
                {entry.id, entry.class_name, entry.type, entry.seed != nullptr ? entry.seed->id : "",
                 entry.is_additive(), sizes, numbers_of(brief_.solid, faces), entry.count});
            const bool is_profile =
                entry.class_name.starts_with("extruded_") || entry.class_name.starts_with("revolved_");
            const bool is_stray =
                entry.layer > 0 &&
                (entry.seed == nullptr || (entry.seed->is_blend() && entry.class_name != entry.type));
            draft.cost += 1 + (is_stray ? 1 : 0) +
                          (is_profile ? static_cast<double>(entry.volume.stroke_count()) / 5 : 0);
            draft.is_plain = draft.is_plain && !is_stray;
        }
        return draft;
    }

    const Brief& brief_;
    const Source& source_;
    bool is_class_;
    Frame pose_;  ///< Of the source, in the model. A class starts at its own origin.
    std::vector<Entry> entries_;
    Mass mass_;
    std::vector<Axis> normals_;
    Heading heading_;
    std::unique_ptr<Trial> trial_;
    std::string obstacle_;
};

}  // namespace

Draft draft_of(const Brief& brief, const std::vector<Piece>& pieces) { return Drafter(brief, pieces).run(); }

}  // namespace unmill::conversion
