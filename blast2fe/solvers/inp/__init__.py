"""What Abaqus and CalculiX share: the keyword format."""
