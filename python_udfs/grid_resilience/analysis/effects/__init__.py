"""What completed projects changed, measured against units that had none."""
