#include "cli/workers.h"

#include <poll.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/prctl.h>
#endif

#include <cmath>
#include <csignal>
#include <cstring>
#include <deque>
#include <map>
#include <optional>
#include <system_error>
#include <utility>

#include "brep/io/interrupts.h"

namespace unmill::cli {
namespace {

/// How much finished text may wait behind a slow task, while the other processes go on.
constexpr std::size_t most_bytes_waiting = std::size_t{16} << 20;

[[noreturn]] void fail(const char* what) { throw std::system_error(errno, std::generic_category(), what); }

/// Repeats `transfer(done, left)` until all the bytes have gone. False where the other end has left.
template <class Transfer>
bool transfer_all(std::size_t size, const Transfer& transfer) {
    for (std::size_t done = 0; done < size;) {
        const ssize_t moved = transfer(done, size - done);
        if (moved == 0 || (moved < 0 && errno != EINTR)) return false;
        if (moved > 0) done += static_cast<std::size_t>(moved);
    }
    return true;
}

bool send_bytes(int socket, const void* bytes, std::size_t size) {
    return transfer_all(size, [&](std::size_t done, std::size_t left) {
        return send(socket, static_cast<const char*>(bytes) + done, left, MSG_NOSIGNAL);
    });
}

bool receive_bytes(int socket, void* bytes, std::size_t size) {
    return transfer_all(size, [&](std::size_t done, std::size_t left) {
        return recv(socket, static_cast<char*>(bytes) + done, left, 0);
    });
}

bool send_answer(int socket, const Answer& answer) {
    std::string message;
    for (const std::string* text : {&answer.text, &answer.error, &answer.kind}) {
        const std::size_t size = text->size();
        message.append(reinterpret_cast<const char*>(&size), sizeof size).append(*text);
    }
    return send_bytes(socket, message.data(), message.size());
}

std::optional<Answer> receive_answer(int socket) {
    Answer answer;
    for (std::string* text : {&answer.text, &answer.error, &answer.kind}) {
        std::size_t size = 0;
        if (!receive_bytes(socket, &size, sizeof size)) return {};
        text->resize(size);
        if (!receive_bytes(socket, text->data(), size)) return {};
    }
    return answer;
}

/// Unless it is set again, to zero for never, the system then ends the process with SIGALRM.
void set_alarm(double seconds) {
    itimerval timer{};
    timer.it_value.tv_sec = static_cast<time_t>(seconds);
    timer.it_value.tv_usec = static_cast<suseconds_t>(1e6 * (seconds - std::floor(seconds)));
    setitimer(ITIMER_REAL, &timer, nullptr);
}

/// The life of a forked process, which must not return into its parent's code.
[[noreturn]] void serve(int socket, const Tasks& tasks, double seconds) noexcept {
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, nullptr);
    std::signal(SIGALRM, SIG_DFL);
    let_interrupts_be_held();
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGALRM);
#endif
    for (std::size_t task = 0; receive_bytes(socket, &task, sizeof task);) {
        set_alarm(seconds);
        const Answer answer = tasks.answer(task);
        set_alarm(0);
        if (!send_answer(socket, answer)) break;
    }
    _exit(0);
}

/// One process at a time, which is started when there is a task for it.
class Worker {
public:
    Worker(const Tasks& tasks, double seconds) : tasks_(tasks), seconds_(seconds) {}
    Worker(const Worker&) = delete;
    Worker& operator=(const Worker&) = delete;
    ~Worker() { stop(); }

    const std::optional<std::size_t>& task() const { return task_; }
    int socket() const { return socket_; }

    void take(std::size_t task, bool is_second_try = false) {
        if (socket_ < 0) start();
        task_ = task;
        is_second_try_ = is_second_try;
        send_bytes(socket_, &task, sizeof task);  // If the process has gone, `collect` finds that out.
    }

    /// For when the socket is ready to be read. Nothing where the task is being tried again.
    std::optional<Answer> collect() {
        const std::size_t task = *std::exchange(task_, std::nullopt);
        if (std::optional<Answer> answer = receive_answer(socket_)) return answer;
        const int signal = stop();
        if (signal == SIGALRM)
            return tasks_.failure(task, "out_of_time", fmt::format("stopped after {} s", seconds_));
        if (!is_second_try_) {  // The cause may lie elsewhere, as when another program took the memory.
            take(task, true);
            return {};
        }
        if (signal == SIGKILL)
            return tasks_.failure(task, "out_of_memory", "killed twice, most likely for lack of memory");
        return tasks_.failure(task, "internal",
                              fmt::format("its process ended twice: {}", strsignal(signal)));
    }

private:
    void start() {
        int ends[2];
        if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0) fail("cannot start a process");
        process_ = fork();
        close(ends[process_ == 0 ? 0 : 1]);
        if (process_ == 0) serve(ends[1], tasks_, seconds_);
        socket_ = ends[0];
        if (process_ < 0) fail("cannot start a process");
    }

    /// Gives the signal that ended the process.
    int stop() {
        int status = 0;
        if (process_ > 0) {
            kill(process_, SIGKILL);
            while (waitpid(process_, &status, 0) < 0 && errno == EINTR) continue;
        }
        if (socket_ >= 0) close(socket_);
        process_ = socket_ = -1;
        return WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    }

    const Tasks& tasks_;
    double seconds_;
    pid_t process_ = -1;
    int socket_ = -1;
    std::optional<std::size_t> task_;
    bool is_second_try_ = false;
};

/// Waits until some of the busy workers have answered or ended, and gives those.
std::vector<Worker*> wait_for_some(std::deque<Worker>& workers) {
    std::vector<pollfd> sockets;
    sockets.reserve(workers.size());
    for (const Worker& worker : workers) sockets.push_back({worker.task() ? worker.socket() : -1, POLLIN, 0});
    while (poll(sockets.data(), sockets.size(), -1) < 0)
        if (errno != EINTR) fail("cannot wait for a process");
    std::vector<Worker*> ready;
    for (std::size_t i = 0; i < sockets.size(); ++i)
        if (sockets[i].revents != 0) ready.push_back(&workers[i]);
    return ready;
}

std::size_t bytes_of(const Answer& answer) {
    return sizeof answer + answer.text.size() + answer.error.size();
}

}  // namespace

void answer_in_processes(const Tasks& tasks, std::size_t processes, double seconds) {
    std::signal(SIGCHLD, SIG_DFL);  // Were it ignored, as a parent may leave it, no status could be had.
    std::deque<Worker> workers;
    while (workers.size() < processes) workers.emplace_back(tasks, seconds);

    std::map<std::size_t, Answer> waiting;
    std::size_t next = 0, delivered = 0, bytes_waiting = 0;
    while (delivered < tasks.count) {
        for (Worker& worker : workers)
            if (!worker.task() && next < tasks.count && bytes_waiting < most_bytes_waiting)
                worker.take(next++);
        for (Worker* worker : wait_for_some(workers)) {
            const std::size_t task = *worker->task();
            if (std::optional<Answer> answer = worker->collect())
                bytes_waiting += bytes_of(waiting[task] = std::move(*answer));
        }
        while (const auto first = waiting.extract(delivered)) {
            if (!tasks.deliver(first.mapped())) return;
            bytes_waiting -= bytes_of(first.mapped());
            ++delivered;
        }
    }
}

}  // namespace unmill::cli
