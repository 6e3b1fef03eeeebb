#pragma once

namespace unmill {

/// Makes SIGINT, SIGTERM, SIGHUP and SIGALRM end the process only once no thread holds them back. A signal
/// that is ignored, or has a handler, is left as it is. For a program to call; the library never does.
void let_interrupts_be_held();

/// For a few steps that must not be left half done. Once an interrupt has come, a new one never returns from
/// its constructor, and the last to go ends the process by that signal. They must not nest.
class HeldInterrupts {
public:
    HeldInterrupts();
    HeldInterrupts(const HeldInterrupts&) = delete;
    HeldInterrupts& operator=(const HeldInterrupts&) = delete;
    ~HeldInterrupts();
};

}  // namespace unmill
