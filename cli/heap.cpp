#include "cli/heap.h"

#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace unmill::cli {

void keep_freed_memory() {
#ifdef __GLIBC__
    constexpr int megabyte = 1 << 20;
    mallopt(M_TRIM_THRESHOLD, 256 * megabyte);
    mallopt(M_MMAP_THRESHOLD, 32 * megabyte);
    mallopt(M_TOP_PAD, 4 * megabyte);
    // An arena reserves 64 MB of address space, which batch schedulers often cap.
    mallopt(M_ARENA_MAX, 32);
#endif
}

}  // namespace unmill::cli
