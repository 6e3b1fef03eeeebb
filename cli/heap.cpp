#include "cli/heap.h"

#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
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

    // Faulting small pages in is a good part of one large file's time. The block's place stays in the heap.
    constexpr int huge_page = 2 * megabyte, start = 12 * huge_page;
    void* const block = memalign(huge_page, start);
    if (block != nullptr) madvise(block, start, MADV_HUGEPAGE);
    free(block);
#endif
}

}  // namespace unmill::cli
