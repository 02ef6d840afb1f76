// Tells long loops when to stop, since neither SCIP nor a signal can interrupt them.
#pragma once

#include <algorithm>
#include <atomic>
#include <chrono>
#include <functional>
#include <limits>

#include "work.hpp"

namespace microtransit {

// It measures either seconds, or the work that one thread says it has done.
class Halt {
  public:
    // With a limit on work, `seconds` only cuts the work off.
    explicit Halt(double seconds, double work = kNoLimit)
        : by_work_(work < kNoLimit), seconds_(seconds), limit_(by_work_ ? work : seconds) {}
    // For a part of the whole's work. It is due with the whole, if not before.
    Halt(const Halt& whole, double amount)
        : whole_(&whole),
          root_(whole.root_),
          began_(reading()),
          limit_(std::min(amount, whole.remaining())) {}

    // Safe from any thread.
    void request() { requested_ = true; }
    bool due() const { return is_cut_off() || elapsed() >= limit_; }
    double elapsed() const { return reading() - began_; }
    double remaining() const { return due() ? 0 : limit_ - elapsed(); }
    // By the clock, for a solver that knows no other limit.
    double seconds_left() const {
        return root_->by_work_ ? std::max(0.0, root_->seconds_ - root_->on_clock()) : remaining();
    }

    void spend(double work) const {
        if (!root_->by_work_) return;
        root_->work_.store(work += reading(), std::memory_order_relaxed);
        while (root_->meet && work >= root_->next_meeting_) root_->next_meeting_ = root_->meet();
    }
    // Where threads keep step. It waits for the others, and returns the work at which to call it again.
    std::function<double()> meet;

  private:
    using Clock = std::chrono::steady_clock;
    static constexpr double kNoLimit = std::numeric_limits<double>::infinity();

    double on_clock() const { return std::chrono::duration<double>(Clock::now() - made_).count(); }
    double reading() const {
        return root_->by_work_ ? root_->work_.load(std::memory_order_relaxed) : root_->on_clock();
    }
    bool is_cut_off() const {
        return requested_ || (whole_ ? whole_->is_cut_off() : by_work_ && on_clock() >= seconds_);
    }

    const Halt *whole_ = nullptr, *root_ = this;
    Clock::time_point made_ = Clock::now();
    bool by_work_ = false;
    double seconds_ = kNoLimit, began_ = 0, limit_;
    mutable std::atomic<double> work_ = 0;
    mutable double next_meeting_ = 0;
    std::atomic<bool> requested_ = false;
};

}  // namespace microtransit
