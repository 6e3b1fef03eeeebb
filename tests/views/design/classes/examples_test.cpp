#include <fstream>
#include <sstream>

#include "brep/topology/validate.h"
#include "tests/support/fixture.h"
#include "tests/views/design/models.h"

namespace unmill::design {
namespace {

/// The blocks of TOML in a page of the manual that are whole files.
std::vector<std::string> models_in(const std::string& page) {
    std::ostringstream content;
    content << std::ifstream(fixture_path("bracket").parent_path().parent_path() / "docs" / page).rdbuf();
    const std::string text = content.str(), opening = "```toml\n";
    std::vector<std::string> models;
    for (std::size_t at = 0; (at = text.find(opening + "format", at)) != std::string::npos;) {
        at += opening.size();
        models.push_back(text.substr(at, text.find("```", at) - at));
    }
    return models;
}

TEST_CASE("the models in the manual's pages on classes build") {
    for (const char* page : {"feature-classes.md", "generated-features.md", "model-validity.md"}) {
        const std::vector<std::string> texts = models_in(page);
        CHECK(!texts.empty());
        for (const std::string& text : texts) {
            const Model model = Model::parse(text);
            REQUIRE_MESSAGE(violations_of(model) == "", doctest::String(text.c_str()));
            CHECK(flaws_of(*model.product().solid).empty());
        }
    }
}

TEST_CASE("section 8: a connecting rod takes its oil passages from a library") {
    Model model = example("connecting-rod.toml");
    REQUIRE(violations_of(model) == "");
    CHECK(flaws_of(*model.product().solid).empty());
    CHECK(model.value("passages.crank_radius") == doctest::Approx(25));
    CHECK(model.value("passages:main.depth") == doctest::Approx(140 - std::sqrt(11 * 11 - 2.5 * 2.5)));

    CHECK(set(model, {"centres=160", "pin_bore.diameter=20"}) == "");
    CHECK(model.value("passages:main.depth") == doctest::Approx(160 - std::sqrt(10 * 10 - 2.5 * 2.5)));
    CHECK(flaws_of(*model.product().solid).empty());

    CHECK(set(model, {"passages.radius=100"}).starts_with("dimension of passages"));
    check_has(model.outcome().violations[0].message, "radius + wall <= thickness / 2");
    check_hints(model);
    model.undo();

    // A recess in the shank may come no nearer to the main passage than its wall.
    model.apply({{Verb::add, "recess",
                  "{ class = 'pocket', top = 'shank.top', origin = [0, 110, 0], length = 8, width = 20, "
                  "depth = 2 }"}});
    CHECK(violations_of(model) == "");
    CHECK(set(model, {"recess.depth=3"}) == "topologic of passages");
    check_hints(model);
}

}  // namespace
}  // namespace unmill::design
