#include "views/conversion/convert.h"

#include <fmt/format.h>

#include "brep/refusal.h"
#include "views/conversion/comparison.h"
#include "views/conversion/drafting/draft.h"
#include "views/design/format/library.h"

namespace unmill::conversion {
namespace {

/// Most files have exact surfaces, however coarse their edges. The others need a coarser model.
constexpr std::array gaps{Tolerance::finest, 1e-4, 2e-3};

Faces free_form_faces(const Solid& solid) {
    Faces faces = to_vector(solid.faces());
    std::erase_if(faces, [&](FaceId face) { return is_analytic(solid.surface_of(face)); });
    return faces;
}

/// The ways to try, the most readable first.
std::vector<Rules> rules_for(Reading reading) {
    if (reading == Reading::manufacturing)
        return {{reading, Tactic::from_stock}, {reading, Tactic::cuts_only}};
    return {{reading, Tactic::by_features}, {reading, Tactic::by_profiles}, {reading, Tactic::from_stock}};
}

class Converter {
public:
    Converter(const Solid& solid, const Options& options)
        : solid_(solid),
          options_(options),
          recognition_(recognize(solid)),
          free_form_(free_form_faces(solid)) {}

    Conversion run() {
        if (!free_form_.empty() && !options_.allows_partial)
            refuse(free_form_, "no class has a free-form face");
        // A coarser gap or another tactic may spare the model a sliver, or close a crack, too thin for the
        // proof.
        const auto rank = [](const Draft& draft) { return std::pair(!draft.is_joined_alike, draft.cost); };
        std::optional<Draft> best;
        for (const double gap : gaps) {
            if (gap > Tolerance::angle * recognition_.stock.size.norm()) break;
            const Source source(solid_, recognition_.stock, gap);
            const std::vector<Seed> seeds = seeds_of(source, solid_, recognition_, options_.reading);
            const bool has_finer = best.has_value();
            for (const Rules& rules : rules_for(options_.reading)) {
                if (best && best->is_joined_alike && best->is_plain) break;
                std::optional<Draft> draft = attempt(source, seeds, rules);
                if (draft && (!best || rank(*draft) < rank(*best)) && (!has_finer || draft->is_joined_alike))
                    best = std::move(draft);
            }
            if ((best && (best->is_joined_alike || has_finer)) || !free_form_.empty()) break;
        }
        if (best) return std::move(best->conversion);
        if (!options_.allows_partial || !partial_) refuse(unmade_, obstacle_);
        return std::move(*partial_);
    }

private:
    std::optional<Draft> attempt(const Source& source, const std::vector<Seed>& seeds, const Rules& rules) {
        Decomposition found = decompose(source, seeds, rules);
        if (found.is_proved) {
            try {
                return draft_of({source, solid_, recognition_, seeds, options_}, found.pieces);
            } catch (const Refusal& refusal) {
                found.obstacle = refusal.what();
            }
        }
        if (!has_failed_ ||
            (!found.unmade.empty() && (unmade_.empty() || found.unmade.size() < unmade_.size()))) {
            unmade_ = found.unmade;
            obstacle_ = found.obstacle;
            has_failed_ = true;
        }
        if (options_.allows_partial) keep_partial(source, seeds, found);
        return std::nullopt;
    }

    void keep_partial(const Source& source, const std::vector<Seed>& seeds, const Decomposition& found) {
        try {
            const Brief brief{source, solid_, recognition_, seeds, options_, true};
            Conversion conversion = draft_of(brief, combinable(found.pieces, source.gap())).conversion;
            if (!partial_ || conversion.unexpressed.size() < partial_->unexpressed.size())
                partial_ = std::move(conversion);
        } catch (const Refusal& refusal) {
            obstacle_ = refusal.what();
        }
    }

    [[noreturn]] void refuse(const Faces& faces, const std::string& cause) const {
        const std::vector<std::uint64_t> numbers = numbers_of(solid_, faces);
        throw Refusal(RefusalKind::unsupported,
                      fmt::format("no feature model was found that gives {}{}{}{}", faces_in_words(numbers),
                                  cause.empty() ? "" : ": ", cause,
                                  options_.allows_partial ? "" : "; a partial model can be asked for"));
    }

    const Solid& solid_;
    const Options& options_;
    Recognition recognition_;
    Faces free_form_, unmade_;
    std::string obstacle_;
    bool has_failed_ = false;
    std::optional<Conversion> partial_;
};

}  // namespace

std::string_view name_of(Reading reading) { return reading == Reading::design ? "design" : "manufacturing"; }

Conversion convert(const Solid& solid, const Options& options) {
    if (!options.as_class.empty() && !design::is_plain_name(options.as_class))
        throw Refusal(RefusalKind::bad_request,
                      "a class's name takes only letters, digits and underscores, with no digit first");
    if (design::read_library(text::parse_toml("format = 1", "the library"), "library.toml")
            .contains(options.as_class))
        throw Refusal(RefusalKind::bad_request,
                      fmt::format("{} is a standard class; give this one another name", options.as_class));
    return Converter(solid, options).run();
}

}  // namespace unmill::conversion
