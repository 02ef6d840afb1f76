"""Settings under which the tree must do the work."""

from solver.engine.options import PARTS, Switches

# On small rounds the heuristic finds the optimum alone, and would hide a tree that cuts it off.
TREE_ALONE = Switches(heuristic=False)
BARE = Switches(**dict.fromkeys(PARTS, False))
