"""What it costs to leave a request to somebody else."""

from solver import limits
from solver.documents.policy import NO_ROAD, Policy
from solver.documents.request import Request
from solver.travel.sources import TravelTimes

_USUAL = Policy().unserved_cost


def unserved_cost(policy: Policy, travel: TravelTimes, request: Request) -> float:
    """Its own figure, or else the fare of the cheapest taxi that can carry it."""
    if request.unserved_cost is not None:
        return request.unserved_cost
    if not policy.taxis:
        return policy.unserved_cost
    km, minutes = travel.km(request.pickup, request.dropoff), travel.minutes(request.pickup, request.dropoff)
    able = [taxi for taxi in policy.taxis if minutes < NO_ROAD and not taxi.lack(request)]
    fares = [taxi.fare(request, km=km, minutes=minutes) for taxi in able]
    return min(min(fares, default=cost_without_ride(policy)) + policy.taxi_penalty, limits.MAX_COST)


def cost_without_ride(policy: Policy) -> float:
    """A low `unserved_cost` was a flat fare, and must not make a rider whom no taxi takes the cheapest."""
    return max(policy.unserved_cost, _USUAL)
