"""The round and the plan as users write and read them: validation, and nothing else."""
