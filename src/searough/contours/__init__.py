"""Environmental contours of a site."""
