"""Many files at once: folders and archives, on all cores or on a cluster."""
