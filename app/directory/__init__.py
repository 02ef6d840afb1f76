"""The stored records of riders, and the places used before."""
