#pragma once

namespace microtransit {

inline void prefetch_address([[maybe_unused]] const void* address) {
#ifdef __GNUC__
    __builtin_prefetch(address);
#endif
}

}  // namespace microtransit
