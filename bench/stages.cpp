#include "bench/stages.h"

#include <benchmark/benchmark.h>

#include <filesystem>
#include <iterator>

#include "bench/opencascade.h"
#include "brep/measure/mass.h"
#include "brep/step/reader.h"
#include "brep/topology/normalise.h"
#include "brep/topology/validate.h"
#include "views/dependencies.h"
#include "views/manufacturing/plan.h"

namespace unmill::bench {
namespace {

/// `pass` goes through the sample once.
void add_stage(const char* name, const Sample& sample, const std::function<void(benchmark::State&)>& pass) {
    benchmark::RegisterBenchmark(name, [&sample, pass](benchmark::State& state) {
        while (state.KeepRunning()) pass(state);
        state.SetBytesProcessed(state.iterations() * sample.bytes);
    })->Unit(benchmark::kMillisecond);
}

template <class Item, class Work>
void add_stage(const char* name, const Sample& sample, const std::vector<Item>& items, Work work) {
    add_stage(name, sample, [&items, work](benchmark::State& /*state*/) {
        for (const Item& item : items) benchmark::DoNotOptimize(work(item));
    });
}

/// `normalise` uses up its input, and making copies is no part of its time.
void normalise_copies(const Sample& sample, benchmark::State& state) {
    state.PauseTiming();
    std::vector<Solid> solids;
    solids.reserve(sample.specimens.size());
    for (const Specimen& specimen : sample.specimens) solids.push_back(specimen.as_read);
    state.ResumeTiming();
    for (Solid& solid : solids) benchmark::DoNotOptimize(normalise(std::move(solid)));
}

StepFile read_only(const std::string& path) { return read_step(path, {.normalise = false}); }
Flaws validate(const Specimen& part) { return flaws_of(part.normalised); }
Mass measure(const Specimen& part) { return mass_of(part.normalised); }
Recognition recognise(const Specimen& part) { return recognize(part.normalised); }
auto view(const Specimen& part) { return dependencies_of(views_of(part.normalised, part.recognition)); }
Plan plan(const Specimen& part) { return plan_of(part.normalised, part.recognition); }

std::size_t file_to_features(const std::string& path) {
    std::size_t features = 0;
    for (const Body& body : read_step(path).bodies) features += recognize(body.solid).features.size();
    return features;
}

}  // namespace

void add_file(Sample& sample, const std::string& path) {
    std::vector<Specimen> specimens;
    for (const Body& body : read_only(path).bodies) {
        Specimen part{body.solid, normalise(body.solid), {}};
        part.recognition = recognise(part);
        validate(part);
        view(part);
        plan(part);
        specimens.push_back(std::move(part));
    }
#ifdef UNMILL_HAS_OPENCASCADE
    if (!read_with_opencascade(path)) throw std::runtime_error("OpenCASCADE cannot read it");
#endif
    sample.bytes += static_cast<std::int64_t>(std::filesystem::file_size(path));
    sample.paths.push_back(path);
    std::ranges::move(specimens, std::back_inserter(sample.specimens));
}

void register_stages(const Sample& sample) {
    add_stage("read", sample, sample.paths, read_only);
    add_stage("normalise", sample, [&sample](benchmark::State& state) { normalise_copies(sample, state); });
    add_stage("validate", sample, sample.specimens, validate);
    add_stage("measure", sample, sample.specimens, measure);
    add_stage("recognise", sample, sample.specimens, recognise);
    add_stage("views", sample, sample.specimens, view);
    add_stage("plan", sample, sample.specimens, plan);
    add_stage("file_to_features", sample, sample.paths, file_to_features);
#ifdef UNMILL_HAS_OPENCASCADE
    add_stage(peer_stage, sample, sample.paths, read_with_opencascade);
#endif
}

}  // namespace unmill::bench
