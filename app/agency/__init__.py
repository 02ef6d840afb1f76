"""What the agency sets for itself: named documents, each read and saved as a model."""
