#include "brep/step/chains.h"

#include <set>

namespace unmill::step {
namespace {

bool leads_to_itself(const Records& records, const Record& start) {
    std::set<const Record*> seen;
    for (std::vector pending{&start}; !pending.empty();) {
        const char* at = records.text_of(*pending.back());
        pending.pop_back();
        while (*at != ';' && *at != 0) {
            std::uint64_t number = 0;
            if (*at == '\'') {
                at = after_string(at);
            } else if (*at++ == '#' && take_whole_number(at, number)) {
                const Record* const next = records.find(number);
                if (next && seen.insert(next).second) pending.push_back(next);
            }
        }
    }
    return seen.contains(&start);
}

}  // namespace

void refuse_chain(const Records& records, const Record& record) {
    if (leads_to_itself(records, record)) records.refuse(record, "it is defined by itself");
    limits::definition_depth.refuse(records.place_of(record));
}

}  // namespace unmill::step
