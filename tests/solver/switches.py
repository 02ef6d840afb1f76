"""Settings under which the tree must do the work."""

from solver.engine.options import PARTS, Switches

# On small rounds the heuristic finds the optimum alone, and would hide a tree that cuts it off.
WITHOUT_SEARCH = Switches(heuristic=False)
# Likewise, a shortlist closes most small rounds at the root.
TREE_ALONE = Switches(heuristic=False, shortlist=False)
BARE = Switches(**dict.fromkeys(PARTS, False))
