// Tells long loops when to stop, since neither SCIP nor a signal can interrupt them.
#pragma once

#include <atomic>
#include <chrono>

namespace microtransit {

class Halt {
  public:
    explicit Halt(double seconds) : began_(Clock::now()), seconds_(seconds) {}

    // Safe from any thread.
    void request() { requested_ = true; }
    bool due() const { return requested_ || elapsed() >= seconds_; }
    double elapsed() const { return std::chrono::duration<double>(Clock::now() - began_).count(); }
    double remaining() const { return due() ? 0 : seconds_ - elapsed(); }

  private:
    using Clock = std::chrono::steady_clock;
    Clock::time_point began_;
    double seconds_;
    std::atomic<bool> requested_ = false;
};

}  // namespace microtransit
