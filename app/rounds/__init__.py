"""A round's stored Day, and the commands that change it."""
