"""Our own searches, which run on any descent."""
