"""The legs of a rider's day."""

from collections.abc import Iterator

from solver.documents.round import Round


def chains(round_: Round) -> Iterator[list[str]]:
    """Each trip that has a return, with the legs that follow it."""
    booked = {request.id for request in round_.requests}
    after = {request.return_of: request.id for request in round_.requests if request.return_of in booked}
    returns = set(after.values())
    for first in after:
        if first and first not in returns:
            chain = [first]
            while chain[-1] in after:
                chain.append(after[chain[-1]])
            yield chain
