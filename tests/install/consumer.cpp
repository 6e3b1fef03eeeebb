#include <unmill/brep/measure/mass.h>
#include <unmill/brep/refusal.h>
#include <unmill/brep/step/reader.h>
#include <unmill/brep/step/writer.h>
#include <unmill/recognition/recognize.h>
#include <unmill/recognition/taxonomy.h>
#include <unmill/views/manufacturing/plan.h>
#include <unmill/views/upkeep/simplify.h>

#include <iostream>

/// Plans the part in one file, and writes it without its holes to another.
int main(int count, char** words) try {
    if (count != 3) return 2;
    const unmill::Solid part = unmill::read_step(words[1]).bodies.front().solid;
    for (const unmill::Operation& operation : unmill::plan_of(part).operations)
        std::cout << name_of(operation.kind) << '\n';

    const auto holes = unmill::targets_of(part, {.holes_under = 100});
    const unmill::Solid plain = unmill::simplify(part, holes).solid;
    unmill::write_step(words[2], plain);
    return unmill::mass_of(plain).volume > unmill::mass_of(part).volume ? 0 : 1;
} catch (const unmill::Refusal& refusal) {
    std::cerr << name_of(refusal.kind()) << ": " << refusal.what() << '\n';
    return 1;
}
