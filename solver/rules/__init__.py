"""One file for each kind of rule that a plan keeps."""
