"""Downloads wind and terrain into a site's folder. The only layer that uses the network."""
