"""No structure: the free-field wave alone."""
