"""Power curves, exceedance levels (P50, P90) and discounted cash flow."""
