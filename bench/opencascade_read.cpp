// OpenCASCADE's reading as a program of its own, to time beside whole runs of unmill.

#include <cstdio>

#include "bench/opencascade.h"

int main(int count, char** paths) {
    int status = 0;
    for (int i = 1; i < count; ++i) {
        if (unmill::bench::read_with_opencascade(paths[i])) continue;
        std::fprintf(stderr, "%s: no shape was read\n", paths[i]);
        status = 1;
    }
    return status;
}
