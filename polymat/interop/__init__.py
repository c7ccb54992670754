"""Files, the storage format, other systems and libraries, and plots."""
