#include "brep/io/interrupts.h"

#include <unistd.h>

#include <atomic>
#include <csignal>

namespace unmill {
namespace {

// A signal mask would not do, since any other thread could take the signal.
std::atomic<int> holders = 0, held_signal = 0;

void end_by(int signal) {
    std::signal(signal, SIG_DFL);
    sigset_t only;
    sigemptyset(&only);
    sigaddset(&only, signal);
    pthread_sigmask(SIG_UNBLOCK, &only, nullptr);
    std::raise(signal);
    _exit(128 + signal);  // The first process of a container is immune to its own signals.
}

void on_interrupt(int signal) {
    held_signal = signal;
    if (holders == 0) end_by(signal);
}

void let_go() {
    if (--holders == 0 && held_signal != 0) end_by(held_signal);
}

}  // namespace

void let_interrupts_be_held() {
    for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGALRM}) {
        struct sigaction action {};
        if (sigaction(signal, nullptr, &action) != 0 || action.sa_handler != SIG_DFL) continue;
        action.sa_handler = on_interrupt;
        action.sa_flags = SA_RESTART;
        sigaction(signal, &action, nullptr);
    }
}

HeldInterrupts::HeldInterrupts() {
    ++holders;
    if (held_signal == 0) return;
    let_go();
    for (;;) pause();
}

HeldInterrupts::~HeldInterrupts() { let_go(); }

}  // namespace unmill
