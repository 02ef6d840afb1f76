#include <utility>

#include "cuts/separation.hpp"
#include "pricing/twins.hpp"

namespace microtransit {

Support::Support(const Network& network_, std::vector<Tour> tours_, std::vector<double> weights_)
    : network(network_),
      tours(std::move(tours_)),
      weights(std::move(weights_)),
      flow(network.depot),
      heads(network.depot),
      neighbours(network.depot),
      served(network.n),
      alike(stops_kept_alike(network.instance)) {
    for (std::size_t k = 0; k < tours.size(); ++k) {
        int tail = network.depot;
        for (int head : tours[k].nodes) {
            if (head < network.n) served[head] += weights[k];
            if (tail != network.depot) {
                if (flow(tail, head) == 0) {
                    heads[tail].push_back(head);
                    neighbours[tail].push_back(head);
                    neighbours[head].push_back(tail);
                }
                flow(tail, head) += weights[k];
            }
            tail = head;
        }
    }
}

}  // namespace microtransit
