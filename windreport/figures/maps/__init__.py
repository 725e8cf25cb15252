"""Location maps and site maps, with the charts that go beside them."""
