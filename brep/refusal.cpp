#include "brep/refusal.h"

namespace unmill {

std::string_view name_of(RefusalKind kind) {
    switch (kind) {
        case RefusalKind::unreadable: return "unreadable";
        case RefusalKind::not_step: return "not_step";
        case RefusalKind::syntax: return "syntax";
        case RefusalKind::bad_entity: return "bad_entity";
        case RefusalKind::no_solid: return "no_solid";
        case RefusalKind::invalid_solid: return "invalid_solid";
        case RefusalKind::unsupported: return "unsupported";
        case RefusalKind::bad_request: return "bad_request";
        case RefusalKind::too_large: return "too_large";
    }
    return {};
}

}  // namespace unmill
